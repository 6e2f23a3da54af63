using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;

namespace RootService.Domain.Curves.Intersections.Cells;

/// <summary>A place on each curve, with the first's point and the distance at the parameters that they stand for.</summary>
internal readonly record struct NearPair(CurvePosition S, CurvePosition T, Vector3D Point, double Distance)
{
    private const double MostShare = 2 * SpanSection.Step;

    /// <summary>Heavy weights can carry a curve far within one position, so each slides by that much towards the other.</summary>
    public static NearPair Measure(CurvePosition s, CurvePosition t, in ContactBand band)
    {
        double room = band.Rho / 4;
        HomogeneousPoint point = s.Piece.PointAt(s.At, out Vector3D along);
        Vector3D gap = point - t.Piece.PointAt(t.At, out Vector3D other);
        double? first = SlideError(s, along, room), second = SlideError(t, other, room);
        (double sShare, double tShare) = first is null || second is null ? default : new Krawczyk(along, other).Solve(gap);
        if (!(Math.Abs(sShare) <= MostShare && Math.Abs(tShare) <= MostShare) || second is null)
            sShare = first is null ? 0 : Foot(-1 * gap, along);
        gap += sShare * along;
        tShare = second is null ? 0 : Foot(gap, other);
        double distance = (gap - (tShare * other)).Norm() + (first ?? 0) + (second ?? 0);
        return new NearPair(s, t, point.Rounded + (sShare * along), distance);
    }

    /// <summary>How far a slide along the tangent strays from the curve at most; null if the place is not to slide.</summary>
    private static double? SlideError(CurvePosition place, in Vector3D velocity, double room)
    {
        bool matters = MostShare * velocity.Norm() > room / 8 && place.At is not (0 or SpanSection.One);
        return matters && MostShare * place.DerivativeRadius(velocity, MostShare) is var error && error <= room ? error : null;
    }

    private static double Foot(in Vector3D target, in Vector3D velocity) =>
        target.Dot(velocity) / velocity.Dot(velocity) is var share && Math.Abs(share) <= MostShare ? share : 0;
}
