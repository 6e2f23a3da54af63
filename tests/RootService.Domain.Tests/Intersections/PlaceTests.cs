using RootService.Domain.Curves.Intersections.Cells;
using RootService.Domain.Curves.Intersections.Orders;
using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;
using static RootService.Domain.ContactKind;
using static RootService.Domain.Tests.Intersections.Drawing;

namespace RootService.Domain.Tests.Intersections;

/// <summary>Where in its contact an intersection lies, if it is no simple crossing in the plane.</summary>
public class PlaceTests
{
    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e-6)]
    [InlineData(1e-4)]
    public void A_tolerance_does_not_blur_the_place_of_a_tangency(double tolerance)
    {
        // The contact is about √tolerance long, and uneven, since the graph of x² + x³ is.
        NurbsCurve graph = Bezier(-0.3, 0.063, -0.1, -0.003, 0.1, -0.057, 0.3, 0.117);
        Expect(graph, Bezier(-1, 0, 1, 0), [new(0.5, 0.5, Touching, 2)], tolerance: tolerance);
    }

    [Fact]
    public void A_contact_of_the_fourth_order_on_a_knot_is_placed_there_whichever_way_the_curves_run()
    {
        // The graph of x⁴ for x = 2t − 1, against its axis with a knot at x = 0.
        foreach (NurbsCurve axis in new[] { Polyline(-1, 0, 0, 0, 30, 0), Polyline(30, 0, 0, 0, -1, 0) })
        {
            Expect(Power(4), axis, [new(0.5, 1, Touching, 4, 1e-11)]);
            Expect(axis, Power(4), [new(1, 0.5, Touching, 4, 1e-11)]);
        }
    }

    [Fact]
    public void Curves_that_pass_in_space_meet_at_their_closest_approach()
    {
        // The arch's apex (1, 1, 0) is its highest point, and the segment runs across it, 0.01 higher.
        CurveIntersectionResult result = InSpace(0, 0, 0, 1, 2, 0, 2, 0, 0).Intersect(InSpace(0, 1.01, -1, 4, 1.01, 3), 0.02);
        Check(result, [new(0.5, 0.25, Crossing, Within: 1e-7)]);
        Assert.Equal(1.01 - 1, result.Intersections[0].Distance, 3e-14);
    }

    [Fact]
    public void A_shifted_copy_is_closest_where_the_shift_runs_along_it()
    {
        // Shifted by (a, 0, b), the arch is √(a²·sin²θ + b²) away where its slope is tan θ. The contact turns by over 14°.
        const double A = 3e-10, B = 8e-11;
        CurveIntersectionResult result =
            InSpace(0, 0, 0, 1, 2, 0, 2, 0, 0).Intersect(InSpace(A, 0, B, 1 + A, 2, B, 2 + A, 0, B), 1.5e-10);
        Assert.True(result.Certified, string.Join(' ', result.Warnings));
        CurveIntersection hit = Assert.Single(result.Intersections);
        Assert.Equal(0.5, hit.S, 0.002);
        Assert.Equal(B, hit.Distance, 2e-14);
    }

    [Theory]
    [InlineData(1e3)]
    [InlineData(1e5)]
    [InlineData(1e7)]
    public void The_point_of_a_crossing_is_accurate_where_the_curve_is_fast(double weight)
    {
        CurveIntersectionResult result =
            NurbsCurve.Create([[0, 0], [1, 2], [2, 0]], weights: [1, weight, 1]).Intersect(Bezier(0, 1, 2, 1));
        Assert.True(result.Certified);
        Assert.Equal(2, result.Intersections.Count);
        Assert.All(result.Intersections, hit => Assert.Equal(1, hit.Point.Y, Math.ScaleB(2, -48)));
    }

    /// <summary>The arch and its mirror image face each other with their apexes, across a gap and at a twist.</summary>
    [Theory]
    [InlineData(0.25, 0)]
    [InlineData(1.0 / (1 << 30), 0)]
    [InlineData(1.0 / (1 << 20), 0.5)]
    public void The_least_gap_is_found_from_the_worst_start(double gap, double twist)
    {
        static BezierSpan PieceOf(NurbsCurve curve) => BezierSpan.Global(curve.Core, curve.Degree, 0, default);
        BezierSpan arch = PieceOf(InSpace(0, 0, 0, 1, 2, 0, 2, 0, 0));
        BezierSpan above = PieceOf(InSpace(0, 2 + gap, -twist, 1, gap, 0, 2, 2 + gap, twist));
        var band = ContactBand.For(largest: 2 + gap, tolerance: 0);
        var best = NearPair.Measure(new CurvePosition(arch, 0), new CurvePosition(above, SpanSection.One), band);
        Assert.True(new ClosestPairSearch().Improve(ref best, arch, new(0, 3L << 60), above, SpanSection.Whole, band, default));
        Assert.InRange(best.Distance - gap, -1e-16, ClosestPairSearch.Tie(band, gap));
    }

    /// <summary>(x − a)^order + b·i, as (y, z), is least at a.</summary>
    [Theory]
    [InlineData(1, 0.265625, 0)]
    [InlineData(1, -0.390625, 0.125)]
    [InlineData(2, 0.5625, 0.0625)]
    [InlineData(3, 0.6875, 0.5)]
    public void The_least_size_of_a_polynomial_is_enclosed(int order, double a, double b)
    {
        double[] binomials = [.. Enumerable.Range(0, order + 1).Select(k => k == 0 || k == order ? 1.0 : order)];
        Vector3D[] powers =
            [.. binomials.Select((binomial, k) => new Vector3D(0, binomial * Math.Pow(-a, order - k), k == 0 ? b : 0))];
        MinimumNorm least = MinimumNorm.Of(powers, new Interval(-1, 1), small: 0, default);
        Assert.InRange(least.Upper, b, b + 1e-14);
        Assert.InRange(least.Lower, Math.Max(b - 1e-11, 0), b);
        Assert.Equal(a, least.At, order == 1 ? 1e-15 : 1e-4);
    }
}
