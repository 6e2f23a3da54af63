using RootService.Domain.Curves.Geometry;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Curves.Input;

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
    /// The same curve on n + 2d + 1 knots, which start d places before the last copy of the first. Its points are the n
    /// given, and then the first d again. A knot beyond the period is rounded once.
    /// </summary>
    public static CurveCore Unwrap(
        int degree, int dimension, double[] period, Vector3D[] points, double[] weights, string[] warnings)
    {
        int count = points.Length, shift = KnotHints.CopiesOfFirst(period) - 1 - degree;
        Rational length = Rational.From(period[^1]) - Rational.From(period[0]);
        double[] knots = new double[count + (2 * degree) + 1];
        for (int i = 0; i < knots.Length; i++)
        {
            int turns = (int)Math.Floor((double)(i + shift) / count);
            double within = period[i + shift - (turns * count)];
            knots[i] = turns == 0 ? within : (Rational.From(within) + (Rational.From(turns) * length)).ToDouble();
        }

        if (!double.IsFinite(knots[0]) || !double.IsFinite(knots[^1]) || HasTooManyCopies(knots, degree))
        {
            throw new InvalidInputException(
                "knots", "Found knots that overflow or run together when shifted by the period; expected more even ones.");
        }

        return new CurveCore(degree, dimension, knots, Wrapped(points, degree), Wrapped(weights, degree))
        {
            IsClosed = true,
            Warnings = warnings,
        };
    }

    private static bool HasTooManyCopies(double[] knots, int degree) =>
        Enumerable.Range(0, knots.Length - degree - 1).Any(i => knots[i] == knots[i + degree + 1]);

    private static T[] Wrapped<T>(T[] items, int degree) =>
        items.Length == 0 ? items : [.. items, .. Enumerable.Range(0, degree).Select(i => items[i % items.Length])];

    private static string WrongCount(long found, int count) =>
        $"Found {found} knots besides the copies of the last; for one period, expected one for each of the {count} points."
        + (found == count - 1 ? " If the last point only repeats the first, leave it out." : "");

    /// <summary>
    /// True if the last d points repeat the first, and the knots around the two ends do so up to rounding. A seam that counts
    /// d + 1 times is a true gap.
    /// </summary>
    public static bool IsWrittenOut(CurveCore curve)
    {
        (int degree, int spans) = (curve.Degree, curve.Points.Length - curve.Degree);
        ReadOnlySpan<double> knots = curve.Knots;
        double period = knots[degree + spans] - knots[degree];
        double rounding = 8 * ErrorFree.Unit * Math.Max(Math.Abs(knots[1]), Math.Abs(knots[^2]));
        bool repeats = degree > 0
            && knots.Count(knots[degree]) <= degree && knots.Count(knots[degree + spans]) <= degree;
        for (int i = 0; i < degree; i++)
            repeats &= curve.Points[i] == curve.Points[i + spans] && curve.Weight(i) == curve.Weight(i + spans);
        for (int i = 1; i < 2 * degree; i++)
            repeats &= Math.Abs(knots[i + spans] - knots[i] - period) <= rounding;
        return repeats;
    }
}
