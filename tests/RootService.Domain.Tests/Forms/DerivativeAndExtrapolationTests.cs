using RootService.Domain.Tests.Splines;
using static RootService.Domain.RootKind;
using static RootService.Domain.Tests.Answers;

namespace RootService.Domain.Tests.Forms;

public class DerivativeAndExtrapolationTests
{
    private static readonly RootOptions Extrapolate = new() { Extrapolate = true };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Derivatives_of_random_splines_agree_with_the_definition(bool fullSupport)
    {
        var random = new Random(7);
        for (int round = 0; round < 100; round++)
        {
            BSpline spline = SplineReference.Draw(random, fullSupport);
            int order = random.Next(1, 4);
            RootResult result = spline.FindRoots(new() { Derivative = order, Level = 0.05 });
            AssertMatchesSamples(result, spline.Domain, x => SplineReference.Value(spline, x, order) - 0.05, 1e-9);
            double inside = SplineReference.Inside(random, spline.Domain);
            SplineReference.AssertClose(SplineReference.Value(spline, inside, order), spline.Evaluate(inside, order));
        }
    }

    [Fact]
    public void A_kink_is_a_jump_of_the_derivative_and_a_jump_is_passed_over()
    {
        Assert.Equal([1.0], new BSpline(1, [0, 0, 1, 2, 2, 3, 3], [0, 1, 0, 9, 8]).FindRoots(new() { Derivative = 1 }).Jumps);
    }

    [Fact]
    public void The_zeros_at_unclamped_ends_are_not_extrema()
    {
        AssertRoots(new BSpline(3, [0, 1, 2, 3, 4], [1], fullSupport: true).FindRoots(new() { Derivative = 1 }), (2, 1, Falling));
    }

    [Fact]
    public void Above_the_degree_the_derivative_is_zero()
    {
        var line = BSpline.FromBernstein([1, 2]);
        Assert.Equal([new Interval(0, 1)], line.FindRoots(new() { Derivative = 2 }).ZeroIntervals);
        Assert.Equal([WholeLine], line.FindRoots(Extrapolate with { Derivative = 2 }).ZeroIntervals);
        AssertRoots(line.FindRoots(new() { Derivative = 2, Level = 1 }));
    }

    [Fact]
    public void End_pieces_continue_over_the_line_or_the_interval()
    {
        // (x + 3)(x − 1)(x − 1000) on [0, 1]: the root at the domain's end becomes an ordinary one.
        var cubic = BSpline.FromBernstein([3000, 3000 - (2003.0 / 3), 3000 - (5004.0 / 3), 0]);
        RootResult result = cubic.FindRoots(Extrapolate with { RequireConnected = true });
        Assert.Equal(
            [(-3, Rising), (1, Falling), (1000, Rising)], result.Roots.Select(root => (Math.Round(root.X, 6), root.Kind)));
        Assert.Equal(WholeLine, result.Diagnostics.Domain);
        Assert.Equal(1000, Assert.Single(cubic.FindRoots(Extrapolate with { Interval = new(2, 1e300) }).Roots).X, 1e-6);
        Assert.Equal([Endpoint], cubic.FindRoots(Extrapolate with { Interval = new(-2, 1) }).Roots.Select(root => root.Kind));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Random_splines_keep_their_roots_and_gain_those_of_the_end_pieces(bool fullSupport)
    {
        var random = new Random(9);
        for (int round = 0; round < 100; round++)
        {
            BSpline spline = SplineReference.Draw(random, fullSupport);
            var range = new Interval(spline.Domain.Start - 3, spline.Domain.End + 3);
            RootOptions options = Extrapolate with { Level = 0.1, Derivative = round % 2 };
            RootResult result = spline.FindRoots(options with { Interval = range });
            AssertMatchesSamples(result, range, x => spline.Evaluate(x, options.Derivative) - 0.1, 1e-8);
            Assert.Equal(
                result.Roots.Select(root => root.X),
                spline.FindRoots(options).Roots.Select(root => root.X).Where(range.Contains));
            Assert.Equal(
                spline.FindRoots(options with { Extrapolate = false }).Roots.Select(root => root.X),
                result.Roots.Select(root => root.X).Where(spline.Domain.Contains),
                (inner, whole) => Math.Abs(inner - whole) < 1e-14);
        }
    }

    [Fact]
    public void Rounding_in_the_highest_terms_invents_no_distant_roots()
    {
        var line = BSpline.FromBernstein([0.1, 0.2, 0.3, 0.4]);
        RootResult result = line.FindRoots(Extrapolate);
        AssertRoots(result, (-1.0 / 3, 1, Rising));
        Assert.Contains("continued with degree 1", result.Diagnostics.Warnings[0], StringComparison.Ordinal);

        // Exactly, these coefficients are 1 + 2x − 2^-51·x².
        RootResult exact = BSpline.FromBernstein([1, 2, Math.BitDecrement(3)]).FindRoots(Extrapolate with { Tolerance = 0 });
        AssertPlaces(exact, -0.5, Math.ScaleB(1, 52));
        Assert.Empty(exact.Diagnostics.Warnings);
    }

    [Fact]
    public void A_flat_end_piece_stays_flat_for_ever()
    {
        var ramp = new BSpline(1, [0, 0, 1, 2, 2], [1, 0, 0]);
        Assert.Equal([new Interval(1, double.PositiveInfinity)], ramp.FindRoots(Extrapolate).ZeroIntervals);
        Assert.Equal([new Interval(50, 60)], ramp.FindRoots(Extrapolate with { Interval = new(50, 60) }).ZeroIntervals);
    }

    [Fact]
    public void A_double_root_at_the_end_or_beyond_it_comes_once()
    {
        AssertRoots(BSpline.FromBernstein([1, 0, 0]).FindRoots(Extrapolate), (1, 2, Touching));
        AssertRoots(BSpline.FromBernstein([1.69, 0.39, 0.09]).FindRoots(Extrapolate), (1.3, 2, Touching));
    }

    [Fact]
    public void A_far_root_has_no_higher_multiplicity_than_the_degree_that_is_continued()
    {
        // (x − 10000)³, raised to degree 5. Its rounding leaves the cubic term in doubt by some tenths.
        double[] cube = [-1e12, -999940000000, -999880003000, -999820008999.9, -999760017999.6, -999700029999];
        Root root = Assert.Single(BSpline.FromBernstein(cube).FindRoots(Extrapolate).Roots);
        Assert.Equal((3, Rising), (root.Multiplicity, root.Kind));
        Assert.Equal(10000, root.X, 100.0);
    }

    [Fact]
    public void A_long_reduction_can_be_cancelled()
    {
        using var cancelled = new CancellationTokenSource();
        cancelled.Cancel();
        Assert.Throws<OperationCanceledException>(
            () => RootFinder.Reduce(BSpline.FromBernstein([1, 2, 4]), Extrapolate, cancelled.Token));
    }
}
