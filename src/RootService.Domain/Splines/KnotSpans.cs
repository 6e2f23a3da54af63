using System.Diagnostics;
using System.Numerics;
using RootService.Domain.Numerics;

namespace RootService.Domain.Splines;

/// <summary>
/// Positions among knots. Span j is [knots[j], knots[j + 1]], and coefficients j − d to j act on it. The domain runs
/// from knot d to knot n, so a spline with full support is padded first.
/// </summary>
internal static class KnotSpans
{
    /// <summary>
    /// The span of some width that holds <paramref name="x"/>: at a knot the right one, beyond the domain the nearest.
    /// </summary>
    public static int Find(ReadOnlySpan<double> knots, int degree, double x) =>
        x < knots[^(degree + 1)] ? CountUpTo(knots, Math.Max(x, knots[degree])) - 1 : CountBelow(knots, knots[^(degree + 1)]) - 1;

    /// <summary>As <see cref="Find"/>, but at a knot the left span.</summary>
    public static int FindFromLeft(ReadOnlySpan<double> knots, int degree, double x) =>
        x > knots[degree] ? CountBelow(knots, Math.Min(x, knots[^(degree + 1)])) - 1 : CountUpTo(knots, knots[degree]) - 1;

    /// <summary>How many spans of some width a part of the domain meets. A single point meets one.</summary>
    public static int CountPieces(ReadOnlySpan<double> knots, int degree, Interval range) => range.Start == range.End
        ? 1
        : CountPieces(knots, Find(knots, degree, range.Start), FindFromLeft(knots, degree, range.End));

    /// <summary>How many of the spans from <paramref name="first"/> to <paramref name="last"/> have some width.</summary>
    public static int CountPieces(ReadOnlySpan<double> knots, int first, int last)
    {
        Debug.Assert(first >= 0 && last < knots.Length - 1, "The spans exist.");
        Vector<long> found = Vector<long>.Zero;
        int span = first;
        for (; Vector.IsHardwareAccelerated && span + Vector<double>.Count <= last; span += Vector<double>.Count)
        {
            found -= Vector.LessThan(
                Vector.LoadUnsafe(in knots[0], (nuint)span), Vector.LoadUnsafe(in knots[0], (nuint)span + 1));
        }

        int pieces = (int)Vector.Sum(found);
        for (; span <= last; span++)
            pieces += knots[span] < knots[span + 1] ? 1 : 0;
        return pieces;
    }

    /// <summary>How many knots are less than <paramref name="x"/>.</summary>
    public static int CountBelow(ReadOnlySpan<double> knots, double x)
    {
        int low = 0, high = knots.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = knots[middle] < x ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>How many knots are at most <paramref name="x"/>.</summary>
    public static int CountUpTo(ReadOnlySpan<double> knots, double x) => CountBelow(knots, Math.BitIncrement(x));

    /// <summary>
    /// The abscissa of control point <paramref name="index"/>: the mean of its d inner knots, or at degree 0 its span's middle.
    /// </summary>
    public static double Greville(ReadOnlySpan<double> knots, int degree, int index)
    {
        if (degree == 0)
            return Linear.At(knots[index], knots[index + 1], 0.5);
        ReadOnlySpan<double> inner = knots.Slice(index + 1, degree);
        // Offsets from the first knot keep repeated knots exact, and timestamps accurate.
        double sum = 0;
        foreach (double knot in inner)
            sum += knot - inner[0];
        if (double.IsFinite(sum))
            return inner[0] + (sum / degree);
        sum = 0;
        foreach (double knot in inner)
            sum += knot / degree;
        return Math.Clamp(sum, inner[0], inner[^1]);
    }
}
