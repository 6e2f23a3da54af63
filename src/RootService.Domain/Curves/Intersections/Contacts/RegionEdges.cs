using RootService.Domain.Curves.Intersections.Cells;
using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;

namespace RootService.Domain.Curves.Intersections.Contacts;

/// <summary>A break of one curve that a contact holds, and the nearest place of the other.</summary>
/// <param name="S">The place on the first curve.</param>
/// <param name="T">The place on the second.</param>
/// <param name="SIsBreak">True if <paramref name="S"/> is a break.</param>
/// <param name="TIsBreak">True if <paramref name="T"/> is.</param>
internal readonly record struct BreakPair(CurvePosition S, CurvePosition T, bool SIsBreak, bool TIsBreak)
{
    public double Distance => (S.Point - T.Point).Norm();
}

/// <summary>What the edges of a region's cell are on the two curves.</summary>
internal static class RegionEdges
{
    public static ReadOnlySpan<Edges> Each => [Edges.SStart, Edges.SEnd, Edges.TStart, Edges.TEnd];

    /// <summary>The place that stays fixed along an edge.</summary>
    public static CurvePosition PlaceOn(this in ContactRegion region, Edges edge) =>
        new((edge & Edges.S) != 0 ? region.First : region.Second, At(region.Cell, edge));

    public static bool IsBreak(this in ContactRegion region, Edges edge) => At(region.Cell, edge) == At(region.Root, edge);

    /// <summary>The breaks that some regions reach. One break may come several times.</summary>
    public static List<BreakPair> Breaks(IEnumerable<ContactRegion> regions, CurvePair pair)
    {
        List<BreakPair> breaks = [];
        foreach (ContactRegion region in regions)
        {
            pair.Cancellation.ThrowIfCancellationRequested();
            foreach (Edges edge in Each)
            {
                if ((region.Reached & edge) != 0 && region.IsBreak(edge))
                    breaks.Add(Partner(region, edge, pair.Band));
            }
        }

        return breaks;
    }

    /// <summary>True if a region of a curve against itself is joined to a pair with s = t, at a break or not.</summary>
    public static bool HoldsDiagonal(this in ContactRegion region, CurvePath path, out bool atCut)
    {
        atCut = false;
        foreach ((Edges ofFirst, Edges ofSecond) in (ReadOnlySpan<(Edges, Edges)>)[
            (Edges.SEnd, Edges.TStart), (Edges.SStart, Edges.TEnd)])
        {
            CurvePosition s = region.PlaceOn(ofFirst), t = region.PlaceOn(ofSecond);
            if ((region.Reached & (ofFirst | ofSecond)) == 0 || path.Named(s) != path.Named(t))
                continue;
            atCut = region.IsBreak(ofFirst) && path.Cuts(s);
            return true;
        }

        return false;
    }

    /// <summary>Swaps s and t in each stretch of a curve against itself that goes on, as s, past the seam of t.</summary>
    public static void MirrorAtSeam(Contact contact, CurvePath path)
    {
        foreach (List<ContactRegion> stretch in contact.Stretches)
        {
            bool endsAtSeam = stretch.Exists(region => region.Reached.HasFlag(Edges.TEnd)
                && region.IsBreak(Edges.TEnd) && path.ArrivesAtSeam(region.PlaceOn(Edges.TEnd)));
            for (int i = 0; endsAtSeam && i < stretch.Count; i++)
                stretch[i] = stretch[i].Mirrored;
        }
    }

    private static long NearerEnd(BezierSpan piece, SpanSection section, in HomogeneousPoint point) =>
        (piece.PointAt(section.Start) - point).Norm() <= (piece.PointAt(section.End) - point).Norm()
            ? section.Start
            : section.End;

    private static long At(in Cell cell, Edges edge) => edge switch
    {
        Edges.SStart => cell.S.Start,
        Edges.SEnd => cell.S.End,
        Edges.TStart => cell.T.Start,
        _ => cell.T.End,
    };

    /// <summary>The partner is a break of the other curve if the region reaches one that is close enough.</summary>
    private static BreakPair Partner(in ContactRegion region, Edges edge, in ContactBand band)
    {
        bool ofFirst = (edge & Edges.S) != 0;
        CurvePosition place = region.PlaceOn(edge);
        HomogeneousPoint point = place.Point;
        CurvePosition? partner = null;
        double least = band.Join;
        foreach (Edges other in ofFirst ? Each[2..] : Each[..2])
        {
            if ((region.Reached & other) == 0 || !region.IsBreak(other))
                continue;
            double distance = (region.PlaceOn(other).Point - point).Norm();
            if (distance <= least)
                (partner, least) = (region.PlaceOn(other), distance);
        }

        BezierSpan piece = ofFirst ? region.Second : region.First;
        SpanSection section = ofFirst ? region.T : region.S;
        CurvePosition nearest = partner
            ?? new CurvePosition(piece, region.IsProvenOverlap ? NearerEnd(piece, section, point) : piece.Foot(section, point));
        return ofFirst
            ? new BreakPair(place, nearest, SIsBreak: true, partner is not null)
            : new BreakPair(nearest, place, partner is not null, TIsBreak: true);
    }
}
