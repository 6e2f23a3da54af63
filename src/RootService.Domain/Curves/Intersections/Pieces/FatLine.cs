using System.Runtime.CompilerServices;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Intersections.Pieces;

/// <summary>The strip about a control polygon's chord that holds the polygon.</summary>
internal static class FatLine
{
    /// <summary>
    /// True if, seen along the z axis, the other points lie beyond the strip. The margin must cover ρ of rounding.
    /// </summary>
    public static bool Excludes(ReadOnlySpan<Vector3D> polygon, ReadOnlySpan<Vector3D> others, double margin)
    {
        Vector3D chord = polygon[^1] - polygon[0];
        (double low, double high) = Across(polygon, polygon[0], chord);
        (double otherLow, double otherHigh) = Across(others, polygon[0], chord);
        double room = (margin * (Math.Abs(chord.X) + Math.Abs(chord.Y))) + Ball.Underflow;
        return double.MaxNative(otherLow - high, low - otherHigh) > room;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Low, double High) Across(ReadOnlySpan<Vector3D> points, in Vector3D origin, in Vector3D chord)
    {
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        foreach (ref readonly Vector3D point in points)
        {
            double across = (chord.X * (point.Y - origin.Y)) - (chord.Y * (point.X - origin.X));
            (low, high) = (double.MinNative(low, across), double.MaxNative(high, across));
        }

        return (low, high);
    }
}
