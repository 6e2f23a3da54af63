using System.Runtime.CompilerServices;
using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;
using RootService.Domain.Solvers.Certified.Doubles;
using RootService.Domain.Solvers.Certified.Scan;
using RootService.Domain.Solvers.Certified.Stretches;
using RootService.Domain.Splines;

namespace RootService.Domain.Solvers.Certified;

/// <summary>
/// Passes pieces through the four tiers, each to the first that can prove its answer. It keeps its working memory
/// between calls, so it allocates only to grow and for exact arithmetic. One thread may use it at a time.
/// </summary>
internal sealed partial class TierPipeline
{
    private static readonly Interval UnitInterval = new(0, 1);

    [ThreadStatic]
    private static TierPipeline? idle;

    private readonly PieceBlock block = new();
    private readonly HardPieceSolver hard = new();
    private readonly Buffer<Fragment> fragments = new();
    private readonly StretchJoiner joiner;
    private TraceLog? trace;

    public TierPipeline() => joiner = new StretchJoiner(hard, Findings);

    public Findings Findings { get; } = new();

    public PowerSolver Powers => field ??= new PowerSolver();

    /// <summary>Tests set this and <see cref="FirstTier"/>, to check that every path gives the same answer.</summary>
    public int LaneCount
    {
        get;
        init => field = hard.LaneCount = value;
    } = Lanes.Widest;

    public Tier FirstTier { get; init; }

    /// <summary>Takes the thread's idle pipeline. A search that starts inside another one finds none, and gets its own.</summary>
    public static TierPipeline Rent()
    {
        TierPipeline pipeline = idle ?? new TierPipeline();
        idle = null;
        return pipeline;
    }

    /// <summary>Gives back a rented pipeline, whose findings are then gone.</summary>
    public void Return()
    {
        Findings.Release();
        fragments.Release();
        joiner.Release();
        idle = this;
    }

    public void Solve<TSpline>(
        scoped ref TSpline spline, in Search search, TraceLog? log, CancellationToken cancellation,
        scoped in PlainView view = default)
        where TSpline : ISplineSource, allows ref struct
    {
        (trace, hard.Cancellation) = (log, cancellation);
        Findings.Clear(search.FirstOnly);
        joiner.Begin(search);
        var scan = new SpanScan(spline.Degree, spline.Knots, search.Interval);
        int lastSpan = LaneCount switch
        {
            8 => SolveSpans<Lanes8, TSpline>(ref spline, ref scan, search, view),
            4 => SolveSpans<Lanes4, TSpline>(ref spline, ref scan, search, view),
            2 => SolveSpans<Lanes2, TSpline>(ref spline, ref scan, search, view),
            _ => SolveSpans<Lanes1, TSpline>(ref spline, ref scan, search, view),
        };
        joiner.Finish(ref spline);
        (_, int doubles, int doubleDoubles, int exact) = Findings.Tiers;
        Findings.Count(Tier.Scan, CountPieces(spline.Knots, search, scan.FirstSpan, lastSpan) - doubles - doubleDoubles - exact);
        trace = null;
    }

    /// <summary>The pieces that a search passed, with those that a formula's sieve left out.</summary>
    private static int CountPieces(ReadOnlySpan<double> knots, in Search search, int firstSpan, int lastSpan)
    {
        if (search.Formula is not { } formula)
            return search.HasSimpleKnots ? lastSpan - firstSpan + 1 : KnotSpans.CountPieces(knots, firstSpan, lastSpan);
        (double from, double to) = (search.Interval.Start, Math.Min(search.Interval.End, knots[lastSpan + 1]));
        return formula.CountPieces(search.Mirrored ? new Interval(-to, -from) : new Interval(from, to));
    }

