using System.Numerics;
using System.Runtime.CompilerServices;

namespace RootService.Domain.Geometry;

/// <summary>An equation in one unknown, as Newton's method sees it.</summary>
internal interface INewtonEquation<T>
{
    /// <summary>
    /// The step from <paramref name="x"/> towards the solution. Zero accepts x, an infinite step gives only the side, and NaN
    /// gives up.
    /// </summary>
    double StepFrom(T x);
}

/// <summary>
/// Newton's method within a bracket, with bisection where a step would leave it. It proves nothing: its callers check the
/// result, or need only a guess.
/// </summary>
internal static class Newton
{
    /// <summary>The step for a function that rises through its zero, whatever its slope is here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double RisingStep(double value, double slope) =>
        value == 0 ? 0 : slope > 0 ? -value / slope : -value * double.PositiveInfinity;

    /// <summary>
    /// The end of the first step that is within the tolerance, and failing that the last place that the equation was asked
    /// about. If the solution lies beyond the bracket, that is the bracket's end.
    /// </summary>
    /// <param name="equation">It may keep what it last worked out.</param>
    /// <param name="start">A guess within the bracket.</param>
    /// <param name="low">The bracket's lower end.</param>
    /// <param name="high">Its upper end.</param>
    /// <param name="tolerance">The length of a step that needs no further one.</param>
    /// <param name="mostSteps">How often the equation is asked at most.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Solve<T, TEquation>(scoped ref TEquation equation, T start, T low, T high, double tolerance, int mostSteps)
        where T : struct, INumber<T>
        where TEquation : struct, INewtonEquation<T>, allows ref struct
    {
        bool triedLow = false, triedHigh = false;
        for (T x = start; ;)
        {
            double step = equation.StepFrom(x);
            if (step > 0)
                (low, triedLow) = (x, true);
            else if (step < 0)
                (high, triedHigh) = (x, true);
            else
                return x;

            T end = step > 0 ? high : low;
            double room = Math.Abs(double.CreateTruncating(end - x));
            bool leaves = Math.Abs(step) >= room;
            T next = leaves ? end : x + T.CreateTruncating(step);
            if ((leaves ? room : Math.Abs(step)) <= tolerance)
                return next;

            // An end is worth one visit, since the solution often lies on it or beyond.
            if (leaves && (double.IsInfinity(step) || (step > 0 ? triedHigh : triedLow)))
                next = low + ((high - low) / (T.One + T.One));
            if (--mostSteps == 0 || next == x || !T.IsFinite(next))
                return x;
            x = next;
        }
    }
}
