using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;

namespace RootService.Domain.Curves.Intersections.Cells;

/// <summary>
/// Settles two arcs that are all but straight. The distance between two segments is convex in their parameters, so they have
/// one contact at most. Any two arcs get this flat when they are short enough.
/// </summary>
internal static class FlatLeaf
{
    /// <summary>Null if the cell holds no sought pair.</summary>
    /// <param name="arcs">The cell's arcs. They are loaded anew.</param>
    /// <param name="cell">The cell.</param>
    /// <param name="kept">A box in it that holds its sought pairs.</param>
    /// <param name="flatness">The sum of the arcs' flatnesses.</param>
    /// <param name="band">The band.</param>
    public static LeafResult? Settle(
        ArcPair arcs, in Cell cell, (SpanSection S, SpanSection T) kept, double flatness, in ContactBand band)
    {
        (LocalArc a, LocalArc b) = (arcs.A, arcs.B);
        double sStart = Segment.DistanceTo(b.Start - a.Start, b.End - a.Start);
        double sEnd = Segment.DistanceTo(b.Start - a.End, b.End - a.End);
        double tStart = Segment.DistanceTo(a.Start - b.Start, a.End - b.Start);
        double tEnd = Segment.DistanceTo(a.Start - b.End, a.End - b.End);
        double least = Math.Min(Math.Min(Math.Min(sStart, sEnd), Math.Min(tStart, tEnd)), DistanceInside(a, b));
        double limit = band.Search + flatness;
        if (least > limit || !arcs.Tighten(ref kept.S, ref kept.T))
            return null;
        Edges reached = (sStart <= limit ? Edges.SStart : 0) | (sEnd <= limit ? Edges.SEnd : 0)
            | (tStart <= limit ? Edges.TStart : 0) | (tEnd <= limit ? Edges.TEnd : 0);
        return new LeafResult(kept.S, kept.T, reached & cell.Touched(kept.S, kept.T), least <= band.Near + flatness);
    }

    /// <summary>The distance to the second chord from the point of the first that is nearest to the second's line.</summary>
    private static double DistanceInside(LocalArc a, LocalArc b)
    {
        Vector3D start = a.Foreign[0] - b.Own[0], end = a.Foreign[^1] - b.Own[0];
        Vector3D nearest = start + (Segment.NearestShare(start with { X = 0 }, end with { X = 0 }) * (end - start));
        return (nearest with { X = nearest.X - Math.Clamp(nearest.X, 0, Math.Abs(b.Own[^1].X - b.Own[0].X)) }).Norm();
    }
}
