using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Geometry;

/// <summary>One period of a curve, as Open CASCADE holds it: n points, and n knots besides the copies of the last.</summary>
internal static class Period
{
    /// <summary>The checked knots, each as often as it counts.</summary>
    public static double[] WrittenOut(int degree, ReadOnlySpan<double> knots, ReadOnlySpan<int> multiplicities, int count)
    {
        if (multiplicities.IsEmpty)
        {
            SplineValidation.CheckKnots(degree, knots, knots.Length - degree - 1, fullSupport: true, "knots");
            return knots.ToArray();
        }

        long total = KnotConventions.CheckMultiplicities(degree, knots, multiplicities);
        return total <= count + degree + 1
            ? KnotConventions.Repeat(knots, multiplicities, total)
            : throw new InvalidInputException("multiplicities", WrongCount(total - multiplicities[^1], count));
    }

    /// <summary>Why the knots are no period for <paramref name="count"/> points; null if they are one.</summary>
    public static string? Misfit(int degree, ReadOnlySpan<double> knots, int count)
    {
        int first = KnotHints.CopiesOfFirst(knots), last = knots.Length - knots.IndexOf(knots[^1]);
        if (first != last || first > degree)
        {
            return $"Found the first knot {first} times and the last {last} times; "
                + $"for one period, expected both equally often, and {degree} times at most.";
        }

        return knots.Length - last == count ? null : WrongCount(knots.Length - last, count);
    }

    /// <summary>
    /// The n + 2d + 1 knots of the same curve, which start d places before the last copy of the first. They serve the n points
    /// given, and then the first d again.
    /// </summary>
    public static double[] Unwrap(int degree, double[] period, int count)
    {
        int first = KnotHints.CopiesOfFirst(period) - 1 - degree;
        double[] knots = Continue(period.AsSpan(0, count + 1), first, count + (2 * degree) + 1, origin: 0);
        if (!double.IsFinite(knots[0]) || !double.IsFinite(knots[^1]) || HasTooManyCopies(knots, degree))
        {
            throw new InvalidInputException(
                "knots", "Found knots that overflow or run together when shifted by the period; expected more even ones.");
        }

        return knots;
    }

    /// <summary>Some knots of a period that repeats without end, less an origin. Each is rounded once.</summary>
    /// <param name="period">The knots of one period, and the first of the next.</param>
    /// <param name="first">The first index wanted, which may be negative.</param>
    /// <param name="length">How many are wanted.</param>
    /// <param name="origin">What they are measured from.</param>
    public static double[] Continue(ReadOnlySpan<double> period, int first, int length, double origin)
    {
        int count = period.Length - 1;
        Rational width = Rational.From(period[^1]) - Rational.From(period[0]);
        double[] knots = new double[length];
        for (int i = 0; i < length; i++)
        {
            int turns = (int)Math.Floor((double)(first + i) / count);
            double within = period[first + i - (turns * count)];
            knots[i] = turns == 0
                ? within - origin
                : (Rational.From(within) + (Rational.From(turns) * width) - Rational.From(origin)).ToDouble();
        }

        return knots;
    }

    /// <summary>
    /// True if a whole curve's knots around its two ends repeat each other up to rounding. A seam that counts d + 1 times is a
    /// true gap.
    /// </summary>
    public static bool IsRepeatedIn(ReadOnlySpan<double> knots, int degree)
    {
        int spans = knots.Length - (2 * degree) - 1;
        double period = knots[degree + spans] - knots[degree];
        double rounding = 8 * ErrorFree.Unit * Math.Max(Math.Abs(knots[1]), Math.Abs(knots[^2]));
        bool repeats = degree > 0 && knots.Count(knots[degree]) <= degree && knots.Count(knots[degree + spans]) <= degree;
        for (int i = 1; i < 2 * degree; i++)
            repeats &= Math.Abs(knots[i + spans] - knots[i] - period) <= rounding;
        return repeats;
    }

    private static bool HasTooManyCopies(double[] knots, int degree) =>
        Enumerable.Range(0, knots.Length - degree - 1).Any(i => knots[i] == knots[i + degree + 1]);

    private static string WrongCount(long found, int count) =>
        $"Found {found} knots besides the copies of the last; for one period, expected one for each of the {count} points."
        + (found == count - 1 ? " If the last point only repeats the first, leave it out." : "");
}
