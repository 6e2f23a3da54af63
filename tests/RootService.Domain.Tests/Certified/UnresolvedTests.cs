using System.Numerics;
using RootService.Domain.Numerics;
using static RootService.Domain.RootKind;
using static RootService.Domain.Tests.Answers;

namespace RootService.Domain.Tests.Certified;

public sealed class UnresolvedTests
{
    private static readonly double[] Wilkinson =
        Array.ConvertAll(Product(20), coefficient => new Rational(coefficient, 1).ToDouble());

    public static TheoryData<string> Forms => ["power", "derivative"];

    [Theory]
    [MemberData(nameof(Forms))]
    public void Wilkinsons_polynomial_has_twenty_simple_roots_and_a_warning(string form)
    {
        RootResult result = form == "power"
            ? new Polynomial(Wilkinson).FindRoots()
            : new Polynomial([0, .. Wilkinson.Select((a, i) => a / (i + 1))]).FindRoots(new() { Derivative = 1 });
        Assert.True(result.Diagnostics.Certified);
        Assert.Equal(Enumerable.Range(1, 20), result.Roots.Select(root => (int)Math.Round(root.X)));
        Assert.All(result.Roots, root => Assert.Equal(1, root.Multiplicity));
        Assert.Equal(Enumerable.Range(1, 20).Select(i => i % 2 == 1 ? Falling : Rising), result.Roots.Select(root => root.Kind));
        Assert.Contains(result.Diagnostics.Unresolved, stretch => stretch.Contains(12) && stretch.Contains(16));
        Assert.Contains("rounding can move or remove", Assert.Single(result.Diagnostics.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Each_of_those_roots_is_next_to_a_change_of_sign()
    {
        foreach (Root root in new Polynomial(Wilkinson).FindRoots().Roots)
            Assert.True(SignAt(Math.BitDecrement(root.X)) * SignAt(Math.BitIncrement(root.X)) < 0);

        static int SignAt(double x) =>
            Wilkinson.Reverse().Aggregate(default(Rational), (sum, a) => (sum * Rational.From(x)) + Rational.From(a)).Sign;
    }

    [Fact]
    public void First_and_last_are_single_exact_zeros()
    {
        var polynomial = new Polynomial(Wilkinson);
        var inside = new RootOptions { Interval = new(11.5, 16.5) };
        Assert.Equal([12, 13, 14, 15, 16], polynomial.FindRoots(inside).Roots.Select(root => Math.Round(root.X)));
        Assert.Equal(12, Assert.Single(polynomial.FindRoots(inside with { Find = RootSelection.First }).Roots).X, 0.01);
        RootResult last = polynomial.FindRoots(inside with { Find = RootSelection.Last });
        Assert.Equal(16, Assert.Single(last.Roots).X, 0.01);
        Assert.Equal([new Interval(11.5, 16.5)], last.Diagnostics.Unresolved);
    }

    /// <summary>(x − 1)³ − 2^-32·(x − 1) is negative, and within its band, between its zeros 1 and 1 + 2^-16.</summary>
    [Theory]
    [InlineData(1, new[] { 1.00001 })]
    [InlineData(-1, new double[0])]
    public void A_stretch_that_ends_at_a_leap_is_unresolved_too(double beyond, double[] jumps)
    {
        double step = Math.ScaleB(1, -16);
        var cut = new PiecewisePolynomial([0, 1.00001, 2], [[.. WithRoots(1 - step, 1, 1 + step).Reverse()], [0, 0, 0, beyond]]);
        RootResult result = cut.FindRoots();
        Assert.Equal([(1 - step, 1, Rising), (1, 1, Falling)], Summary(result));
        Assert.Equal(jumps, result.Jumps);
        Assert.Equal(1.00001, Assert.Single(result.Diagnostics.Unresolved).End);

        RootResult last = cut.FindRoots(new() { Find = RootSelection.Last });
        Assert.Equal(1, Assert.Single(last.Roots).X);
        Assert.Equal(jumps, last.Jumps);
    }

    [Fact]
    public void A_large_constant_does_not_widen_the_bands_of_the_derivatives()
    {
        var atConstant = new RootOptions { Level = 1e20 };
        RootResult rising = new Polynomial([1e20, 1, 0, 1]).FindRoots(atConstant);
        AssertRoots(rising, (0, 1, Rising));
        Assert.Empty(rising.Diagnostics.Unresolved);
        AssertRoots(new Polynomial([1e20, 0, 0, 1]).FindRoots(atConstant), (0, 3, Rising));
        AssertRoots(new Polynomial([1e20, -1, 0, 1]).FindRoots(atConstant), (-1, 1, Rising), (0, 1, Falling), (1, 1, Rising));
    }

    [Fact]
    public void Exact_zeros_keep_their_exact_multiplicities_and_there_may_be_none()
    {
        var atConstant = new RootOptions { Level = 1e20 };
        AssertRoots(new Polynomial([1e20, 1, -2, 1]).FindRoots(atConstant), (0, 1, Rising), (1, 2, Touching));

        // (x² − 1)² + 1, since the level is 2 below the constant.
        RootResult none = new Polynomial([1e15, 0, -2, 0, 1]).FindRoots(new() { Level = 1e15 - 2 });
        AssertRoots(none);
        Assert.True(Assert.Single(none.Diagnostics.Unresolved).Contains(1));
    }

    [Fact]
    public void The_rule_holds_in_Bernstein_form_in_the_workspace_and_beyond_the_domain()
    {
        // 24·(t − 1/2)·((t − 1/2)² − 2^-36): the band holds the humps between the roots, but not the slope between them.
        double s = Math.ScaleB(1, -36), gap = Math.Sqrt(s);
        double[] bernstein = [-3 + (12 * s), 3 + (4 * s), -3 - (4 * s), 3 - (12 * s)];
        RootResult result = BSpline.FromBernstein(bernstein).FindRoots();
        Assert.Equal([(0.5 - gap, 1, Rising), (0.5, 1, Falling), (0.5 + gap, 1, Rising)], Summary(result));

        RootBatchView many = new RootWorkspace().FindManyBernsteinRoots(3, [-1, 0, 1, 2, .. bernstein, -1, 0, 1, 2]);
        Assert.Equal(result.Roots, many[1].Roots.ToArray());
        Assert.Equal(result.Diagnostics.Unresolved, many[1].Unresolved.ToArray());
        Assert.Equal((0, 1, 0), (many[0].Unresolved.Length, many[1].Unresolved.Length, many[2].Unresolved.Length));

        // 1 + x³ − 2^-40·x, given only from its middle root on.
        var half = new PiecewisePolynomial([0, 1], [[1, 0, -Math.ScaleB(1, -40), 1]]);
        Assert.Equal(
            [(-gap / 4, 1, Rising), (0, 1, Falling), (gap / 4, 1, Rising)],
            Summary(half.FindRoots(new() { Level = 1, Extrapolate = true })));
    }

    [Theory]
    [InlineData(Solver.Auto)]
    [InlineData(Solver.KnotInsertion)]
    [InlineData(Solver.BezierFactoring)]
    [InlineData(Solver.Isolation)]
    public void Under_a_tolerance_the_stretch_stays_one_root_and_is_listed(Solver solver)
    {
        RootResult result = new Polynomial(WithRoots(0.9, 1, 1.1)).FindRoots(new() { Tolerance = 0.01, Solver = solver });
        Root root = Assert.Single(result.Roots);
        Assert.Equal((3, Rising), (root.Multiplicity, root.Kind));
        Interval stretch = Assert.Single(result.Diagnostics.Unresolved);
        Assert.True(stretch.Contains(0.9) && stretch.Contains(1.1));
        Assert.Contains("within the tolerance", Assert.Single(result.Diagnostics.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Solver.KnotInsertion)]
    [InlineData(Solver.BezierFactoring)]
    [InlineData(Solver.Isolation)]
    public void The_published_methods_refuse_it(Solver solver)
    {
        Assert.Throws<SolverFailedException>(() => new Polynomial(Wilkinson).FindRoots(new() { Solver = solver }));
        RootResult rising = new Polynomial([1e20, 1, 0, 1]).FindRoots(new() { Level = 1e20, Solver = solver });
        Assert.Equal(1, Assert.Single(rising.Roots).Multiplicity);
    }

    /// <summary>The ascending coefficients of (x − 1)···(x − n).</summary>
    private static BigInteger[] Product(int n) => Enumerable.Range(1, n).Aggregate(
        (BigInteger[])[1],
        (product, root) => [.. product.Append(0).Zip(product.Prepend(0), (own, lower) => lower - (root * own))]);
}
