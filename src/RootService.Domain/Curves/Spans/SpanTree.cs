using RootService.Domain.Geometry;
using RootService.Domain.Splines;

namespace RootService.Domain.Curves.Spans;

/// <summary>A curve's <see cref="BoxTree"/>. Its items are the spans that have some width, numbered as the knots are.</summary>
internal static class SpanTree
{
    /// <summary>A box is that of the control points, so it is exact, and with positive weights it holds the curve.</summary>
    public static BoxTree Exact(CurveCore curve, CancellationToken cancellation) =>
        BoxTree.InParameterOrder(SpansOf(curve), new ControlBoxes(curve), cancellation);

    /// <summary>
    /// With the smaller, rounded boxes of <see cref="TrimmedHull"/>. Of a run of spans that are all one point it keeps only the
    /// first and last.
    /// </summary>
    public static BoxTree Trimmed(CurveCore curve, CancellationToken cancellation)
    {
        int[] spans = SpansOf(curve);
        return BoxTree.InParameterOrder(
            spans.Length > 2 ? WithoutDwelling(curve, spans) : spans, new TrimmedBoxes(curve), cancellation);
    }

    /// <summary>The first and the last leaf of an exact tree that a search meets.</summary>
    public static (int First, int Last) LeavesOf(BoxTree tree, CurveCore curve, Interval search)
    {
        if (search == curve.Domain)
            return (0, tree.Count - 1);
        (int first, int last) = curve.SpansOf(search);
        return (tree.Items.BinarySearch(first), tree.Items.BinarySearch(last));
    }

    private static int[] SpansOf(CurveCore curve)
    {
        ReadOnlySpan<double> knots = curve.Knots;
        int[] spans = new int[KnotSpans.CountPieces(knots, curve.Degree, curve.Points.Length - 1)];
        for (int span = curve.Degree, leaf = 0; leaf < spans.Length; span++)
        {
            if (knots[span] < knots[span + 1])
                spans[leaf++] = span;
        }

        return spans;
    }

    private static int[] WithoutDwelling(CurveCore curve, int[] spans)
    {
        int kept = 1;
        for (int i = 1, before = spans[0]; i < spans.Length; i++)
        {
            int first = before - curve.Degree;
            before = spans[i];
            if (i + 1 == spans.Length || curve.Points[first..(spans[i + 1] + 1)].ContainsAnyExcept(curve.Points[first]))
                spans[kept++] = spans[i];
        }

        return kept == spans.Length ? spans : spans[..kept];
    }

    private readonly struct ControlBoxes(CurveCore curve) : IBoxSource
    {
        public Box BoxOf(int item) => Box.Around(curve.PointsOf(item));
    }

    private readonly struct TrimmedBoxes(CurveCore curve) : IBoxSource
    {
        public Box BoxOf(int item) => TrimmedHull.Around(curve, item);
    }
}
