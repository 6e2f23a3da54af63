using RootService.Domain.Geometry;
using RootService.Domain.Numerics;

namespace RootService.Domain.Tests.Geometry;

/// <summary>Newton's method, Krawczyk's operator, the budget and the ladder of arithmetics, on closed forms.</summary>
public class IterationTests
{
    /// <summary>Without a bracket, Newton's method for the arc tangent diverges from beyond 1.4.</summary>
    [Theory]
    [InlineData(-10, 20, 0.5)]
    [InlineData(3, 20, 3)]
    [InlineData(-20, -3, -3)]
    public void Newton_finds_the_zero_or_the_nearer_end(double low, double high, double expected)
    {
        var equation = new Equation<double>(x => Newton.RisingStep(Math.Atan(x - 0.5), 1 / (1 + ((x - 0.5) * (x - 0.5)))));

        Assert.Equal(expected, Newton.Solve(ref equation, (low + high) / 2, low, high, 1e-12, mostSteps: 12), 1e-15);
    }

    [Fact]
    public void Sides_alone_are_enough_to_find_a_position_finer_than_doubles()
    {
        const long Zero = (1L << 61) + 12_345;
        var equation = new Equation<long>(x => Newton.RisingStep(x - Zero, slope: 0));

        Assert.Equal(Zero, Newton.Solve(ref equation, 7, 0, 1L << 62, tolerance: 0, mostSteps: 64));
    }

    /// <summary>(2, 0) and (1, 4) close the gap at (1/4, 1/2). The inverse has the rows (4, −1)/8 and (0, −1)/4.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Krawczyks_image_is_that_of_the_inverse_matrix(bool planar)
    {
        Double4 a = new(2, 0, 0, 0), b = new(1, 4, 0, 0), remainder = new(0.25, 0.5, 0.125, 0);

        Assert.True(Krawczyk.MayVanish(planar, new(0, 2, 0, 0), a, b, remainder, out ParameterBox image));
        Assert.Equal(new ParameterBox(0.25, 0.1875, 0.5, 0.125), image);
        Assert.False(Krawczyk.MayVanish(planar, new(0, 5, 0, 0), a, b, remainder, out _));
        Assert.Equal(planar, Krawczyk.MayVanish(planar, new(0, 2, 0.25, 0), a, b, remainder, out _));
        Assert.True(Krawczyk.MayVanish(planar, new(0, 5, 0, 0), a, a, remainder, out image));
        Assert.False(image.IsInside(1, 1));
    }

    [Fact]
    public void A_budget_stays_spent()
    {
        var budget = new WorkBudget(3);

        Assert.Equal((true, false), (budget.TrySpend(3), budget.IsSpent));
        Assert.Equal((false, false, true), (budget.TrySpend(), budget.TrySpend(0), budget.IsSpent));
    }

    /// <summary>3·(1/3) − 1 is zero, and is in doubt by 2^-104 in a ball and by 2^-320 in a wide one.</summary>
    [Theory]
    [InlineData(1e-20, 1)]
    [InlineData(-1e-60, 2)]
    [InlineData(1e-200, 3)]
    [InlineData(0, 3)]
    public void A_sign_takes_no_finer_arithmetic_than_it_needs(double nudge, int tried)
    {
        List<Type> used = [];

        Assert.Equal(Math.Sign(nudge), Precision.Sign(new NudgedZero(nudge, used)));
        Assert.Equal(new[] { typeof(Ball), typeof(WideBall), typeof(Rational) }[..tried], used);
    }

    private readonly struct Equation<T>(Func<T, double> step) : INewtonEquation<T>
    {
        public double StepFrom(T x) => step(x);
    }

    private readonly struct NudgedZero(double nudge, List<Type> used) : IExpression
    {
        public T Value<T>()
            where T : struct, IScalar<T>
        {
            used.Add(typeof(T));
            return (T.From(3) * (T.From(1) / T.From(3))) - T.From(1) + T.From(nudge);
        }
    }
}
