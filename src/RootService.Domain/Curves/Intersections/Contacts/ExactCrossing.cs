using RootService.Domain.Curves.Intersections.Cells;
using RootService.Domain.Curves.Intersections.Crossings;
using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;

namespace RootService.Domain.Curves.Intersections.Contacts;

/// <summary>The exact crossing in a plane contact of multiplicity 1. The starts are guesses; the result is proven.</summary>
internal static class ExactCrossing
{
    /// <summary>Null if none is proven.</summary>
    public static NearPair? Find(Contact contact, List<ContactRegion> merged, CurvePair pair)
    {
        foreach ((CurvePosition first, CurvePosition second) in Starts(contact, merged, pair))
        {
            if (CrossingProof.Polish(first, second, pair.Band) is not var (s, t, point))
                continue;
            var place = new NearPair(first with { At = s }, second with { At = t }, point, 0);
            if (merged.Exists(side => Holds(side.First, side.S, place.S) && Holds(side.Second, side.T, place.T)))
                return place;
        }

        return null;
    }

    private static bool Holds(BezierSpan piece, SpanSection section, CurvePosition place) =>
        piece.Span == place.Piece.Span && section.Clamp(place.At) == place.At;

    private static IEnumerable<(CurvePosition, CurvePosition)> Starts(Contact contact, List<ContactRegion> merged, CurvePair pair)
    {
        NearPair closest = ClosestApproach.Closest(contact, pair);
        yield return (closest.S, closest.T);
        foreach (ContactRegion side in merged)
        {
            pair.Cancellation.ThrowIfCancellationRequested();
            yield return (new(side.First, side.S.Middle), new(side.Second, side.T.Middle));
            yield return ChangeOfSide(side);
        }
    }

    /// <summary>Bisection, for a gap that flattens within the contact and so sends Newton's steps out of it.</summary>
    private static (CurvePosition, CurvePosition) ChangeOfSide(in ContactRegion side)
    {
        SpanSection bracket = side.S;
        bool startsOnLeft = Sight(side, bracket.Start).IsOnLeft;
        while (bracket.Length > 1)
            bracket = Sight(side, bracket.Middle).IsOnLeft == startsOnLeft ? bracket.Right : bracket.Left;
        return (new(side.First, bracket.Start), new(side.Second, Sight(side, bracket.Start).Foot));
    }

    private static (long Foot, bool IsOnLeft) Sight(in ContactRegion side, long s)
    {
        HomogeneousPoint point = side.First.PointAt(s);
        long foot = side.Second.Foot(side.T, point);
        Vector3D gap = point - side.Second.PointAt(foot, out Vector3D along);
        return (foot, along.Cross(gap).Z > 0);
    }
}