    /// <summary>Adds proven roots for a run of pieces at once, as a loop for each piece would keep mispredicting.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ReportLeaves(int first, int end)
    {
        ReadOnlySpan<Leaf> leaves = block.Leaves.Items[first..end];
        Span<Root> roots = Findings.Roots.Append(leaves.Length, room: leaves.Length);
        for (int i = 0; i < leaves.Length; i++)
            roots[i] = leaves[i].ToRoot(in block[leaves[i].Piece].Place);
    }

    /// <summary>Returns the last span that had to be looked at.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int SolveSpans<T, TSpline>(scoped ref TSpline spline, ref SpanScan scan, in Search search, scoped in PlainView view)
        where T : struct, ILanes<T>
        where TSpline : ISplineSource, allows ref struct
    {
        block.Clear(spline.Degree);
        if (!view.Values.IsEmpty && spline.Degree is >= 1 and <= SpanBlock.MaxDegree
            && !search.FirstOnly && trace is null && FirstTier <= Tier.Doubles)
        {
            SolveLongSpline<T, TSpline>(ref spline, ref scan, search.Interval, view);
            return scan.LastSpan;
        }

        ReadOnlySpan<double> knots = spline.Knots;
        int capacity = search.FirstOnly ? 1 : block.Capacity;
        while (scan.Next<T, TSpline>(ref spline, out int span, out int last))
        {
            for (; span <= last; span++)
            {
                if (block.Count == 0 && view.IsChain && (span = PassZeroInterval(knots, span, last, view)) > last)
                    break;
                if (knots[span] == knots[span + 1])
                    continue;
                block.AddSpan(ref spline, knots, new Place(span, knots[span], knots[span + 1]).Within(search.Interval));
                if (block.Count < capacity)
                    continue;
                Flush(ref spline, search.FirstOnly);
                if (Findings.Complete)
                    return span;
            }
        }

        Flush(ref spline, search.FirstOnly);
        return scan.LastSpan;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Settle(bool stopAtCrossing)
    {
        if (LaneCount == Lanes8.Count)
            block.Settle<Lanes8>(stopAtCrossing);
        else if (LaneCount == Lanes4.Count)
            block.Settle<Lanes4>(stopAtCrossing);
        else if (LaneCount == Lanes2.Count)
            block.Settle<Lanes2>(stopAtCrossing);
        else
            block.Settle<Lanes1>(stopAtCrossing);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Flush<TSpline>(scoped ref TSpline spline, bool firstOnly)
        where TSpline : ISplineSource, allows ref struct
    {
        hard.Cancellation.ThrowIfCancellationRequested();
        Settle(firstOnly);
        int reported = 0, leaf = 0;
        for (int index = 0; index < block.Count; index++)
        {
            ref Piece piece = ref block[index];
            if (piece.InDoubt || FirstTier > Tier.Doubles || joiner.WantsExact(in piece.Place))
            {
                ReportLeaves(reported, leaf);
                ReportHardPiece(ref spline, index);
                reported = piece.EndOfLeaves;
            }
            else
            {
                PassSettled(ref spline, index);
            }

            leaf = piece.EndOfLeaves;
        }

        if (!Findings.Complete)
            ReportLeaves(reported, firstOnly ? Math.Min(leaf, reported + 1) : leaf);
        block.Clear(spline.Degree);
    }

    /// <summary>Takes the joiner past a piece that tier 2 settled. Its roots are reported apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PassSettled<TSpline>(scoped ref TSpline spline, int index)
        where TSpline : ISplineSource, allows ref struct
    {
        ref Piece piece = ref block[index];
        int crossings = piece.EndOfLeaves - block.FirstLeaf(index);
        Findings.Count(Tier.Doubles);
        joiner.Enter(ref spline, piece.Place.Start, piece.StartSign);
        joiner.Leave(piece.Place.End, piece.StartSign * (1 - (2 * (crossings & 1))));
        if (trace is not null)
            TracePiece(index, Tier.Doubles);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Tier ReportHardPiece<TSpline>(scoped ref TSpline spline, int index)
        where TSpline : ISplineSource, allows ref struct
    {
        Place place = block[index].Place;
        hard.Cancellation.ThrowIfCancellationRequested();
        fragments.Count = 0;
        int sign = 0;
        bool byWidth = joiner.Search.Formula is { JudgesFlatByWidth: true }, needsWidth = byWidth && !joiner.IsInZeroInterval;
        bool known = block[index].IsFlat && FirstTier <= Tier.Doubles && !needsWidth, exact = false;
        if (!known)
            hard.Load(ref spline, place, in joiner.Search);
        bool covered = known || (!block[index].IsNeverFlat && hard.IsPlainlyInBand(ref spline, out exact));
        bool flat = covered && (!needsWidth || hard.IsWideOrAtLevel(ref spline));
        if (!flat && (FirstTier == Tier.Exact || joiner.WantsExact(in place) || !TryWindows(index, out sign)))
        {
            (fragments.Count, exact) = (0, true);
            sign = hard.SolveExactly(ref spline, Inquiry.First, fragments);
        }

        if (byWidth && !covered && fragments.Items is [{ SignBefore: 0, SignAfter: 0 }] && hard.IsWhollyInBand(ref spline))
            (covered, flat) = (true, hard.IsWideOrAtLevel(ref spline));
        Tier tier = known ? Tier.Doubles : exact ? Tier.Exact : Tier.DoubleDoubles;
        Findings.Count(tier);
        if (trace is not null)
            TracePiece(index, tier);
        joiner.Enter(ref spline, place.Start, sign);
        if (covered)
            joiner.Cover(place.Range, flat);
        ReadOnlySpan<Leaf> leaves = flat || exact || FirstTier > Tier.Doubles ? [] : block.LeavesOf(index);
        foreach (ref Fragment fragment in fragments.Items)
        {
            ReportProven(ref leaves, fragment.Window.Start, in place, ref sign);
            joiner.Add(ref spline, tier, in fragment);
            sign = fragment.SignAfter;
        }

        ReportProven(ref leaves, 1, in place, ref sign);
        joiner.Leave(place.End, sign);
        return tier;
    }

    /// <summary>Takes off the leaves that start before a window, and reports those that tier 2 proved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReportProven(ref ReadOnlySpan<Leaf> leaves, double before, in Place place, ref int sign)
    {
        for (; !leaves.IsEmpty && leaves[0].Low < before; leaves = leaves[1..])
        {
            if (!leaves[0].Proven)
                continue;
            if (!Findings.Complete)
                Findings.Roots.Append() = leaves[0].ToRoot(in place);
            sign = -leaves[0].SignBefore;
        }
    }

    /// <summary>Gives tier 3 the windows that are in doubt, between the roots that tier 2 proved.</summary>
    private bool TryWindows(int index, out int startSign)
    {
        if (FirstTier == Tier.DoubleDoubles)
            return hard.TryWindow(UnitInterval, Inquiry.First, fragments, out startSign);
        startSign = block[index].StartSign;
        Span<Leaf> leaves = block.LeavesOf(index);
        for (int i = 0; i < leaves.Length; i++)
        {
            if (leaves[i].Proven)
                continue;
            Interval window = Leaf.Window(leaves, ref i, withCrossings: true);
            if (!hard.TryWindow(window, Inquiry.First, fragments, out int sign))
                return false;
            startSign = window.Start == 0 ? sign : startSign;
        }

        return true;
    }

    private void TracePiece(int index, Tier tier)
    {
        (_, double start, double end) = block[index].Place;
        trace!.Add(
            tier switch { Tier.Doubles => "doubles", Tier.DoubleDoubles => "double-doubles", _ => "exact" },
            null,
            new Interval(start, end));
        foreach (ref Leaf leaf in block.LeavesOf(index))
        {
            var part = new Interval(double.Lerp(start, end, leaf.Low), double.Lerp(start, end, leaf.High));
            trace.Add(leaf.Proven ? "simple-root" : "in-doubt", leaf.Proven ? leaf.X : null, part);
        }
    }
}
