using System.Runtime.CompilerServices;
using RootService.Domain.Numerics;

namespace RootService.Domain.Geometry;

/// <summary>A point or a direction in space. In two dimensions <paramref name="Z"/> is zero.</summary>
internal readonly record struct Vector3D(double X, double Y, double Z)
{
    /// <summary>Coordinate 0, 1 or 2.</summary>
    public double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    /// <summary>Without overflow or underflow on the way.</summary>
    public double Length => double.Hypot(double.Hypot(X, Y), Z);

    /// <summary>The largest size of a coordinate.</summary>
    public double Largest => double.MaxNative(Math.Abs(X), double.MaxNative(Math.Abs(Y), Math.Abs(Z)));

    public bool IsFinite => double.IsFinite(X) && double.IsFinite(Y) && double.IsFinite(Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator +(Vector3D left, Vector3D right) => new(left.X + right.X, left.Y + right.Y, left.Z + right.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator -(Vector3D left, Vector3D right) => new(left.X - right.X, left.Y - right.Y, left.Z - right.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator *(double factor, Vector3D value) => new(factor * value.X, factor * value.Y, factor * value.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator -(Vector3D value) => new(-value.X, -value.Y, -value.Z);

    /// <summary>Axis by axis; unspecified for a NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D Min(Vector3D left, Vector3D right) =>
        new(double.MinNative(left.X, right.X), double.MinNative(left.Y, right.Y), double.MinNative(left.Z, right.Z));

    /// <summary>Axis by axis; unspecified for a NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D Max(Vector3D left, Vector3D right) =>
        new(double.MaxNative(left.X, right.X), double.MaxNative(left.Y, right.Y), double.MaxNative(left.Z, right.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D Abs(Vector3D value) => new(Math.Abs(value.X), Math.Abs(value.Y), Math.Abs(value.Z));

    /// <summary>The first three of four lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D FromLanes(Double4 lanes) => new(lanes.X, lanes.Y, lanes.Z);

    /// <summary>The coordinates in three lanes, and <paramref name="fourth"/> in the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Double4 ToLanes(double fourth = 0) => new(X, Y, Z, fourth);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(in Vector3D other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3D Cross(in Vector3D other) =>
        new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));

    /// <summary>A quicker <see cref="Length"/>, for coordinates whose squares neither overflow nor matter if lost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Norm() => Math.Sqrt(Dot(this));

    /// <summary>The <see cref="Norm"/> of the part across the first axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NormOfYz() => Math.Sqrt((Y * Y) + (Z * Z));

    /// <summary>The vector at <see cref="Norm"/> 1; zero if it is too short to have a direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3D Unit() => Norm() is > 1e-140 and var norm ? 1 / norm * this : default;

    /// <summary>This vector times 2^<paramref name="exponent"/>.</summary>
    public Vector3D Scaled(int exponent) => new(Math.ScaleB(X, exponent), Math.ScaleB(Y, exponent), Math.ScaleB(Z, exponent));
}

/// <summary>A <see cref="Vector3D"/> with error bounds, or exact.</summary>
internal readonly record struct Vector3D<T>(T X, T Y, T Z)
    where T : struct, IScalar<T>
{
    public Vector3D(Vector3D value)
        : this(T.From(value.X), T.From(value.Y), T.From(value.Z))
    {
    }

    public static Vector3D<T> operator -(Vector3D<T> left, Vector3D<T> right) =>
        new(left.X - right.X, left.Y - right.Y, left.Z - right.Z);

    public T Dot(Vector3D<T> other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);
}
