using static RootService.Domain.RootKind;
using static RootService.Domain.Tests.Answers;

namespace RootService.Domain.Tests.Forms;

/// <summary>Very short pieces that are cut out of a polynomial, with little rounding, change none of its roots.</summary>
public class ShortPieceTests
{
    public static TheoryData<int, double, double, double> Crowds => new()
    {
        // The multiplicity, the short pieces' width, the root's distance from their start, and the level.
        { 3, 1e-6, 1e-5, 0 },
        { 4, 1e-4, 2e-4, 0 },
        { 3, 1e-6, -1e-9, 0 },
        { 2, 1e-9, 5e-10, 1 },
        { 3, 1e-6, 5e-7, 1 },
        { 3, 1e-8, 1e-4, 1 },
        { 1, 3e-16, 2e-16, 1 },
    };

    [Theory]
    [MemberData(nameof(Crowds))]
    public void A_root_among_short_pieces_comes_once_from_every_solver(int power, double width, double offset, double level)
    {
        PiecewisePolynomial pieces = Cut([0, 1, 1 + width, 1 + (2 * width), 2], 1 + offset, power, level);
        foreach (Solver solver in Enum.GetValues<Solver>())
        {
            foreach (RootSelection find in Enum.GetValues<RootSelection>())
                AssertOnlyRoot(pieces.FindRoots(new() { Level = level, Solver = solver, Find = find }), 1 + offset, power);
        }
    }

    [Theory]
    [InlineData(1e-6, 1e-5)]
    [InlineData(1e-7, 1.5e-7)]
    [InlineData(1e-5, 0)]
    public void Close_samples_of_a_cube_keep_its_triple_root(double gap, double root)
    {
        double[] x = [-2, -1, 0, gap, 2 * gap, 1, 2];
        AssertOnlyRoot(new Interpolant(x, [.. x.Select(at => Math.Pow(at - root, 3))]).FindRoots(), root, 3);
    }

    [Fact]
    public void A_stretch_runs_on_over_hundreds_of_short_pieces()
    {
        double[] breaks = [-1, .. Enumerable.Range(0, 300).Select(i => i * 1e-8), 1];
        AssertOnlyRoot(Cut(breaks, 2.5e-6, 3, 0).FindRoots(), 2.5e-6, 3);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e-9)]
    [InlineData(3e-16)]
    public void A_short_piece_invents_no_root_of_a_derivative(double width)
    {
        PiecewisePolynomial cube = Cut([0, 1, 1 + width, 1 + (2 * width), 2], 0.5, 3, 7);
        AssertOnlyRoot(cube.FindRoots(new() { Derivative = 1 }), 0.5, 2);
        AssertOnlyRoot(cube.FindRoots(new() { Derivative = 2 }), 0.5, 1);
    }

    [Fact]
    public void A_short_end_piece_is_continued_with_all_its_terms()
    {
        // (x − 5)³ + 100 is 108 at 7.
        RootResult result = Cut([0, 1, 1 + 1e-7], 5, 3, 100).FindRoots(new() { Level = 108, Extrapolate = true });
        AssertOnlyRoot(result, 7, 1);
    }

    [Fact]
    public void A_corner_that_is_cut_off_is_still_a_simple_root()
    {
        var corner = new PiecewisePolynomial([-1, 0, 1e-16, 1], [[0, 0, -1, 2], [0, 0, 0.1, 1], [0, 0, 1, 1]]);
        AssertRoots(corner.FindRoots(new() { Level = 1 }), (0, 1, Touching));
    }

    [Fact]
    public void A_root_beside_a_steep_ramp_needs_no_fractions()
    {
        var fit = new Interpolant([0, 1, 2, 2.000001, 3], [1, 0.9, 0, 1e-6, 1], InterpolationMethod.Pchip);
        AssertOnlyRoot(fit.FindRoots(), 2, 2);
        Assert.Equal(0, fit.FindRoots().Diagnostics.Tiers!.Value.Exact);
    }

    [Fact]
    public void A_long_functions_sieve_keeps_the_short_pieces_that_a_long_one_reaches()
    {
        // The short pieces fill whole blocks of the sieve, in which only the long piece's size brings them into the band.
        double[] breaks =
            [.. Enumerable.Range(-200, 200).Select(i => (double)i), .. Enumerable.Range(0, 400).Select(i => i * 1e-8), 1];
        AssertOnlyRoot(Cut(breaks, 3.9e-6, 3, 0).FindRoots(), 3.9e-6, 3);
    }

    [Theory]
    [InlineData(1e-15)]
    [InlineData(2e-16)]
    public void A_quotients_minimum_between_close_knots_is_one_root(double gap)
    {
        // −x/(1 + x²) has its minimum at 1. Polar forms give its coefficients on any knots.
        double[] knots = [0, 0, 0, 0, 1 - gap, 1 + gap, 3, 3, 3, 3];
        double[][] inner = [.. Enumerable.Range(1, 6).Select(i => knots[i..(i + 3)])];
        double[] weights = [.. inner.Select(t => 1 + (((t[0] * t[1]) + (t[0] * t[2]) + (t[1] * t[2])) / 3))];
        var quotient = new RationalSpline(new BSpline(3, knots, [.. inner.Zip(weights, (t, w) => -t.Average() / w)]), weights);
        AssertOnlyRoot(quotient.FindRoots(new() { Derivative = 1 }), 1, 1);
    }

    /// <summary>(x − root)^power + constant, about each break, as pieces of degree 4.</summary>
    private static PiecewisePolynomial Cut(double[] breaks, double root, int power, double constant)
    {
        double[] Row(double from)
        {
            double[] ascending = [.. WithRoots([.. Enumerable.Repeat(root - from, power)]), .. new double[4 - power]];
            ascending[0] += constant;
            return [.. ascending.Reverse()];
        }

        return new PiecewisePolynomial(breaks, [.. breaks[..^1].Select(Row)], PieceLayout.Rows);
    }

    private static void AssertOnlyRoot(RootResult result, double x, int multiplicity)
    {
        Assert.Empty(result.ZeroIntervals);
        Assert.Empty(result.Jumps);
        Root root = Assert.Single(result.Roots);
        Assert.Equal((multiplicity, multiplicity % 2 == 0 ? Touching : Rising), (root.Multiplicity, root.Kind));
        Assert.Equal(x, root.X, 1e-9);
    }
}
