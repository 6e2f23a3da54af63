using RootService.Domain.Curves.Spans;

namespace RootService.Domain.Curves.Extrema;

/// <summary>Finds where each coordinate's derivative is zero or leaps over zero, and from that the box.</summary>
internal static class ExtremaSearch
{
    private const string UnresolvedWarning = "On the unresolved stretches a coordinate's derivative is within rounding of zero: "
        + "the input's rounding can move or remove turning points there. The box is not affected.";

    public static ExtremaResult Run(CurveCore curve, Interval search, CancellationToken cancellation)
    {
        (int first, int last) = curve.SpansOf(search);
        PointBall start = CurveArc.PointAt(curve, first, search.Start, cancellation);
        PointBall end = CurveArc.PointAt(curve, last, search.End, cancellation);
        var axes = new AxisSearch[curve.Dimension];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            axes[axis] = new AxisSearch(curve, axis, search, cancellation);
            axes[axis].Include(first, in start);
            axes[axis].Include(last, in end);
        }

        var tangent = new Hodograph(curve);
        int spans = 0;
        for (int span = first; span <= last; span++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (curve.Knots[span] == curve.Knots[span + 1])
                continue;
            spans++;
            Monotonicity monotonicity = Legs.Read(curve, span);
            bool afterGap = span > first && curve.HasGapBefore(span);
            foreach (AxisSearch axis in axes)
            {
                if (afterGap)
                    axis.AddGapBefore(span);
                axis.Add(span, in monotonicity, ref tangent);
            }
        }

        AxisExtrema[] turns = Array.ConvertAll(axes, axis => axis.Finish(in start));
        int signChanges = Legs.SignChanges(curve.Points[(first - curve.Degree)..(last + 1)]);
        return new ExtremaResult
        {
            BoundingBox = new BoundingBox(Corner(axes, axis => axis.Lower), Corner(axes, axis => axis.Upper)),
            Axes = turns,
            Diagnostics = Total(curve, axes.SelectMany(axis => axis.Diagnostics), spans * axes.Length, signChanges),
        };
    }

    private static CurvePoint Corner(AxisSearch[] axes, Func<AxisSearch, BoxSide> side) =>
        new(side(axes[0]).Side(), side(axes[1]).Side(), axes.Length == 3 ? side(axes[2]).Side() : 0);

    private static RootDiagnostics Total(CurveCore curve, IEnumerable<RootDiagnostics> batches, int pieces, int signChanges)
    {
        int doubles = 0, doubleDoubles = 0, exact = 0;
        List<Interval> unresolved = [];
        foreach (RootDiagnostics batch in batches)
        {
            TierCounts tiers = batch.Tiers.GetValueOrDefault();
            doubles += tiers.Doubles;
            doubleDoubles += tiers.DoubleDoubles;
            exact += tiers.Exact;
            unresolved.AddRange(batch.Unresolved);
        }

        unresolved.Sort((left, right) => (left.Start, left.End).CompareTo((right.Start, right.End)));
        int dropped = Math.Max(pieces - doubles - doubleDoubles - exact, 0);
        return curve.Diagnostics(signChanges, new TierCounts(dropped, doubles, doubleDoubles, exact)) with
        {
            Unresolved = unresolved,
            Warnings = unresolved.Count == 0 ? curve.Warnings : [.. curve.Warnings, UnresolvedWarning],
        };
    }
}
