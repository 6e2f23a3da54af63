using System.Globalization;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Forms;
using RootService.Domain.Geometry;

namespace RootService.Domain.Curves.Input;

/// <summary>Turns a curve as its user holds it into a <see cref="CurveCore"/>, or refuses it by field.</summary>
/// <param name="points">Finite points, which the curve will keep.</param>
/// <param name="dimension">2 or 3.</param>
/// <param name="weights">The weights, not yet checked, which the curve will keep. There may be none.</param>
internal readonly struct CurveReader(Vector3D[] points, int dimension, double[] weights)
{
    /// <inheritdoc cref="KnotReader.Plain"/>
    public CurveCore Plain(int degree, ReadOnlySpan<double> knots) => Build(KnotReader.Plain(degree, knots, points.Length));

    /// <inheritdoc cref="KnotReader.Import"/>
    public CurveCore Import(int degree, ReadOnlySpan<double> knots, ReadOnlySpan<int> multiplicities) =>
        Build(KnotReader.Import(degree, knots, multiplicities, points.Length));

    /// <inheritdoc cref="KnotReader.Read"/>
    public CurveCore Read(int? degree, ReadOnlySpan<double> knots, ReadOnlySpan<int> multiplicities, bool periodic, bool closed)
    {
        KnotVector read = KnotReader.Read(degree, knots, multiplicities, points.Length, periodic);
        bool isPeriod = read.Form != KnotForm.Whole;
        CurveCore curve = Build(isPeriod ? CheckedPeriod(read) : read, isClosed: periodic || closed);
        if (!curve.IsClosed || GapBetweenEnds(curve) is not { } gap)
            return curve;

        // The ends must meet, unless the curve repeats itself and only the rounding of its knots parts them.
        if (isPeriod || RepeatsItself(curve))
        {
            string closing = $"{gap}, since its knots beyond one period are rounded. It was closed by clamping it at the seam.";
            return ClampedLoop.Of(curve, [.. curve.Warnings, closing]);
        }

        throw periodic
            ? new InvalidInputException(
                "periodic",
                $"{gap}, on knots for a whole curve; expected ends that meet, "
                + $"or knots for one period: {points.Length + 1} of them if none is repeated.")
            : new InvalidInputException(
                "closed",
                $"{gap}; expected them to meet. To close the curve at a corner, end with the first point again. "
                + "If the points cover one period of a smooth loop, set periodic to true.");
    }

    /// <summary>Says how far apart the ends are, or null if they meet within ρ.</summary>
    private static string? GapBetweenEnds(CurveCore curve)
    {
        Vector3D last = CurveEvaluation.PointAt(curve, curve.Domain.End);
        return CurveEvaluation.IsAtStart(curve, last, out double gap)
            ? null
            : string.Create(CultureInfo.InvariantCulture, $"Found a curve whose ends are {gap:G3} apart");
    }

    /// <summary>True if the last d points repeat the first, and so do their knots.</summary>
    private static bool RepeatsItself(CurveCore curve)
    {
        int spans = curve.Points.Length - curve.Degree;
        return Period.IsRepeatedIn(curve.Knots, curve.Degree) && Enumerable.Range(0, curve.Degree)
            .All(i => curve.Points[i] == curve.Points[i + spans] && curve.Weight(i) == curve.Weight(i + spans));
    }

    private static T[] Repeating<T>(T[] items, int repeated)
    {
        if (items.Length == 0 || repeated == 0)
            return items;
        T[] longer = [.. items, .. new T[repeated]];
        for (int i = 0; i < repeated; i++)
            longer[items.Length + i] = longer[i];
        return longer;
    }

    private CurveCore Build(in KnotVector read, bool isClosed = false)
    {
        if (weights.Length > 0)
            WeightList.Check(weights, points.Length, "points");
        int repeated = read.Form == KnotForm.Whole ? 0 : read.Degree;
        return new CurveCore(read.Degree, dimension, read.Knots, Repeating(points, repeated), Repeating(weights, repeated))
        {
            IsClosed = isClosed,
            Warnings = read.Warnings,
        };
    }

    /// <summary>Points that already close the curve may not have been meant as one period.</summary>
    private KnotVector CheckedPeriod(in KnotVector read)
    {
        (int degree, int count) = (read.Degree, points.Length);
        bool wraps = count > degree && points.AsSpan(0, degree).SequenceEqual(points.AsSpan(count - degree));
        if (wraps && read.Form == KnotForm.OnePeriodOrRhino)
        {
            throw new InvalidInputException(
                "periodic",
                $"Found {count + degree - 1} knots and {count} points, whose last {degree} repeat the first. "
                + "They can be read two ways: as one period, or as Rhino's whole curve; expected multiplicities for the first, "
                + "or closed in place of periodic for the second.");
        }

        const string Twice = "The points were read as one period, so those at the end that repeat the first count twice. "
            + "Leave them out if they only close the curve.";
        return count > 1 && (wraps || points[0] == points[^1]) ? read with { Warnings = [.. read.Warnings, Twice] } : read;
    }
}
