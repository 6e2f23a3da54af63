namespace RootService.Domain.Numerics;

/// <summary>A number that can be worked out in any arithmetic.</summary>
internal interface IExpression
{
    T Value<T>()
        where T : struct, IScalar<T>;
}

/// <summary>A computation that may find its arithmetic too coarse.</summary>
internal interface IAttempt<TResult>
    where TResult : struct
{
    /// <summary>Null if an error bound leaves the result undecided.</summary>
    TResult? In<T>()
        where T : struct, IScalar<T>;
}

/// <summary>Tries the cheapest arithmetic first: balls of two doubles, then wide balls, then fractions.</summary>
internal static class Precision
{
    /// <summary>The exact sign.</summary>
    public static int Sign<TExpression>(TExpression expression)
        where TExpression : struct, IExpression =>
        expression.Value<Ball>().Sign ?? WideBall.SignOf(expression.Value<WideBall>()) ?? expression.Value<Rational>().Sign;

    /// <summary>Stops short of fractions, for a caller whose exact way is another algorithm. Null leaves it to that.</summary>
    /// <param name="attempt">The computation.</param>
    /// <param name="fitsBalls">False if balls would overflow or underflow.</param>
    public static TResult? Try<TResult, TAttempt>(TAttempt attempt, bool fitsBalls = true)
        where TResult : struct
        where TAttempt : struct, IAttempt<TResult> => (fitsBalls ? attempt.In<Ball>() : null) ?? attempt.In<WideBall>();
}
