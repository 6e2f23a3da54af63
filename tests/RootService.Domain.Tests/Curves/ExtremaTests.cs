using static RootService.Domain.Tests.Curves.SampleCurves;
using static RootService.Domain.TurningKind;

namespace RootService.Domain.Tests.Curves;

public class ExtremaTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_turn_that_pauses_beside_a_gap_is_on_the_side_that_reaches_further(int sign)
    {
        // x runs up to 3, leaps down, and goes on as 1 − (u − δ)³: it stands still just after the knot, and then falls.
        const double Delta = 1.0 / (1 << 30), Rest = 1 - Delta;
        double[] x = [0, 1, 2, 3, 1, 1, 1 + (Delta * Rest * Rest), 1 - (Rest * Rest * Rest)];
        var curve = new NurbsCurve(3, [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2], [.. x.Select((at, i) => new[] { sign * at, i })]);
        TurningPoint turn = Assert.Single(curve.Extrema().Axes[0].TurningPoints);
        TurningKind kind = sign > 0 ? TurningKind.Maximum : TurningKind.Minimum;
        Assert.Equal(new TurningPoint(1, new CurvePoint(3 * sign, 3, 0), kind), turn);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(-1, false)]
    [InlineData(1, true)]
    [InlineData(-1, true)]
    public void So_is_one_that_pauses_from_a_seam_up_to_a_gap(int sign, bool reversed)
    {
        // The first span's middle leg is 1.5 times its band, and moves x at half that rate at most: a pause, but no standstill.
        const double Crept = 1 + (3.0 / (1L << 48));
        double[] x = [1, 1, Crept, Crept, 3, 2, 1, 0, 0.25, 0.5, 1];
        double[][] points = [.. x.Select((at, i) => new[] { sign * at, i % 10 })];
        NurbsCurve curve = reversed
            ? NurbsCurve.Create([.. points.Reverse()], 3, [0, 1, 2, 3], multiplicities: [4, 3, 4, 4], closed: true)
            : NurbsCurve.Create(points, 3, [0, 1, 2, 3], multiplicities: [4, 4, 3, 4], closed: true);
        (TurningKind far, TurningKind near) = sign > 0 ? (Maximum, Minimum) : (Minimum, Maximum);
        TurningPoint atGap = new(reversed ? 2 : 1, new CurvePoint(3 * sign, 4, 0), far);
        TurningPoint atKink = new(reversed ? 1 : 2, new CurvePoint(0, 7, 0), near);
        Assert.Equal(reversed ? [atKink, atGap] : [atGap, atKink], curve.Extrema().Axes[0].TurningPoints);
    }

    [Fact]
    public void A_turn_just_after_a_gap_does_not_take_the_pause_before_it()
    {
        // y comes to rest at 0 and leaps to −1. It then rises by some 1e-20, and turns within one double of the knot.
        double[][] points = [[0, 1], [1, 0], [2, 0], [3, -1], [4, 0], [5, -1]];
        var curve = NurbsCurve.Create(points, 2, [1e9, 1e9 + 1, 1e9 + 2], [1, 1, 1, 1e-5, 1e-16, 1e14], [3, 3, 3]);
        Assert.Equal(
            [(Minimum, -1.0), (Maximum, -1.0)],
            curve.Extrema().Axes[1].TurningPoints.Take(2).Select(turn => (turn.Kind, turn.Point.Y)));
    }

    [Fact]
    public void A_turned_circle_has_the_box_of_its_radius_and_two_turns_an_axis()
    {
        ExtremaResult result = Circle(2, 0.5).Extrema();
        AssertNear(new(-2, -2, 0), result.BoundingBox.Min);
        AssertNear(new(2, 2, 0), result.BoundingBox.Max);
        Assert.Equal([Minimum, Maximum], result.Axes[0].TurningPoints.Select(turn => turn.Kind));
        Assert.Equal([Maximum, Minimum], result.Axes[1].TurningPoints.Select(turn => turn.Kind));
        AssertNear(new(0, 2, 0), result.Axes[1].TurningPoints[0].Point);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2 * Math.PI)]
    public void Turns_at_knots_and_at_the_seam_come_once(double angle)
    {
        ExtremaResult result = Circle(angle: angle).Extrema();
        Assert.Equal(
            [(0, Endpoint), (2, Minimum), (4, Endpoint)],
            result.Axes[0].TurningPoints.Select(turn => (Math.Round(turn.T, 12), turn.Kind)));
        Assert.Equal(
            [(1, Maximum), (3, Minimum)], result.Axes[1].TurningPoints.Select(turn => (Math.Round(turn.T, 12), turn.Kind)));
    }

    [Fact]
    public void Kinks_turn_and_constant_coordinates_are_intervals()
    {
        ExtremaResult result = new NurbsCurve(
            1, [0, 0, 1, 2, 3, 3], [[0, 0, 0.1], [1, 4, 0.1], [2, -1, 0.1], [3, 0, 0.1]], [1, 2, 3, 1]).Extrema();
        Assert.Equal(new BoundingBox(new(0, -1, 0.1), new(3, 4, 0.1)), result.BoundingBox);
        Assert.Empty(result.Axes[0].TurningPoints);
        Assert.Equal([(1, Maximum), (2, Minimum)], result.Axes[1].TurningPoints.Select(turn => (turn.T, turn.Kind)));
        Assert.Equal([new Interval(0, 3)], result.Axes[2].ConstantIntervals);
    }

    [Fact]
    public void A_pause_is_not_a_turn()
    {
        Assert.Empty(
            new NurbsCurve(3, [0, 0, 0, 0, 1, 1, 1, 1], [[0, -1], [1, 1], [2, -1], [3, 1]]).Extrema().Axes[1].TurningPoints);
    }

    [Theory]
    [InlineData(1e-15, 0)]
    [InlineData(1e-10, 1e6)]
    public void A_turn_between_close_knots_is_no_standstill(double gap, double lift)
    {
        // The arch is symmetric about the short span, whose control polygon rises, rests and falls.
        double[][] points = [.. ((double[])[0, 1, 2, 2, 1, 0]).Select((y, x) => new[] { x, y + lift })];
        AxisExtrema height = new NurbsCurve(3, [0, 0, 0, 0, 0.5 - gap, 0.5 + gap, 1, 1, 1, 1], points).Extrema().Axes[1];
        Assert.Empty(height.ConstantIntervals);
        TurningPoint top = Assert.Single(height.TurningPoints);
        Assert.Equal(Maximum, top.Kind);
        Assert.Equal(0.5, top.T, 1e-8);
    }

    [Fact]
    public void A_short_span_stands_still_if_its_points_differ_by_their_neighbours_rounding()
    {
        double[][] points = [[0, 1], [1, 0], [2, 0], [3, 1e-22], [4, 0], [5, 1]];
        var curve = new NurbsCurve(3, [0, 0, 0, 0, 0.49, 0.51, 1, 1, 1, 1], points, [1, 1, 2, 1, 1, 1]);
        Assert.Equal([new Interval(0.49, 0.51)], curve.Extrema().Axes[1].ConstantIntervals);
    }

    [Fact]
    public void The_box_of_a_random_curve_holds_it_tightly()
    {
        var random = new Random(19);
        for (int round = 0; round < 100; round++)
        {
            NurbsCurve curve = Draw(random);
            (CurvePoint min, CurvePoint max) = curve.Extrema().BoundingBox;
            CurvePoint[] trace = Trace(curve);
            foreach (Func<CurvePoint, double> axis in new Func<CurvePoint, double>[] { p => p.X, p => p.Y, p => p.Z })
            {
                Assert.InRange(trace.Min(axis) - axis(min), -1e-14, 2e-3);
                Assert.InRange(axis(max) - trace.Max(axis), -1e-14, 2e-3);
            }
        }
    }
}
