using System.Runtime.CompilerServices;
using RootService.Domain.Curves.Intersections.Cells;
using RootService.Domain.Curves.Intersections.Contacts;
using RootService.Domain.Curves.Intersections.Crossings;
using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;

namespace RootService.Domain.Curves.Intersections;

/// <summary>
/// Finds the contacts of two curves, or of one with itself. Their trees of boxes give the pairs of pieces; each pair goes the
/// quick way or else the general one, whose regions are joined at the end.
/// </summary>
internal sealed class PairSearch(ContactList contacts)
{
    /// <summary>Coordinates in this range need no scaling: no product that matters overflows or underflows.</summary>
    private const double LeastPlain = 1e-18, MostPlain = 1e18;

    /// <summary>A tolerance this many times the largest coordinate is as good as any larger one.</summary>
    private const double MostTolerance = 1e9;

    private readonly CrossingSearch crossings = new();
    private readonly ContactReport report = new(contacts);
    private CellSearch? cells;
    private ClosestPairSearch? passes;
    private ContactBand band;
    private bool isPlain;

    /// <summary>True if curves may pass each other by more than a tie, so that their closest approach needs a proof.</summary>
    private bool mayPass;

    /// <summary>Adds the contacts to the list. A curve against itself has the same index twice.</summary>
    public void Search(
        PieceTable first, PieceTable second, (int First, int Second) indices, double tolerance, CancellationToken cancellation)
    {
        double largest = double.MaxNative(first.Curve.Largest, second.Curve.Largest);
        largest = largest == 0 ? 1 : largest;
        int exponent = largest is > LeastPlain and < MostPlain ? 0 : Math.ILogB(largest);
        band = ContactBand.For(largest, tolerance);

        // ρ covers the rounding of two trimmed boxes.
        double margin = ((band.Search + band.Rho) * (1 + 1e-9)) + (8 * double.Epsilon);
        isPlain = exponent == 0;
        if (!isPlain)
        {
            (first, second) = (first.Scaled(exponent), second.Scaled(exponent));
            (largest, tolerance) = (Math.ScaleB(largest, -exponent), Math.ScaleB(tolerance, -exponent));
        }

        band = ContactBand.For(largest, double.MinNative(tolerance, MostTolerance * largest));
        mayPass = first.Curve.Dimension == 3 && tolerance > 0;
        crossings.Reset(band, first.Curve.Dimension == 2);
        report.Reset(indices.First, indices.Second, exponent);
        bool self = indices.First == indices.Second;
        var pieces = new NearPieces(this, first, second, self, cancellation);
        ClosePairs.Visit(first.Tree, second.Tree, self, margin, ref pieces, cancellation);
        if (pieces.Hard is not { } hard)
            return;
        foreach (Contact contact in RegionJoiner.Join(hard.Regions, hard.Pair))
            report.Add(contact, hard.Pair);
    }

    /// <summary>A test on the curves' own control points, which spares most pieces their conversion.</summary>
    private bool LieApart(ReadOnlySpan<Vector3D> one, ReadOnlySpan<Vector3D> other) =>
        isPlain && (FatLine.Excludes(one, other, band.Join + band.Rho) || FatLine.Excludes(other, one, band.Join + band.Rho));

    private bool SettleQuickly(BezierSpan one, BezierSpan other, bool along, CancellationToken cancellation) =>
        (along ? crossings.Along(one, other) : crossings.Apart(one, other)) && Report(one, other, cancellation);

    /// <summary>Reports the crossings that the quick way has found, or none if the place of one is in doubt.</summary>
    private bool Report(BezierSpan one, BezierSpan other, CancellationToken cancellation)
    {
        foreach (ref Crossing crossing in mayPass ? crossings.Found.Items : [])
        {
            var place = NearPair.Measure(new CurvePosition(one, crossing.S), new CurvePosition(other, crossing.T), band);
            passes ??= new ClosestPairSearch();
            bool isLeast = passes.Improve(ref place, one, crossing.SAround, other, crossing.TAround, band, cancellation);
            if (!isLeast || place.Distance > band.Far)
                return false;
            crossing = crossing with { S = place.S.At, T = place.T.At, Point = place.Point, Distance = place.Distance };
        }

        foreach (ref Crossing crossing in crossings.Found.Items)
            report.Add(one, other, crossing);
        return true;
    }

