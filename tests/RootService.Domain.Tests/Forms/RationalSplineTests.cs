using RootService.Domain.Tests.Splines;
using static RootService.Domain.RootKind;
using static RootService.Domain.Tests.Answers;

namespace RootService.Domain.Tests.Forms;

public class RationalSplineTests
{
    /// <summary>2x / (1 + x²) on [0, 2].</summary>
    private static readonly RationalSpline Bump = new(BSpline.FromBernstein([0, 2, 0.8], new(0, 2)), [1, 1, 5]);

    [Fact]
    public void Levels_and_derivatives_are_those_of_the_quotient()
    {
        AssertRoots(Bump.FindRoots(new() { Level = 0.6 }), (1.0 / 3, 1, Rising));
        AssertRoots(Bump.FindRoots(new() { Level = 1 }), (1, 2, Touching));
        AssertRoots(Bump.FindRoots(new() { Derivative = 1 }), (1, 1, Falling));
        AssertRoots(Bump.FindRoots(new() { Derivative = 1, Level = 0.96 }), (0.5, 1, Falling));
        AssertRoots(Bump.FindRoots(new() { Derivative = 2 }), (0, 1, Endpoint), (Math.Sqrt(3), 1, Rising));
        AssertPlaces(Bump.FindRoots(new() { Derivative = 3 }), Math.Sqrt(2) - 1);
        Assert.Equal(-12, Bump.Evaluate(0, derivative: 3), 1e-13);
    }

    [Theory]
    [InlineData(0, 1.001, 1)]
    [InlineData(1, -0.251, 1.7320508075688772)]
    public void Tolerance_and_residual_are_in_f_and_not_in_the_numerator(int derivative, double level, double x)
    {
        var heavy = new RationalSpline(Bump.Unweighted, [1e200, 1e200, 5e200]);
        Assert.Empty(heavy.FindRoots(new() { Derivative = derivative, Level = level, Tolerance = 0.0009 }).Roots);
        Root root = Assert.Single(heavy.FindRoots(new() { Derivative = derivative, Level = level, Tolerance = 0.0011 }).Roots);
        Assert.Equal(x, root.X, 0.02);
        Assert.Equal(Bump.Evaluate(root.X, derivative) - level, root.Residual, 1e-9);
    }

    [Fact]
    public void Random_splines_agree_with_the_quotient_rule()
    {
        var random = new Random(3);
        for (int round = 0; round < 80; round++)
        {
            BSpline spline = SplineReference.Draw(random);
            double[] weights = [.. spline.Coefficients.ToArray().Select(_ => 0.2 + (3 * random.NextDouble()))];
            double[] products = [.. spline.Coefficients.ToArray().Zip(weights, (c, w) => c * w)];
            double Sum(double[] coefficients, double x, int order) =>
                SplineReference.Value(spline.Knots, coefficients, spline.Degree, x, order);
            double Value(double x) => Sum(products, x, 0) / Sum(weights, x, 0);
            double Slope(double x) => (Sum(products, x, 1) - (Value(x) * Sum(weights, x, 1))) / Sum(weights, x, 0);

            var function = new RationalSpline(spline, weights);
            AssertMatchesSamples(function.FindRoots(new() { Level = 0.1 }), spline.Domain, x => Value(x) - 0.1, 1e-10);
            AssertMatchesSamples(
                function.FindRoots(new() { Level = 0.1, Derivative = 1 }), spline.Domain, x => Slope(x) - 0.1, 1e-10);
            double inside = SplineReference.Inside(random, spline.Domain);
            SplineReference.AssertClose(Slope(inside), function.Evaluate(inside, derivative: 1));
        }
    }

    [Fact]
    public void A_tiny_quotients_derivative_needs_no_fractions()
    {
        // The quotient is 2^-1000·x/(1 + x²), whose slope is 0.48 of that factor at 0.5.
        double tiny = Math.ScaleB(1, -1000);
        var quotient = new RationalSpline(BSpline.FromBernstein([0, tiny / 2, tiny / 2]), [1, 1, 2]);
        RootResult result = quotient.FindRoots(new() { Derivative = 1, Level = 0.48 * tiny });
        AssertRoots(result, (0.5, 1, Falling));
        Assert.Equal(0, result.Diagnostics.Tiers!.Value.Exact);
        Assert.InRange(Math.Abs(result.Roots[0].Residual), 0, 1e-15 * tiny);
    }

    [Fact]
    public void Bad_input_is_refused_by_field()
    {
        Refusal("weights", () => new RationalSpline(Bump.Unweighted, [1, 1]));
        Refusal("weights[1]", () => new RationalSpline(Bump.Unweighted, [1, 0, 1]));
        Refusal("fullSupport", () => new RationalSpline(new BSpline(1, [0, 1, 2, 3], [1, -1], fullSupport: true), [1, 2]));
        Refusal("extrapolate", () => Bump.FindRoots(new() { Extrapolate = true }));
        Refusal("derivative", () => Bump.FindRoots(new() { Derivative = int.MaxValue }));
    }
}
