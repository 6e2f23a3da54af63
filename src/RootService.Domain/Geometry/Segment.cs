using System.Runtime.CompilerServices;

namespace RootService.Domain.Geometry;

/// <summary>A line segment as seen from the origin, in coordinates that suit <see cref="Vector3D.Norm"/>.</summary>
internal static class Segment
{
    /// <summary>The share of the way from <paramref name="start"/> to <paramref name="end"/> that is nearest to zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double NearestShare(in Vector3D start, in Vector3D end)
    {
        Vector3D chord = end - start;
        double towards = -start.Dot(chord), whole = chord.Dot(chord);
        return towards <= 0 ? 0 : towards >= whole ? 1 : towards / whole;
    }

    /// <summary>The distance from zero to a segment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double DistanceTo(in Vector3D start, in Vector3D end) =>
        (start + (NearestShare(start, end) * (end - start))).Norm();
}
