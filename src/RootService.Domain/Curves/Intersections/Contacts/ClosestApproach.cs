using RootService.Domain.Curves.Intersections.Cells;
using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;

namespace RootService.Domain.Curves.Intersections.Contacts;

/// <summary>Finds where the two curves of a contact come closest.</summary>
internal static class ClosestApproach
{
    private const int MostSteps = 40;

    /// <summary>A pair that is as a rule the closest of any region. <see cref="Prove"/> makes sure.</summary>
    public static NearPair Closest(Contact contact, CurvePair pair)
    {
        (CurvePosition S, CurvePosition T, double Distance) best = (default, default, double.PositiveInfinity);
        foreach (ContactRegion region in contact.Regions)
        {
            pair.Cancellation.ThrowIfCancellationRequested();
            (long s, long t, double distance) = Closest(region);
            if (distance < best.Distance)
                best = (new CurvePosition(region.First, s), new CurvePosition(region.Second, t), distance);
        }

        return NearPair.Measure(best.S, best.T, pair.Band);
    }

    /// <summary>The same for a given place of the first curve.</summary>
    public static NearPair Nearest(CurvePosition place, List<ContactRegion> merged, ContactBand band) => merged
        .Select(side => NearPair.Measure(place, new CurvePosition(side.Second, side.Second.Foot(side.T, place.Point)), band))
        .MinBy(pair => pair.Distance);

    /// <summary>Makes a pair the contact's closest, up to a tie. Either place may be fixed. False if it is not proven.</summary>
    public static bool Prove(ref NearPair best, bool fixesFirst, bool fixesSecond, Contact contact, CurvePair pair)
    {
        if (best.Distance <= ClosestPairSearch.Tie(pair.Band, 0) || (fixesFirst && fixesSecond))
            return true;
        ClosestPairSearch search = new();
        bool proven = true;
        foreach (ContactRegion region in contact.Regions)
        {
            (BezierSpan first, SpanSection s) = fixesFirst ? Only(best.S) : (region.First, region.S);
            (BezierSpan second, SpanSection t) = fixesSecond ? Only(best.T) : (region.Second, region.T);
            proven = proven && search.Improve(ref best, first, s, second, t, pair.Band, pair.Cancellation);
        }

        return proven;

        static (BezierSpan, SpanSection) Only(CurvePosition place) => (place.Piece, new SpanSection(place.At, place.At));
    }

    /// <summary>Newton's steps along the first arc, each followed by the nearest point of the second.</summary>
    private static (long S, long T, double Distance) Closest(in ContactRegion region)
    {
        (long S, long T, double Distance) best = (0, 0, double.PositiveInfinity);
        long s = region.S.Middle;
        for (int step = 0; step < MostSteps; step++)
        {
            HomogeneousPoint point = region.First.PointAt(s, out Vector3D along);
            long t = region.Second.Foot(region.T, point);
            HomogeneousPoint foot = region.Second.PointAt(t, out Vector3D other);
            Vector3D gap = point - foot;
            if (!(gap.Norm() < best.Distance))
                break;
            best = (s, t, gap.Norm());
            double move = new Krawczyk(along, other).Solve(gap).S;
            bool stopped = t == region.T.Start || t == region.T.End;
            s = stopped || !double.IsFinite(move) ? region.First.Foot(region.S, foot) : region.S.Move(s, move);
            if (s == best.S)
                break;
        }

        return best;
    }
}
