using static RootService.Domain.InterpolationMethod;
using static RootService.Domain.RootKind;
using static RootService.Domain.Tests.Answers;

namespace RootService.Domain.Tests.Forms;

/// <summary>The five rules of the band of pieces and samples, each at its threshold.</summary>
public class PieceRuleTests
{
    private static readonly double Share = Math.ScaleB(1, -46);

    public static TheoryData<Solver> Solvers => [.. Enum.GetValues<Solver>()];

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-9)]
    [InlineData(3e-16)]
    public void A_constant_has_no_root_however_close_its_samples(double gap)
    {
        double[] x = [0, gap, 1, 1 + gap, 1 + (2 * gap), 2, 2 + (2 * gap)], y = [.. x.Select(_ => 145.8)];
        RealFunction[] constants =
        [
            .. ((InterpolationMethod[])[Cubic, Natural, Periodic, Pchip, Akima, Linear])
                .Select(method => new Interpolant(x, y, method)),
            new PiecewisePolynomial(x, [.. x.Skip(1).Select(_ => new[] { 0, 0, 0, 145.8 })]),
        ];
        foreach (RealFunction constant in constants)
        {
            AssertRoots(constant.FindRoots(new() { Level = 145.8000001, Extrapolate = true }));
            AssertRoots(constant.FindRoots(new() { Level = 1e-6, Derivative = 1 }));
            Assert.Equal([constant.Domain], constant.FindRoots(new() { Level = 145.8 }).ZeroIntervals);
        }
    }

    /// <summary>The constant 1 from 0 to 2, with a break at 1, and then 1001 up to the end.</summary>
    [Theory]
    [InlineData(4, 1001)]
    [InlineData(3.9999999999999996, 1)]
    public void A_piece_reaches_the_breaks_within_half_its_width(double end, double size) =>
        AssertBand(new PiecewisePolynomial([0, 1, 2, end], [[1], [1], [1001]]), 1, 0, value: 1, Share * (1 + size));

    [Theory]
    [InlineData(1e5, 1e5)]
    [InlineData(1e30, 1 << 20)]
    public void The_larger_side_counts_up_to_a_million_times_the_smaller(double larger, double size) =>
        AssertBand(new PiecewisePolynomial([0, 1, 2], [[larger], [1]]), 1, 0, value: 1, Share * (1 + size));

    [Fact]
    public void An_end_takes_no_more_than_the_next_break_and_keeps_that_beyond() =>
        AssertBand(new PiecewisePolynomial([0, 1, 2], [[1], [1e-9]]), -5, 0, value: 1, Share * (1 + (1e-9 * (1 << 20))));

    /// <summary>Lines of slope 1, the first of size 1008. At its end, S is multiplied by 2d/H = 2/8.</summary>
    [Fact]
    public void A_derivatives_band_goes_by_the_widest_piece_that_reaches()
    {
        var line = new PiecewisePolynomial([0, 8, 8 + 1e-9, 9], [[1, 1000], [1, 0], [1, 0]]);
        AssertBand(line, 8, 1, value: 1, Share * (1 + (1008 / 4)));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void A_crossing_just_past_a_break_comes_once(Solver solver)
    {
        // At 1 the band falls from 4·2^-46 to 2·2^-46, and so lets the line out before it takes it in again.
        var line = new PiecewisePolynomial([0, 1, 2], [[1, -1], [1, 0]], PieceLayout.Rows);
        foreach (RootSelection find in Enum.GetValues<RootSelection>())
        {
            Root root = Assert.Single(line.FindRoots(new() { Level = 3.5 * Share, Solver = solver, Find = find }).Roots);
            Assert.Equal((1 + (3.5 * Share), Rising), (root.X, root.Kind));
        }
    }

    [Fact]
    public void A_touching_stretch_is_a_root_only_if_the_function_turns_back()
    {
        var options = new RootOptions { Tolerance = 0.1 };
        double[] breaks = [0, 1, 1.001, 2];
        AssertRoots(new PiecewisePolynomial(breaks, [[0.11], [0.09], [0.11]]).FindRoots(options), (1, 1, Touching));

        // The last piece's size makes the band bulge about 2, where f is a constant up to a step of one ulp.
        var bulge = new PiecewisePolynomial([0, 2, 2.001, 2.002, 4], [[0, 1], [0, Math.BitDecrement(1)], [0, 1], [1000, 1]]);
        AssertRoots(bulge.FindRoots(new() { Level = 1 - (1000 * Share) }));
    }

    [Theory]
    [InlineData(256, true)]
    [InlineData(256.00000000000006, false)]
    public void A_zero_interval_takes_a_piece_that_is_wide_or_exactly_at_the_level(double neighbour, bool isWide)
    {
        double[] x = [-neighbour, 0, 1, 100];
        Assert.Equal([new Interval(0, 1)], new Interpolant(x, [1, 0, 0, 1], Pchip).FindRoots().ZeroIntervals);
        RootResult rounded = new Interpolant(x, [1, 1e-17, 1e-17, 1], Pchip).FindRoots();
        Assert.Equal(isWide ? [new Interval(0, 1)] : [], rounded.ZeroIntervals);
        Assert.Equal(isWide ? 0 : 1, rounded.Roots.Count);
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void A_zero_interval_runs_over_the_short_pieces_that_it_covers(Solver solver)
    {
        var plateau = new Interpolant([-1, 0, 1e-9, 1, 1 + 1e-9, 2], [1, 0.3, 0.3, 0.3, 0.3, 1], Linear);
        Assert.Equal([new Interval(0, 1 + 1e-9)], plateau.FindRoots(new() { Level = 0.1 + 0.2, Solver = solver }).ZeroIntervals);
    }

    /// <summary>The arch 4x(1 − x) stays below 1, though its middle Bézier coefficient is 2.</summary>
    [Fact]
    public void A_piece_is_covered_by_its_values_and_as_a_whole()
    {
        var arch = new PiecewisePolynomial([0, 1], [[-4, 4, 0]]);
        Assert.Equal([new Interval(0, 1)], arch.FindRoots(new() { Tolerance = 1.01 }).ZeroIntervals);
        Assert.Equal([new Interval(0, 0.1)], arch.FindRoots(new() { Tolerance = 1.01, Interval = new(0, 0.1) }).ZeroIntervals);
        AssertRoots(arch.FindRoots(new() { Tolerance = 0.99, Interval = new(0, 0.1) }), (0, 1, Endpoint));
    }

    [Fact]
    public void One_warning_names_the_roots_where_widths_differ_16_fold()
    {
        double[] x = [0, 1, 2, 3, 4, 4.0625, 5, 6, 7, 8], y = [-1, 1, 1, 1, 0, -1, -1, 0, 1, 1];
        string warning = Assert.Single(new Interpolant(x, y, Linear).FindRoots().Diagnostics.Warnings);
        Assert.StartsWith("Near x = 4, 6, neighbouring", warning, StringComparison.Ordinal);
        Assert.Empty(new Interpolant(x, y, Linear).FindRoots(new() { Find = RootSelection.First }).Diagnostics.Warnings);
        x[5] = 4.063;
        Assert.Empty(new Interpolant(x, y, Linear).FindRoots().Diagnostics.Warnings);
    }

    [Theory]
    [InlineData(-1060, 0)]
    [InlineData(1020, 0)]
    [InlineData(0, -1070)]
    [InlineData(0, 1022)]
    public void The_rules_hold_at_the_ends_of_the_doubles(int yExponent, int xExponent)
    {
        double[] x = [.. new[] { -3.0, -1, 1, 3 }.Select(at => Math.ScaleB(at, xExponent))];
        double[] y = [.. new[] { -1.0, 0, 1, 8 }.Select(value => Math.ScaleB(value, yExponent))];
        AssertRoots(new Interpolant(x, y).FindRoots(), (x[1], 3, Rising));
    }

    [Fact]
    public void Flat_and_fading_samples_need_no_fractions()
    {
        double[] x = [.. Enumerable.Range(0, 20_001).Select(i => (i / 200.0) - 50)];
        foreach (double level in (double[])[0, 1])
        {
            double[] y = [.. x.Select(at => Math.Exp(-at * at) + level)];
            RootResult bell = new Interpolant(x, y).FindRoots(new() { Level = level });
            Assert.Equal(2, bell.ZeroIntervals.Count);
            Assert.InRange(bell.Diagnostics.Tiers!.Value.Exact, 0, 2);
            Assert.InRange(bell.Diagnostics.Tiers!.Value.DoubleDoubles, 0, 200);
        }
    }

    /// <summary>A search of the one point x finds a level just within the band of the value, and none just beyond.</summary>
    private static void AssertBand(PiecewisePolynomial function, double x, int derivative, double value, double band)
    {
        foreach (double times in (double[])[0.98, 1.02])
        {
            RootResult result = function.FindRoots(
                new() { Level = value - (times * band), Derivative = derivative, Interval = new(x, x), Extrapolate = x < 0 });
            Assert.Equal(times < 1 ? 1 : 0, result.Roots.Count + result.ZeroIntervals.Count);
        }
    }
}
