using static RootService.Domain.RootKind;
using static RootService.Domain.Tests.Answers;

namespace RootService.Domain.Tests.Forms;

public class PolynomialTests
{
    [Fact]
    public void All_real_roots_are_found_in_either_order()
    {
        RootResult result = new Polynomial([0, 1, 0, -3, 2], PowerOrder.Descending).FindRoots();
        AssertRoots(result, (-2, 1, Rising), (1, 2, Touching));
        Assert.Equal(result.Roots, new Polynomial([2, -3, 0, 1]).FindRoots().Roots);
        Assert.Equal(WholeLine, result.Diagnostics.Domain);
        Assert.Equal(3, result.Diagnostics.SignChanges);
    }

    [Fact]
    public void A_simple_root_is_rounded_faithfully()
    {
        Root root = new Polynomial([-2, 0, 1]).FindRoots().Roots[1];
        Assert.InRange(root.X, Math.BitDecrement(Math.Sqrt(2)), Math.Sqrt(2));
        Assert.Equal(Math.FusedMultiplyAdd(root.X, root.X, -2), root.Residual, 1e-28);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0.0)]
    public void Planted_roots_come_back_with_their_multiplicities(double? tolerance)
    {
        var random = new Random(5);
        for (int round = 0; round < 60; round++)
        {
            // Small integers times a power of two keep every coefficient exact, and often sit where a piece would end.
            double scale = Math.ScaleB(1, random.Next(-90, 90));
            (double X, int Multiplicity)[] planted =
            [
                .. Enumerable.Range(-8, 17)
                    .OrderBy(_ => random.Next())
                    .Take(3)
                    .Order()
                    .Select(x => (x * scale, random.Next(1, 4))),
            ];
            var polynomial = new Polynomial(
                WithRoots([.. planted.SelectMany(root => Enumerable.Repeat(root.X, root.Multiplicity))]));
            RootResult result = polynomial.FindRoots(new() { Tolerance = tolerance, RequireConnected = true });
            AssertPlaces(result, [.. planted.Select(root => root.X)]);
            Assert.Equal(planted.Select(root => root.Multiplicity), result.Roots.Select(root => root.Multiplicity));
            Assert.DoesNotContain(result.Roots, root => root.Kind == Endpoint);
        }
    }

    [Fact]
    public void Rounded_coefficients_keep_a_multiple_root_whole()
    {
        AssertRoots(new Polynomial(WithRoots(0.1, 0.1, 0.1, -0.7, -0.7)).FindRoots(), (-0.7, 2, Touching), (0.1, 3, Rising));
    }

    [Fact]
    public void Roots_of_very_different_sizes_need_no_exact_arithmetic()
    {
        RootResult result = new Polynomial(WithRoots(-3e100, 7e-120, 1.1, 5e60)).FindRoots();
        AssertPlaces(result, -3e100, 7e-120, 1.1, 5e60);
        Assert.Equal(0, result.Diagnostics.Tiers!.Value.Exact);
    }

    [Fact]
    public void High_powers_do_not_overflow()
    {
        double[] coefficients = new double[257];
        (coefficients[0], coefficients[255], coefficients[256]) = (1000, -1000, 1);
        coefficients[1] = -1;
        RootResult result = new Polynomial(coefficients).FindRoots();
        AssertRoots(result, (1, 1, Falling), (1000, 1, Rising));
        Assert.Equal(0, result.Diagnostics.Tiers!.Value.Exact);
    }

    [Fact]
    public void A_root_beyond_the_doubles_is_warned_of()
    {
        var polynomial = new Polynomial([-1, 1, 1e-320]);
        RootResult result = polynomial.FindRoots();
        AssertRoots(result, (1, 1, Rising));
        Assert.Contains("beyond the largest double", Assert.Single(result.Diagnostics.Warnings), StringComparison.Ordinal);
        Assert.Equal(new Interval(double.MinValue, double.PositiveInfinity), result.Diagnostics.Domain);
        Assert.Empty(polynomial.FindRoots(new() { Interval = new(-1e308, 1e308) }).Diagnostics.Warnings);
        Assert.Empty(new Polynomial([1e300, 0, 1e-320]).FindRoots().Diagnostics.Warnings);
    }

    [Fact]
    public void Only_the_ends_that_the_caller_sets_are_endpoints()
    {
        double[] coefficients = WithRoots(-1, 0, 2);
        AssertRoots(new Polynomial(coefficients, domain: new(0, 2)).FindRoots(), (0, 1, Endpoint), (2, 1, Endpoint));
        AssertRoots(new Polynomial(coefficients, domain: new(-5, 0)).FindRoots(), (-1, 1, Rising), (0, 1, Endpoint));
        AssertRoots(new Polynomial(coefficients).FindRoots(new() { Interval = new(0, 0) }), (0, 1, Endpoint));
        AssertRoots(new Polynomial(coefficients).FindRoots(new() { Interval = new(1e200, double.PositiveInfinity) }));
        AssertRoots(new Polynomial(coefficients).FindRoots(new() { Find = RootSelection.Last }), (2, 1, Rising));
        AssertPlaces(new Polynomial(coefficients, domain: new(0, 1)).FindRoots(new() { Extrapolate = true }), -1, 0, 2);
    }

    [Fact]
    public void A_wide_stretch_is_one_root_and_never_a_zero_interval()
    {
        AssertRoots(new Polynomial([0, 0, 0, 1]).FindRoots(new() { Tolerance = 1000 }), (0, 3, Rising));
        RootResult result = new Polynomial(WithRoots([.. Enumerable.Repeat(1.0, 40)])).FindRoots();
        Assert.Empty(result.ZeroIntervals);
        Assert.True(Assert.Single(result.Roots).Interval!.Value.Contains(1));
    }

    [Fact]
    public void A_constant_has_no_roots_or_is_flat_for_ever()
    {
        AssertRoots(new Polynomial([-100, 0, 0]).FindRoots());
        RootResult flat = new Polynomial([3]).FindRoots(new() { Level = 3 });
        Assert.Equal([WholeLine], flat.ZeroIntervals);
        Assert.Equal([WholeLine], flat.Diagnostics.Disconnections);
        Assert.Equal([new Interval(2, 9)], new Polynomial([0], domain: new(2, 9)).FindRoots().ZeroIntervals);
        Assert.Throws<DisconnectedSplineException>(() => new Polynomial([0]).FindRoots(new() { RequireConnected = true }));
    }

    [Fact]
    public void Level_and_derivative_apply()
    {
        var cubic = new Polynomial([2, -3, 0, 1]);
        AssertRoots(cubic.FindRoots(new() { Level = 4 }), (-1, 2, Touching), (2, 1, Rising));
        AssertRoots(cubic.FindRoots(new() { Derivative = 1, Level = 9 }), (-2, 1, Falling), (2, 1, Rising));
        Assert.Equal(12, cubic.Evaluate(2, derivative: 2));
        RootResult above = cubic.FindRoots(new() { Derivative = int.MaxValue });
        Assert.Equal([WholeLine], above.ZeroIntervals);
        Assert.Contains("above the degree", Assert.Single(above.Diagnostics.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Solver.KnotInsertion)]
    [InlineData(Solver.BezierFactoring)]
    [InlineData(Solver.Isolation)]
    public void The_published_methods_take_it_too(Solver solver)
    {
        RootResult result = new Polynomial(WithRoots(-300, 0.3, 5)).FindRoots(new() { Solver = solver });
        Assert.Equal(solver, result.Diagnostics.Solver);
        Assert.Equal([-300, 0.3, 5], result.Roots.Select(root => Math.Round(root.X, 8)));
    }

    [Fact]
    public void Bad_input_is_refused_by_field()
    {
        Refusal("coefficients", () => new Polynomial([]));
        Refusal("coefficients[0]", () => new Polynomial([double.NaN, 1], PowerOrder.Descending));
        Refusal("domain", () => new Polynomial([1], domain: new(1, 1)));
        Refusal("order", () => new Polynomial([1], (PowerOrder)7));
        Refusal("derivative", () => new Polynomial([1]).FindRoots(new() { Derivative = -1 }));
        Refusal("level", () => new Polynomial([1]).FindRoots(new() { Level = double.NaN }));
        Refusal(
            "interval", () =>
                new Polynomial([1]).FindRoots(new() { Interval = new(double.PositiveInfinity, double.PositiveInfinity) }));
    }
}
