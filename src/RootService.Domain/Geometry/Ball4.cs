using System.Runtime.CompilerServices;
using RootService.Domain.Numerics;

namespace RootService.Domain.Geometry;

/// <summary>
/// Four numbers in doubles, each known to lie within its radius: a lighter <see cref="Ball"/>, for Taylor series. The radii's
/// own rounding is left to <see cref="Error"/>.
/// </summary>
internal readonly struct Ball4(Double4 centre, Double4 radius)
{
    /// <summary>Covers the rounding of a million operations on radii.</summary>
    private const double RoundUp = 1 + 1e-9;

    public Double4 Centre { get; } = centre;

    public Double4 Radius { get; } = radius;

    /// <summary>The first three lanes.</summary>
    public Vector3D Value => Vector3D.FromLanes(Centre);

    /// <summary>Bounds the error of each coordinate of <see cref="Value"/>.</summary>
    public Vector3D Error => Vector3D.FromLanes((Radius * RoundUp) + new Double4(Ball.Underflow));

    public Ball4 X => Lane(0);

    public Ball4 Y => Lane(1);

    public Ball4 Z => Lane(2);

    public Ball4 W => Lane(3);

    /// <summary>Its radius is infinite where the number may be zero.</summary>
    public Ball4 Inverse
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Double4 inverse = Double4.One / Centre;
            Double4 least = Double4.Abs(Centre) - (Radius * RoundUp);
            least = Double4.IfLess(least, default, default, least);
            return Rounded(inverse, Radius * Double4.Abs(inverse) / least);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Ball4 operator +(in Ball4 left, in Ball4 right) =>
        Rounded(left.Centre + right.Centre, left.Radius + right.Radius);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Ball4 operator -(in Ball4 left, in Ball4 right) =>
        Rounded(left.Centre - right.Centre, left.Radius + right.Radius);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Ball4 operator *(in Ball4 left, in Ball4 right) => Rounded(
        left.Centre * right.Centre,
        Double4.Fma(
            Double4.Abs(left.Centre), right.Radius, (Double4.Abs(right.Centre) + right.Radius) * left.Radius));

    /// <summary>One number in every lane.</summary>
    public static Ball4 Repeat(double centre, double radius = 0) => new(new Double4(centre), new Double4(radius));

    public static Ball4 Exactly(double x, double y, double z, double w) => new(new Double4(x, y, z, w), default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Ball4 Rounded(Double4 centre, Double4 radius) =>
        new(centre, Double4.Fma(Double4.Abs(centre), new Double4(ErrorFree.Unit), radius));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Ball4 Lane(int lane) => Repeat(Centre[lane], Radius[lane]);
}
