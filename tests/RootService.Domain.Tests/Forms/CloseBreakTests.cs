using static RootService.Domain.InterpolationMethod;
using static RootService.Domain.RootKind;
using static RootService.Domain.Tests.Answers;

namespace RootService.Domain.Tests.Forms;

/// <summary>A very short piece, or a very large one, must not cost its neighbours their roots.</summary>
public class CloseBreakTests
{
    [Theory]
    [InlineData(1e-7)]
    [InlineData(1e-13)]
    [InlineData(6e-17)]
    public void Close_knots_leave_a_quotients_derivatives_their_roots(double gap)
    {
        // x/(1 + x²) has its maximum at 1, and an inflection at √3. Polar forms give its coefficients on any knots.
        double[] knots = [0.25, 0.25, 0.25, 0.25, 0.3, 0.3 + gap, 4, 4, 4, 4];
        double[][] inner = [.. Enumerable.Range(1, 6).Select(i => knots[i..(i + 3)])];
        double[] weights = [.. inner.Select(t => 1 + (((t[0] * t[1]) + (t[0] * t[2]) + (t[1] * t[2])) / 3))];
        var quotient = new RationalSpline(new BSpline(3, knots, [.. inner.Zip(weights, (t, w) => t.Average() / w)]), weights);
        AssertRoots(quotient.FindRoots(new() { Derivative = 1 }), (1, 1, Falling));
        AssertRoots(quotient.FindRoots(new() { Derivative = 1, Interval = new(0.35, 4) }), (1, 1, Falling));
        AssertRoots(quotient.FindRoots(new() { Derivative = 2 }), (Math.Sqrt(3), 1, Rising));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(4)]
    public void Close_samples_neither_hide_an_inflection_nor_invent_one(int doubled)
    {
        // The samples are of (x − 3)³ + 100. Their rounding moves f″ by about 1e-14/gap.
        double[] spread = [0, 1, 2, 3.5, 5.5], x = [.. spread.Append(spread[doubled] + 1e-7).Order()];
        var fit = new Interpolant(x, [.. x.Select(at => Math.Pow(at - 3, 3) + 100)]);
        RootResult result = fit.FindRoots(new() { Derivative = 2 });
        Assert.Empty(result.ZeroIntervals);
        Assert.Equal((1, Rising), (Assert.Single(result.Roots).Multiplicity, result.Roots[0].Kind));
        Assert.Equal(3, result.Roots[0].X, 1e-6);
    }

    [Theory]
    [InlineData(5, 1.01)]
    [InlineData(3, 1.00001)]
    public void A_multiple_root_just_before_a_short_piece_stays_whole(int power, double next)
    {
        double[] breaks = [0, 1, next, 2, 3];
        double[] Row(double from) => [.. WithRoots([.. Enumerable.Repeat(0.99999 - from, power)]).Reverse()];
        Root root = Assert.Single(new PiecewisePolynomial(breaks, [.. breaks[..^1].Select(Row)]).FindRoots().Roots);
        Assert.Equal((power, Rising), (root.Multiplicity, root.Kind));
    }

    [Fact]
    public void Two_short_pieces_leave_a_line_its_one_root()
    {
        double[] breaks = [0, 1, 2, 2.00000001, 2.00000002, 3];
        var line = new PiecewisePolynomial(breaks, [.. breaks[..^1].Select(from => new[] { 0, 0, 1, from - 0.5 })]);
        AssertRoots(line.FindRoots(), (0.5, 1, Rising));
        AssertRoots(line.FindRoots(new() { Level = 1.75 }), (2.25, 1, Rising));
    }

    [Fact]
    public void Close_samples_near_zero_leave_a_parabola_its_curvature()
    {
        double[] x = [-1, 0, 1e-7, 1, 2];
        AssertRoots(new Interpolant(x, [.. x.Select(at => at * at)]).FindRoots(new() { Derivative = 2 }));
    }

    [Fact]
    public void An_offset_does_not_blur_a_corner_of_akimas_pieces()
    {
        var corner = new Interpolant([-2, -1, 0, 1, 2], [1e7 + 2, 1e7 + 1, 1e7, 1e7 + 1, 1e7 + 2], Akima);
        AssertRoots(corner.FindRoots(new() { Level = 1e7 - 0.05 }));
    }

    [Theory]
    [InlineData(1e-8)]
    [InlineData(1e-20)]
    [InlineData(1e-200)]
    public void Four_samples_give_their_one_cubic_however_close_the_middle_two_are(double gap)
    {
        // The cubic is x·(x − gap)·(4 − x), which is 3 where x³ − 4x² + 3 = (x − 1)(x² − 3x − 3) is zero, up to the gap.
        double[] x = [-0.7, 0, gap, 3];
        RootResult result = new Interpolant(x, [.. x.Select(at => at * (at - gap) * (4 - at))]).FindRoots(new() { Level = 3 });
        Assert.Equal((1, Rising), (Assert.Single(result.Roots).Multiplicity, result.Roots[0].Kind));
        Assert.Equal(1, result.Roots[0].X, gap + 1e-14);
    }

    [Fact]
    public void A_heavy_weight_makes_no_zero_interval_of_a_peak()
    {
        // f rises from 0 to 1 and falls again, with a slope of 1e15 at the ends and 1e-15 at the top.
        var peak = new RationalSpline(new BSpline(1, [0, 0, 1, 2, 2], [0, 1, 0]), [1, 1e15, 1]);
        RootResult result = peak.FindRoots(new() { Derivative = 1 });
        Assert.Empty(result.ZeroIntervals);
        Assert.Equal(Falling, Assert.Single(result.Roots).Kind);
    }
}
