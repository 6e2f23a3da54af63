using RootService.Domain.Curves.Planes;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;
using static RootService.Domain.Tests.Answers;
using static RootService.Domain.Tests.Curves.SampleCurves;

namespace RootService.Domain.Tests.Curves;

public class PlaneIntersectionTests
{
    [Fact]
    public void A_secant_meets_a_circle_twice()
    {
        IReadOnlyList<PlaneIntersection> hits = Circle().IntersectPlane([0.6, 9], [2, 0]).Intersections;
        Assert.Equal([RootKind.Falling, RootKind.Rising], hits.Select(hit => hit.Kind));
        AssertNear(new(0.6, 0.8, 0), hits[0].Point);
        AssertNear(new(0.6, -0.8, 0), hits[1].Point);
        Assert.Equal([hits[1]], Circle().IntersectPlane([0.6, 9], [2, 0], interval: new(2, 99)).Intersections);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-300)]
    [InlineData(1e300)]
    public void Every_tangent_of_a_circle_touches_it_once(double radius)
    {
        // Every sixth angle is at a knot.
        for (int step = 1; step < 24; step++)
        {
            (double sin, double cos) = Math.SinCos(0.3 + (step * Math.PI / 12));
            PlaneIntersection hit = Assert.Single(
                Circle(radius, 0.3).IntersectPlane([radius * cos, radius * sin], [radius * cos, radius * sin]).Intersections);
            Assert.Equal((2, RootKind.Touching), (hit.Multiplicity, hit.Kind));
            AssertNear(new(radius * cos, radius * sin, 0), hit.Point, 1e-12 * radius);
        }
    }

    [Fact]
    public void The_tolerance_is_a_distance_whatever_the_normal_and_the_weights()
    {
        NurbsCurve circle = Circle(angle: 0.7);
        Assert.Empty(circle.IntersectPlane([0, 1.001], [0, 500], tolerance: 0.0009).Intersections);
        Assert.Single(circle.IntersectPlane([0, 1.001], [0, 0.002], tolerance: 0.0011).Intersections);
    }

    [Fact]
    public void A_piece_in_the_plane_is_an_overlap_and_end_points_are_hits()
    {
        IntersectionResult top = Polyline.IntersectPlane([0, 1], [0, 1]);
        Assert.Equal([new Interval(1, 2)], top.Overlaps);
        Assert.Empty(top.Intersections);
        Assert.Equal(
            [(new CurvePoint(0, 0, 0), RootKind.Endpoint), (new CurvePoint(3, 0, 0), RootKind.Endpoint)],
            Polyline.IntersectPlane([0, 0], [0, 1]).Intersections.Select(hit => (hit.Point, hit.Kind)));
    }

    [Fact]
    public void At_a_gap_the_curve_leaps_across_or_hits_with_the_side_on_the_plane()
    {
        var broken = new NurbsCurve(1, [0, 0, 1, 1, 2, 2], [[0, 0], [1, 1], [2, 5], [3, 6]]);
        Assert.Equal([1.0], broken.IntersectPlane([0, 3], [0, 1]).Jumps);
        Assert.Equal(new CurvePoint(1, 1, 0), Assert.Single(broken.IntersectPlane([0, 1], [0, 1]).Intersections).Point);
        Assert.Equal(new CurvePoint(2, 5, 0), Assert.Single(broken.IntersectPlane([0, 5], [0, 1]).Intersections).Point);
    }

    [Fact]
    public void Random_curves_change_sides_exactly_where_reported()
    {
        var random = new Random(13);
        for (int round = 0; round < 60; round++)
        {
            NurbsCurve curve = Draw(random);
            IntersectionResult result = curve.IntersectPlane([0, 0.5, 0.5], [1, -2, 0.7]);
            foreach (PlaneIntersection hit in result.Intersections)
                AssertNear(Reference(curve, hit.T), hit.Point, 1e-13);
            var zeros = new RootResult
            {
                Roots = [.. result.Intersections.Select(hit => new Root(hit.T, hit.Multiplicity, hit.Kind, hit.Interval, 0))],
                ZeroIntervals = result.Overlaps,
                Jumps = result.Jumps,
                Diagnostics = result.Diagnostics,
            };
            AssertMatchesSamples(zeros, curve.Domain, t => Height(Reference(curve, t)), 1e-12);
        }

        static double Height(CurvePoint point) => point.X - (2 * (point.Y - 0.5)) + (0.7 * (point.Z - 0.5));
    }

    [Fact]
    public void The_short_cut_bounds_the_exact_coefficients_and_their_band()
    {
        var random = new Random(23);
        for (int round = 0; round < 300; round++)
        {
            // The plane passes within rounding of a control point, so that one dot product cancels.
            NurbsCurve curve = round % 10 == 9 ? Wandering(random) : Draw(random);
            Vector3D through = curve.Core.Points[0],
            normal = new(random.NextDouble() - 0.5, random.NextDouble(), random.NextDouble() / 999);
            var origin = new Vector3D(through.X + (7 * normal.Y), through.Y - (7 * normal.X), through.Z);
            var formula = new PlaneDistance(curve.Core, new Plane(origin, normal, round % 2 == 0 ? null : 1e-9), false, default);
            var heights = new PlaneHeights.Four[(formula.Count + 3) / 4];
            var exact = new Banded<Rational>[formula.Count];
            formula.Load<Rational>(0, exact);
            int signChanges = new PlaneHeights(ref formula, heights).Compute(default).SignChanges;
            int[] signs = [.. exact.Select(coefficient => coefficient.Value.Sign).Where(sign => sign != 0)];
            Assert.Equal(signs.Zip(signs.Skip(1)).Count(pair => pair.First != pair.Second), signChanges);
            foreach ((int index, Banded<Rational> coefficient) in exact.Index())
            {
                (PlaneHeights.Four four, int lane) = (heights[index / 4], index % 4);
                Rational error = coefficient.Value - Rational.From(four.High[lane]) - Rational.From(four.Low[lane]);
                Assert.InRange(error.ToDouble(), -four.Radius[lane], four.Radius[lane]);
                Assert.InRange((coefficient.Rounding + coefficient.Allowance).ToDouble() / four.Band[lane], 0.999, 1);
            }
        }

        // Long enough for the tree to leave out control points, so that some neighbours of the others are missing.
        static NurbsCurve Wandering(Random random) => NurbsCurve.Create(
            [.. Enumerable.Range(0, 401).Select(i => new[] { random.NextDouble(), 50 * Math.Sin(i / 40.0), 1 })],
            degree: 2);
    }

    [Theory]
    [InlineData(29)]
    [InlineData(64)]
    [InlineData(128)]
    public void The_point_of_a_hit_is_right_at_high_degree(int degree)
    {
        // (t, t²) in the Bernstein basis, times d(d − 1) so that the points are whole. It has y = 1/2 at x = √½.
        double scale = degree * (degree - 1);
        var parabola =
            NurbsCurve.Create([.. Enumerable.Range(0, degree + 1).Select(i => new double[] { i * (degree - 1), i * (i - 1) })]);
        PlaneIntersection hit = Assert.Single(parabola.IntersectPlane([0, scale / 2], [0, 1]).Intersections);
        Assert.Equal(Math.Sqrt(0.5), hit.T, 2e-16);
        Assert.Equal(Math.Sqrt(0.5) * scale, hit.Point.X, Math.ScaleB(scale, -48));
        Assert.Equal(scale / 2, hit.Point.Y, Math.ScaleB(scale, -48));
    }

    [Fact]
    public void A_hit_that_is_placed_on_a_knot_has_the_point_of_that_knot()
    {
        // Under the tolerance the curve touches all along, with several turns. One of them lies 1e-13 after the double knot 1.
        var curve = new NurbsCurve(2, [0, 0, 0, 1, 1, 2, 2, 2], [[0, 3], [1, -1], [2, 0], [3, -3e-13], [4, 3]]);
        PlaneIntersection hit = Assert.Single(curve.IntersectPlane([0, 0], [0, 1], tolerance: 0.5).Intersections);
        SampleCurves.AssertNear(curve.PointAt(hit.T), hit.Point, Math.ScaleB(4, -48));
    }

    [Fact]
    public void Rhinos_knots_are_read_with_a_warning()
    {
        var curve = NurbsCurve.Import(2, [0, 0, 1, 1], [[0, -1], [1, 0], [2, 1]]);
        IntersectionResult result = curve.IntersectPlane([0, 0], [0, 1]);
        Assert.Equal(0.5, Assert.Single(result.Intersections).T);
        Assert.Contains("Rhino", Assert.Single(result.Diagnostics.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Bad_input_is_refused_by_field()
    {
        Refusal("normal", () => Polyline.IntersectPlane([0, 0], [0, -0.0]));
        Refusal("normal", () => Polyline.IntersectPlane([0, 0], [0, 0, 1]));
        Refusal("point[1]", () => Polyline.IntersectPlane([0, double.NaN], [0, 1]));
        Refusal("tolerance", () => Polyline.IntersectPlane([0, 0], [0, 1], tolerance: -1));
        Refusal("interval", () => Polyline.IntersectPlane([0, 0], [0, 1], interval: new(7, 8)));
        Refusal("t", () => Polyline.PointAt(4));
        Refusal("points", () => new NurbsCurve(1, [0, 1], []));
        Refusal("points[1]", () => new NurbsCurve(1, [0, 0, 1, 1], [[0, 0], [1, 1, 1]]));
        Refusal("weights[0]", () => new NurbsCurve(1, [0, 0, 1, 1], [[0, 0], [1, 1]], [-1, 1]));
        Assert.Contains(
            "homogeneous", Refusal("points[0]", () => new NurbsCurve(0, [0, 1], [[0, 0, 0, 1]])), StringComparison.Ordinal);
    }
}
