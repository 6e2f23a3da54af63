using System.Diagnostics;
using System.Runtime.CompilerServices;
using RootService.Domain.Numerics;

namespace RootService.Domain.Beziers;

/// <summary>
/// Kernels on rows of homogeneous points in double-doubles, in place. Every step is a mean with two weights that are not
/// negative, so its error is relative to the points that it mixes, however uneven their weights are
/// (docs/internals/proofs-curves.md).
/// </summary>
internal static class PointRows
{
    /// <summary>A level of <see cref="ToBezier"/> errs by 16u² in its weights, and by 16u² in its means.</summary>
    public const double ErrorPerLevel = 33 * ErrorFree.Unit * ErrorFree.Unit;

    /// <summary>Turns the d + 1 control points of a span into the Bézier points of a part of it, by knot insertion.</summary>
    /// <param name="knots">The 2d + 2 knots around the span.</param>
    /// <param name="part">The part, which has some width.</param>
    /// <param name="row">The points.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>The number of levels: none if the points are Bézier points already, and 2d at most.</returns>
    public static int ToBezier(ReadOnlySpan<double> knots, Interval part, Row<DoubleDouble4> row, CancellationToken cancellation)
    {
        Debug.Assert(knots.Length == 2 * row.Length, "A span has two knots for each control point.");
        int degree = row.Length - 1, levels = 0;
        for (int round = 1; round <= degree && knots[round] < part.Start; round++, levels++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i <= degree - round && knots[i + round] < part.Start; i++)
                Blend(row[i], row[i + 1], knots[i + round], knots[i + degree + 1], part.Start, out row[i]);
        }

        for (int round = 1; round <= degree && knots[^(round + 1)] > part.End; round++, levels++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int i = degree; i >= round && knots[degree + 1 + i - round] > part.End; i--)
                Blend(row[i - 1], row[i], part.Start, knots[degree + 1 + i - round], part.End, out row[i]);
        }

        return levels;
    }

    /// <summary>De Casteljau's algorithm. It keeps the first <paramref name="share"/> of a Bézier row.</summary>
    /// <param name="row">The points; reversed, to keep the end.</param>
    /// <param name="share">The share.</param>
    /// <param name="rest">One less the share, which is given so that it is accurate when it is small.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void KeepStart(Row<DoubleDouble4> row, in Ball share, in Ball rest)
    {
        DoubleDouble4 ofEarlier = DoubleDouble4.Repeat(rest), ofLater = DoubleDouble4.Repeat(share);
        for (int round = 1; round < row.Length; round++)
        {
            for (int i = row.Length - 1; i >= round; i--)
                row[i] = DoubleDouble4.Mix(row[i - 1], ofEarlier, row[i], ofLater);
        }
    }

    /// <summary>The line through (start, left) and (end, right), at x. Each weight is a quotient of exact differences.</summary>
    private static void Blend(
        in DoubleDouble4 left, in DoubleDouble4 right, double start, double end, double x, out DoubleDouble4 blended)
    {
        DoubleDouble4 ofLeft, ofRight;
        if (end - start is > 1e-100 and < 1e100)
        {
            DoubleDouble4 parts = DoubleDouble4.Sum(new(end, x, 0, 0), new(-x, -start, 0, 0));
            (Double4 high, Double4 low) = parts / DoubleDouble4.Sum(new(end), new(-start));
            (ofLeft, ofRight) = (new(new(high.X), new(low.X)), new(new(high.Y), new(low.Y)));
        }
        else
        {
            ofLeft = DoubleDouble4.Repeat(Ball.Ratio(end, x, end, start));
            ofRight = DoubleDouble4.Repeat(Ball.Ratio(x, start, end, start));
        }

        blended = DoubleDouble4.Mix(left, ofLeft, right, ofRight);
    }
}
