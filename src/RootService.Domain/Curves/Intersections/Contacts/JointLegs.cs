using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Geometry;

namespace RootService.Domain.Curves.Intersections.Contacts;

/// <summary>What a curve does at a break.</summary>
internal enum Joint
{
    Smooth,
    Corner,

    /// <summary>It turns back on itself.</summary>
    Turn,

    End,
}

/// <summary>
/// The direction in which a curve leaves a point is its <em>leg</em>: the vector to the first control point that is not
/// close by. Unlike the derivative, it means something where the curve has no speed.
/// </summary>
internal static class JointLegs
{
    /// <summary>Zero if all these control points are close to the origin.</summary>
    public static Vector3D Of(
        ReadOnlySpan<HomogeneousPoint> control, in HomogeneousPoint origin, bool forwards, in ContactBand band)
    {
        for (int i = 1; i < control.Length; i++)
        {
            Vector3D leg = control[forwards ? i : control.Length - 1 - i] - origin;
            if (leg.Norm() > band.MinLength)
                return leg;
        }

        return default;
    }

    /// <summary>Compares the two legs of a point: they are in line if the shorter ends close to the longer's line.</summary>
    public static Joint Classify(in Vector3D back, in Vector3D ahead, in ContactBand band)
    {
        if (back.Cross(ahead).Norm() > 2 * band.Epsilon * Math.Max(back.Norm(), ahead.Norm()))
            return Joint.Corner;
        return back.Dot(ahead) > 0 ? Joint.Turn : Joint.Smooth;
    }
}
