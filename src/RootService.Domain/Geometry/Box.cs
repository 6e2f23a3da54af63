using System.Runtime.CompilerServices;

namespace RootService.Domain.Geometry;

/// <summary>A box with sides along the axes.</summary>
internal readonly record struct Box(Vector3D Min, Vector3D Max)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Box Around(ReadOnlySpan<Vector3D> points)
    {
        Vector3D min = points[0], max = min;
        foreach (Vector3D point in points)
        {
            min = Vector3D.Min(min, point);
            max = Vector3D.Max(max, point);
        }

        return new Box(min, max);
    }

    /// <summary>The largest size of each coordinate.</summary>
    public Vector3D Sizes => Vector3D.Max(Vector3D.Abs(Min), Vector3D.Abs(Max));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Box Union(in Box other) => new(Vector3D.Min(Min, other.Min), Vector3D.Max(Max, other.Max));

    /// <summary>The widest gap between two boxes along an axis, rounded once. It is not positive if they meet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Separation(in Box other)
    {
        double x = double.MaxNative(Min.X - other.Max.X, other.Min.X - Max.X);
        double y = double.MaxNative(Min.Y - other.Max.Y, other.Min.Y - Max.Y);
        double z = double.MaxNative(Min.Z - other.Max.Z, other.Min.Z - Max.Z);
        return double.MaxNative(double.MaxNative(x, y), z);
    }

    /// <summary>How far <paramref name="point"/> lies outside along each axis, each rounded once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3D GapTo(in Vector3D point) => Vector3D.Max(Vector3D.Max(Min - point, point - Max), default);
}
