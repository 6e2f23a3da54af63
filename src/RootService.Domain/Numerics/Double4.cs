using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RootService.Domain.Numerics;

/// <summary>
/// Four doubles in one register: as a rule a point's x, y and z, and its weight. A comparison gives a bit for each lane, with
/// X as the lowest.
/// </summary>
[method: MethodImpl(Inline)]
internal readonly struct Double4(Vector256<double> lanes)
{
    /// <summary>The bits of X, Y and Z in a comparison.</summary>
    public const uint Xyz = 7;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>For kernels that move values between lanes.</summary>
    public readonly Vector256<double> Lanes = lanes;

    /// <summary>One number in every lane.</summary>
    [MethodImpl(Inline)]
    public Double4(double value)
        : this(Vector256.Create(value))
    {
    }

    [MethodImpl(Inline)]
    public Double4(double x, double y, double z, double w)
        : this(Vector256.Create(x, y, z, w))
    {
    }

    public static Double4 One { [MethodImpl(Inline)] get => new(Vector256<double>.One); }

    public double X { [MethodImpl(Inline)] get => Lanes[0]; }

    public double Y { [MethodImpl(Inline)] get => Lanes[1]; }

    public double Z { [MethodImpl(Inline)] get => Lanes[2]; }

    public double W { [MethodImpl(Inline)] get => Lanes[3]; }

    /// <summary>W in every lane.</summary>
    public Double4 Last { [MethodImpl(Inline)] get => new(Vector256.Shuffle(Lanes, Vector256.Create(3L))); }

    /// <summary>X + Y + Z.</summary>
    public double SumOfThree { [MethodImpl(Inline)] get => Lanes[0] + Lanes[1] + Lanes[2]; }

    public double this[int lane] { [MethodImpl(Inline)] get => Lanes[lane]; }

    [MethodImpl(Inline)]
    public static Double4 operator +(Double4 left, Double4 right) => new(left.Lanes + right.Lanes);

    [MethodImpl(Inline)]
    public static Double4 operator -(Double4 left, Double4 right) => new(left.Lanes - right.Lanes);

    [MethodImpl(Inline)]
    public static Double4 operator -(Double4 value) => new(-value.Lanes);

    [MethodImpl(Inline)]
    public static Double4 operator *(Double4 left, Double4 right) => new(left.Lanes * right.Lanes);

    [MethodImpl(Inline)]
    public static Double4 operator *(Double4 left, double right) => new(left.Lanes * right);

    [MethodImpl(Inline)]
    public static Double4 operator *(double left, Double4 right) => new(left * right.Lanes);

    [MethodImpl(Inline)]
    public static Double4 operator /(Double4 left, Double4 right) => new(left.Lanes / right.Lanes);

    [MethodImpl(Inline)]
    public static Double4 operator /(Double4 left, double right) => new(left.Lanes / right);

    [MethodImpl(Inline)]
    public static uint operator >(Double4 left, Double4 right) =>
        Vector256.GreaterThan(left.Lanes, right.Lanes).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static uint operator <(Double4 left, Double4 right) => right > left;

    [MethodImpl(Inline)]
    public static uint EqualLanes(Double4 left, Double4 right) =>
        Vector256.Equals(left.Lanes, right.Lanes).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static Double4 Abs(Double4 value) => new(Vector256.Abs(value.Lanes));

    /// <summary>Unspecified for a NaN.</summary>
    [MethodImpl(Inline)]
    public static Double4 Max(Double4 left, Double4 right) => new(Vector256.MaxNative(left.Lanes, right.Lanes));

    /// <summary>a·b + c, rounded once.</summary>
    [MethodImpl(Inline)]
    public static Double4 Fma(Double4 a, Double4 b, Double4 c) => new(Vector256.FusedMultiplyAdd(a.Lanes, b.Lanes, c.Lanes));

    /// <summary>In each lane, left &lt; right ? then : otherwise.</summary>
    [MethodImpl(Inline)]
    public static Double4 IfLess(Double4 left, Double4 right, Double4 then, Double4 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.LessThan(left.Lanes, right.Lanes), then.Lanes, otherwise.Lanes));

    [MethodImpl(Inline)]
    public Double4 WithX(double x) => new(Lanes.WithElement(0, x));

    [MethodImpl(Inline)]
    public Double4 WithW(double w) => new(Lanes.WithElement(3, w));
}
