using System.Runtime.CompilerServices;
using RootService.Domain.Numerics;

namespace RootService.Domain.Geometry;

/// <summary>A point as (wx, wy, wz, w) in double-doubles, with a positive weight w.</summary>
internal readonly record struct HomogeneousPoint(DoubleDouble4 Coordinates)
{
    public double Weight
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Coordinates.High.W;
    }

    /// <summary>The Euclidean point, within three roundings.</summary>
    public Vector3D Rounded
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector3D.FromLanes(Coordinates.High / Weight);
    }

    /// <summary>The Euclidean difference, within 5u of itself and 32u² of the largest coordinate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator -(in HomogeneousPoint left, in HomogeneousPoint right)
    {
        DoubleDouble4 ofLeft = left.Coordinates.Last, ofRight = right.Coordinates.Last;
        Double4 difference = DoubleDouble4.Mix(left.Coordinates, ofRight, right.Coordinates, -ofLeft).High;
        return Vector3D.FromLanes(difference / (ofLeft.High * ofRight.High));
    }

    public static HomogeneousPoint From(in Vector3D point) => new(new DoubleDouble4(point.ToLanes(1), default));

    /// <summary>This point less an origin, with the product of their weights as its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public HomogeneousPoint MeasuredFrom(in HomogeneousPoint origin)
    {
        (Double4 high, Double4 low) = origin.Coordinates;
        return new(DoubleDouble4.Mix(Coordinates, origin.Coordinates.Last, new(high.WithW(0), low.WithW(0)), -Coordinates.Last));
    }
}
