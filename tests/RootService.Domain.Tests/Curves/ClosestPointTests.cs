using static RootService.Domain.Tests.Answers;
using static RootService.Domain.Tests.Curves.SampleCurves;

namespace RootService.Domain.Tests.Curves;

public class ClosestPointTests
{
    [Theory]
    [InlineData(1, 5)]
    [InlineData(1, 0.001)]
    [InlineData(1, 1)]
    [InlineData(1, 1e17)]
    [InlineData(1e-300, 5e-300)]
    [InlineData(1e300, 5e300)]
    public void The_nearest_point_of_a_circle_lies_on_the_ray_from_its_centre(double radius, double reach)
    {
        ClosestPointResult result = Circle(radius).ClosestPoint([-0.6 * reach, 0.8 * reach]);
        Assert.True(result.Diagnostics.Certified);
        Assert.Equal(Math.Abs(reach - radius), result.Distance, 1e-15 * (radius + reach));
        AssertNear(new(-0.6 * radius, 0.8 * radius, 0), result.Point, 1e-12 * radius);
    }

    [Fact]
    public void From_the_centre_of_a_circle_the_distance_is_the_radius()
    {
        Assert.Equal(3, Circle(3, 0.4).ClosestPoint([0, 0]).Distance, 4e-15);

        // This arc is exactly circular, so the distance has no isolated stationary point at all.
        ClosestPointResult exact = new NurbsCurve(
            2, [0, 0, 0, 1, 1, 1], [[1, 0], [1, 1], [0, 1]], [1, 1, 2]).ClosestPoint([0, 0]);
        Assert.Equal((0, 1), (exact.T, exact.Distance));
    }

    [Fact]
    public void Kinks_and_ends_count()
    {
        Assert.Equal(new CurvePoint(1, 1, 0), Polyline.ClosestPoint([0.5, 3]).Point);
        ClosestPointResult end = Polyline.ClosestPoint([7, -3]);
        Assert.Equal((3, 5), (end.T, end.Distance));
    }

    [Fact]
    public void Degenerate_curves_are_answered()
    {
        ClosestPointResult dot = new NurbsCurve(2, [0, 0, 0, 1, 1, 1], [[1, 1], [1, 1], [1, 1]], [1, 5, 2]).ClosestPoint([4, 5]);
        Assert.Equal((0, new CurvePoint(1, 1, 0), 5), (dot.T, dot.Point, dot.Distance));
        Assert.Equal(1, new NurbsCurve(0, [0, 1, 2], [[0, 0], [5, 0]]).ClosestPoint([4, 0]).T);

        // A segment that stops dead at both ends, and one that doubles back on itself.
        var segment = new NurbsCurve(3, [0, 0, 0, 0, 1, 1, 1, 1], [[0, 0], [0, 0], [4, 0], [4, 0]]);
        Assert.Equal(2, segment.ClosestPoint([1, 2]).Distance, 1e-15);
        ClosestPointResult cusp = new NurbsCurve(2, [0, 0, 0, 1, 1, 1], [[0, 0], [2, 0], [0, 0]]).ClosestPoint([3, 0]);
        Assert.Equal((0.5, 2), (cusp.T, cusp.Distance));
    }

    [Fact]
    public void No_point_of_a_random_curve_is_nearer()
    {
        var random = new Random(17);
        for (int round = 0; round < 100; round++)
        {
            NurbsCurve curve = Draw(random);
            var target = new CurvePoint(random.NextDouble() - 0.5, random.NextDouble(), random.NextDouble());
            ClosestPointResult result = curve.ClosestPoint([target.X, target.Y, target.Z]);
            double sampled = Trace(curve).Min(point => Distance(point, target));
            Assert.InRange(result.Distance, sampled - 0.02, sampled + 1e-14);
            Assert.Equal(Distance(result.Point, target), result.Distance, 1e-14);
        }
    }

    [Fact]
    public void Distant_spans_are_not_solved()
    {
        double[][] points = [.. Enumerable.Range(0, 1000).Select(i => new[] { i, Math.Sin(i) })];
        var wave = new NurbsCurve(3, [.. Enumerable.Range(0, 1004).Select(i => (double)i)], points);
        Assert.InRange(wave.ClosestPoint([500, 2]).Diagnostics.Tiers!.Value.Scan, 990, 997);
    }

    [Fact]
    public void A_repeated_point_is_a_minimum_only_if_the_curve_comes_no_nearer_after_it()
    {
        var line = NurbsCurve.Create([[0, 0], [0.5, 0], [0.5, 0], [1, 0]], 1);
        AssertNear(new(0.50000005, 0, 0), line.ClosestPoint([0.50000005, 1]).Point);
        AssertNear(new(0.75, 0, 0), line.ClosestPoint([0.75, 1e15]).Point, within: 0.01);
        Assert.Equal(1.0 / 3, line.ClosestPoint([0.5, 1]).T);
    }

    [Fact]
    public void Bad_input_is_refused_by_field()
    {
        Refusal("point", () => Polyline.ClosestPoint([1, 2, 3]));
        Refusal("point", () => Polyline.ClosestPoint([1.7e308, 1.7e308]));
    }
}
