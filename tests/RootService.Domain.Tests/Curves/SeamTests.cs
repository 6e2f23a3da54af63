using static RootService.Domain.Tests.Curves.SampleCurves;
using static RootService.Domain.TurningKind;

namespace RootService.Domain.Tests.Curves;

public class SeamTests
{
    private static readonly NurbsCurve Diamond = NurbsCurve.Create([[4, 0], [0, -1], [-4, 0], [0, 1]], 1, periodic: true);

    [Fact]
    public void A_corner_on_the_seam_is_one_turn_and_one_hit()
    {
        Assert.Equal([(0, Maximum), (0.5, Minimum)], Diamond.Extrema().Axes[0].TurningPoints.Select(turn => (turn.T, turn.Kind)));
        Assert.Equal(
            [(0, RootKind.Falling), (0.5, RootKind.Rising)],
            Diamond.IntersectPlane([0, 0], [0, 1]).Intersections.Select(hit => (hit.T, hit.Kind)));
        PlaneIntersection touch = Assert.Single(Diamond.IntersectPlane([4, 0], [1, 0]).Intersections);
        Assert.Equal((0, 1, RootKind.Touching), (touch.T, touch.Multiplicity, touch.Kind));
        Assert.Equal(0, Diamond.ClosestPoint([9, 0]).T);
    }

    [Fact]
    public void An_interval_opens_the_curve()
    {
        PlaneIntersection end = Assert.Single(Diamond.IntersectPlane([4, 0], [1, 0], interval: new(0.5, 1)).Intersections);
        Assert.Equal((1, RootKind.Endpoint), (end.T, end.Kind));
    }

    [Fact]
    public void A_smooth_seam_has_one_tangency_and_one_turn()
    {
        NurbsCurve open = Circle();
        var circle = NurbsCurve.FromPoints(open.Points, 2, 2, open.Knots, open.Weights, closed: true);
        PlaneIntersection hit = Assert.Single(circle.IntersectPlane([1, 0], [1, 0]).Intersections);
        Assert.Equal((0, 2, RootKind.Touching), (hit.T, hit.Multiplicity, hit.Kind));
        Assert.Equal([(0, Maximum), (2, Minimum)], circle.Extrema().Axes[0].TurningPoints.Select(turn => (turn.T, turn.Kind)));
    }

    [Fact]
    public void Sides_that_vanish_to_different_orders_give_the_lower()
    {
        // It leaves along the line y = 0, and comes back at an angle.
        var drop = NurbsCurve.Create([[0, 0], [3, 0], [2, 3], [0, 0]], closed: true);
        PlaneIntersection hit = Assert.Single(drop.IntersectPlane([0, 0], [0, 1]).Intersections);
        Assert.Equal((1, RootKind.Touching), (hit.Multiplicity, hit.Kind));
    }

    [Theory]
    [InlineData(2e-15)]
    [InlineData(-2e-15)]
    public void Ends_that_differ_by_more_than_the_planes_band_are_crossed_once(double gap)
    {
        var sliver = NurbsCurve.Create([[1, 0], [0, 1e-3], [-1, 0], [0, -1e-3], [1, gap]], 1, closed: true);
        Assert.Equal(
            [(0, RootKind.Rising), (0.5, RootKind.Falling)],
            sliver.IntersectPlane([0, 0], [0, 1]).Intersections.Select(hit => (hit.T, hit.Kind)));
    }

    [Fact]
    public void The_start_is_no_minimum_if_the_distance_rises_through_it()
    {
        // Seen from so far away every distance is a tie, so the first local minimum wins.
        double[][] points = [[0, 0], [1, -1], [-1, -1], [-1, 1], [0, 0]];
        Assert.Equal(0, NurbsCurve.Create(points, 1).ClosestPoint([-0.5, 1e20]).T);
        Assert.Equal(0.4375, NurbsCurve.Create(points, 1, closed: true).ClosestPoint([-0.5, 1e20]).T);
    }

    [Fact]
    public void An_overlap_over_the_seam_has_two_parts_and_no_hit()
    {
        var square = NurbsCurve.Create([[0, 0], [1, 0], [0, 1], [-1, 0]], 1, periodic: true);
        IntersectionResult result = square.IntersectPlane([0, 0], [0, 1]);
        Assert.Equal([new(0, 0.25), new Interval(0.75, 1)], result.Overlaps);
        Assert.Empty(result.Intersections);
    }

    [Fact]
    public void A_stretch_over_the_seam_holds_a_knot_and_is_not_unresolved()
    {
        // The curve leaves the seam at an angle, and turns back while it is still within the tolerance.
        double[][] points = [[0, 0], [1, 0.1], [2, -0.5], [3, 1], [0, 0]];
        Assert.NotEmpty(Cut(closed: false).Diagnostics.Unresolved);
        Assert.Empty(Cut(closed: true).Diagnostics.Unresolved);

        IntersectionResult Cut(bool closed) =>
            NurbsCurve.Create(points, closed: closed).IntersectPlane([0, 0], [0, 1], tolerance: 0.05);
    }

    [Fact]
    public void Repeated_points_do_not_close_a_true_gap_at_the_seam() => Answers.Refusal(
        "closed", () => NurbsCurve.Create([[0, 0], [1, 0], [1, 1], [0, 0]], 1, [0, 1, 1, 2, 3, 3], closed: true));

    [Fact]
    public void The_seams_band_follows_a_tiny_axis()
    {
        // x − 1e-305 is 9e-305·t(1 − t)(1 − 2t).
        var loop = NurbsCurve.Create([[1e-305, 0], [4e-305, 1], [-2e-305, 1], [1e-305, 0]], closed: true);
        IntersectionResult result = loop.IntersectPlane([Math.BitIncrement(1e-305), 0], [1, 0]);
        Assert.Equal([(0, 1), (0.5, 1)], result.Intersections.Select(hit => (Math.Round(hit.T, 12), hit.Multiplicity)));
    }

    [Fact]
    public void Knots_that_cannot_be_shifted_by_the_period_come_with_a_warning()
    {
        var loop = NurbsCurve.Create([[1, 1], [-1, 1], [-1, -1], [1, -1]], 2, [0, 0.1, 5e5, 999_999.9, 1e6], periodic: true);
        Assert.Contains("rounded", Assert.Single(loop.Warnings), StringComparison.Ordinal);
    }
}
