using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;

namespace RootService.Domain.Curves.Intersections.Cells;

/// <summary>
/// Proves that two arcs come no closer than a given pair, or finds a closer one. The cell with the lowest bound on its distance
/// is halved, until that bound is high enough.
/// </summary>
internal sealed class ClosestPairSearch
{
    /// <summary>Chords at a smaller sine run side by side, where only a strip gives a good bound.</summary>
    private const double SideBySide = 0.1;

    private readonly LocalArc a = new(), b = new();
    private readonly PriorityQueue<(SpanSection S, SpanSection T, bool HalvesFirst), double> pending = new();
    private StripLeaf? strip;
    private ContactBand band;

    /// <summary>Distances that differ by no more than this are tied.</summary>
    public static double Tie(in ContactBand band, double distance) => (2 * band.Rho) + (distance / (1L << 44));

    /// <summary>True if <paramref name="best"/> is in the end as close as any pair of the two sections, up to a tie.</summary>
    public bool Improve(
        ref NearPair best, BezierSpan first, SpanSection s, BezierSpan second, SpanSection t, in ContactBand forPair,
        CancellationToken cancellation)
    {
        band = forPair;
        pending.Clear();
        Examine(ref best, first, s, second, t);
        WorkBudget budget = WorkBudget.ForProof;
        while (pending.TryDequeue(out (SpanSection S, SpanSection T, bool HalvesFirst) cell, out double bound)
            && !IsBeaten(bound, best) && budget.TrySpend(2))
        {
            cancellation.ThrowIfCancellationRequested();
            Examine(ref best, first, cell.HalvesFirst ? cell.S.Left : cell.S, second, cell.HalvesFirst ? cell.T : cell.T.Left);
            Examine(ref best, first, cell.HalvesFirst ? cell.S.Right : cell.S, second, cell.HalvesFirst ? cell.T : cell.T.Right);
        }

        a.Release();
        b.Release();
        return !budget.IsSpent;
    }

    private bool IsBeaten(double bound, in NearPair best) => bound >= best.Distance - Tie(band, best.Distance);

    /// <summary>Bounds a cell's distance by its hulls, in the direction between its chords, and tries one of its pairs.</summary>
    private void Examine(ref NearPair best, BezierSpan first, SpanSection s, BezierSpan second, SpanSection t)
    {
        a.Load(first, s);
        b.Load(second, t);
        a.MeasureFrom(a.Control[0], band);
        b.MeasureFrom(a.Control[0], band);
        (double share, Vector3D across) = BetweenChords();
        double bound = Math.Max(-a.Furthest(-1 * across) - b.Furthest(across) - a.Error - b.Error, 0);
        if (IsBeaten(bound, best))
            return;

        a.Align(across);
        b.Align(across);
        if (s.Length > 0 && t.Length > 0 && a.Frame.Along.Cross(b.Frame.Along).Norm() < SideBySide)
            bound = Math.Max(bound, (strip ??= new StripLeaf()).LeastDistance(a, b, best.Distance));

        // A pair that is all but tied would replace the caller's last bits by worse ones.
        var place = new CurvePosition(first, s.Move(s.Start, share * s.Length * SpanSection.Step));
        var pair = NearPair.Measure(place, new CurvePosition(second, second.Foot(t, place.Point)), band);
        best = pair.Distance < best.Distance - (Tie(band, best.Distance) / 4) ? pair : best;
        pending.Enqueue((s, t, t.Length < 2 || (s.Length > 1 && a.Size >= b.Size)), bound);
    }

    /// <summary>The first chord's share that is nearest to the second, and the direction to it. Any is sound.</summary>
    private (double Share, Vector3D Across) BetweenChords()
    {
        Vector3D along = a.End - a.Start, other = b.End - b.Start, axis = other.Unit();
        double share = Segment.NearestShare((a.Start - b.Start).Cross(axis), (a.End - b.Start).Cross(axis));
        Vector3D onFirst = a.Start + (share * along);
        Vector3D onSecond = b.Start + (Segment.NearestShare(b.Start - onFirst, b.End - onFirst) * other);
        share = Segment.NearestShare(a.Start - onSecond, a.End - onSecond);
        return (share, (a.Start + (share * along) - onSecond).Unit());
    }
}
