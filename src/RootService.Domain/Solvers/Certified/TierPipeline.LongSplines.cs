using System.Numerics;
using System.Runtime.CompilerServices;
using RootService.Domain.Numerics.Simd;
using RootService.Domain.Solvers.Certified.Doubles;
using RootService.Domain.Solvers.Certified.Scan;
using RootService.Domain.Solvers.Certified.Stretches;

namespace RootService.Domain.Solvers.Certified;

/// <summary>The spans of a long spline, which try the <see cref="SpanBlock"/> before the usual route.</summary>
internal sealed partial class TierPipeline
{
    private SpanBlock Spans => field ??= new SpanBlock();

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void SolveLongSpline<T, TSpline>(
        scoped ref TSpline spline, ref SpanScan scan, Interval search, scoped in PlainView view)
        where T : struct, ILanes<T>
        where TSpline : ISplineSource, allows ref struct
    {
        SpanBlock spans = Spans;
        spans.Clear();
        while (scan.Next<T, TSpline>(ref spline, out int span, out int last))
        {
            while (span <= last)
            {
                if (spans.Count == 0 && view.IsChain && (span = PassZeroInterval(spline.Knots, span, last, view)) > last)
                    break;
                span = spans.Add<T>(in view, spline.Knots, search, span, last);
                if (spans.Count == SpanBlock.Capacity)
                    FlushSpans<T, TSpline>(ref spline, search);
            }
        }

        if (spans.Count > 0)
            FlushSpans<T, TSpline>(ref spline, search);
    }

    /// <summary>
    /// Runs an open zero interval on over the Bézier pieces that are plainly in the band, so that flat data needs no block.
    /// Returns the next span to look at. No piece may be waiting in a block.
    /// </summary>
    private int PassZeroInterval(ReadOnlySpan<double> knots, int span, int last, scoped in PlainView view)
    {
        if (!joiner.IsInZeroInterval || trace is not null || FirstTier > Tier.Doubles)
            return span;
        int order = knots.Length - view.Values.Length, first = span / order;
        int end = view.FirstOutOfBand(first * order, (last + 1) / order * order) / order;
        if (end <= first)
            return span;
        Place pieces = new Place(span, knots[first * order], knots[end * order]).Within(joiner.Search.Interval);
        joiner.Cover(pieces.Range, isFlat: true);
        joiner.Leave(pieces.End, 0);
        Findings.Count(Tier.Doubles, end - first);
        return end * order;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void FlushSpans<T, TSpline>(scoped ref TSpline spline, Interval search)
        where T : struct, ILanes<T>
        where TSpline : ISplineSource, allows ref struct
    {
        hard.Cancellation.ThrowIfCancellationRequested();
        SpanBlock spans = Spans;
        spans.SettleSpans<T>();
        for (ulong rest = spans.InDoubt; rest != 0; rest &= rest - 1)
            block.AddSpan(ref spline, spline.Knots, spans.PlaceOf(BitOperations.TrailingZeroCount(rest)).Within(search));
        if (block.Count > 0)
            block.Settle<T>(stopAtCrossing: false);

        // Settled spans are reported in runs. A run ends before a span in doubt, and before one that starts with a jump.
        ulong stops = spans.InDoubt | (spans.StartsAbove ^ (spans.EndsAbove << 1));
        for (int index = 0, piece = 0; index < spans.Count;)
        {
            if (((spans.InDoubt >> index) & 1) != 0)
            {
                ReportPiece(ref spline, piece++);
                index++;
                continue;
            }

            int end = Math.Min(index + 1 + BitOperations.TrailingZeroCount(stops >> index >> 1), spans.Count);
            joiner.Enter(ref spline, spans.PlaceOf(index).Start, Sign(spans.StartsAbove, index));
            spans.Report(index, end, Findings.Roots);
            joiner.Leave(spans.PlaceOf(end - 1).End, Sign(spans.EndsAbove, end - 1));
            Findings.Count(Tier.Doubles, end - index);
            index = end;
        }

        block.Clear(spline.Degree);
        spans.Clear();

        static int Sign(ulong above, int index) => ((int)((above >> index) & 1) * 2) - 1;
    }

    private void ReportPiece<TSpline>(scoped ref TSpline spline, int index)
        where TSpline : ISplineSource, allows ref struct
    {
        if (block[index].InDoubt)
        {
            ReportHardPiece(ref spline, index);
            return;
        }

        PassSettled(ref spline, index);
        ReportLeaves(block.FirstLeaf(index), block[index].EndOfLeaves);
    }
}