    private void SearchGenerally(HardPairs hard, BezierSpan one, BezierSpan other)
    {
        int before = hard.Regions.Count;
        AddRegions(hard, one, other);
        if (!hard.Budget.TrySpend(hard.Regions.Count - before))
        {
            int most = WorkBudget.ResultSteps;
            throw InvalidInputException.For(
                $"points", $"Found over {most} pairs of arcs in contact with one curve; expected fewer, or less tolerance.");
        }
    }

    private void AddRegions(HardPairs hard, BezierSpan one, BezierSpan other)
    {
        CurvePair pair = hard.Pair;
        SpanSection[] ofFirst = pair.First.Parts(one, hard.Scratch), ofSecond = pair.Second.Parts(other, hard.Scratch);
        bool same = pair.IsSelf && one.Span == other.Span;
        if (!same && ofFirst.Length + ofSecond.Length == 2 && OverlapProof.Find(one, other, band) is { } overlap
            && crossings.Beside(one, other, overlap) && Report(one, other, pair.Cancellation))
        {
            hard.Regions.Add(Along(one, other, overlap));
            return;
        }

        cells ??= new CellSearch();
        foreach (SpanSection s in ofFirst)
        {
            foreach (SpanSection t in ofSecond)
            {
                if (!same || s.Start <= t.Start)
                    cells.Search(one, other, new Cell(s, t, Edges.All), same, band, hard.Regions, pair.Cancellation);
            }
        }
    }

    /// <summary>The region of an overlap. It reaches each end of a piece that is close to the other's end of it.</summary>
    private ContactRegion Along(BezierSpan one, BezierSpan other, in OverlapProof overlap)
    {
        Edges reached = Reached(Edges.SStart, new(one, 0), new(other, overlap.TStart))
            | Reached(Edges.SEnd, new(one, SpanSection.One), new(other, overlap.TEnd))
            | Reached(Edges.TStart, new(other, 0), new(one, overlap.Reversed ? overlap.S.End : overlap.S.Start))
            | Reached(Edges.TEnd, new(other, SpanSection.One), new(one, overlap.Reversed ? overlap.S.Start : overlap.S.End));
        var whole = new Cell(SpanSection.Whole, SpanSection.Whole, Edges.All);
        return new ContactRegion(one, other, whole, whole, overlap.S, overlap.T, reached, MayBeNear: true)
        {
            IsProvenOverlap = true,
        };
    }

    private Edges Reached(Edges edge, CurvePosition end, CurvePosition partner) =>
        (end.Point - partner.Point).Norm() <= band.Join ? edge : 0;

    /// <summary>Reports the simple crossings of each pair of pieces, and hands the other pairs to the general way.</summary>
    private struct NearPieces(PairSearch search, PieceTable first, PieceTable second, bool self, CancellationToken cancellation)
        : IPairVisitor
    {
        /// <summary>Null if the general way was not needed.</summary>
        public HardPairs? Hard { get; private set; }

        [MethodImpl(MethodImplOptions.NoInlining)]
        public void Visit(int firstLeaf, int secondLeaf)
        {
            if (search.LieApart(first.PointsOf(firstLeaf), second.PointsOf(secondLeaf)))
                return;
            BezierSpan one = first.Get(firstLeaf, cancellation), other = second.Get(secondLeaf, cancellation);

            // A piece and itself, or a piece and the next if they share their point exactly.
            bool along = self && (firstLeaf == secondLeaf || (firstLeaf + 1 == secondLeaf && first.IsContinuousAfter(firstLeaf)));
            if (!search.SettleQuickly(one, other, along, cancellation))
                search.SearchGenerally(Hard ??= new HardPairs(first, second, self, search.band, cancellation), one, other);
        }
    }

    /// <summary>What only the general way needs.</summary>
    private sealed class HardPairs
    {
        /// <summary>Is charged for each region.</summary>
        public WorkBudget Budget = WorkBudget.ForResults;

        public HardPairs(PieceTable first, PieceTable second, bool self, in ContactBand band, CancellationToken cancellation)
        {
            var path = new CurvePath(first, band, cancellation);
            CurvePath other = self ? path : new CurvePath(second, band, cancellation);
            Pair = new CurvePair(path, other, band, first.Curve.Dimension == 2, cancellation);
        }

        public CurvePair Pair { get; }

        public List<ContactRegion> Regions { get; } = [];

        public LocalArc Scratch { get; } = new();
    }
}
