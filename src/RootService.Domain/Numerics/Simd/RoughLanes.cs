using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RootService.Domain.Numerics.Simd;

/// <summary>
/// A vector of doubles, each with a bound on its error (docs/internals/proofs.md). The bounds are themselves rounded to nearest,
/// so they hold once multiplied by <see cref="RoundUp"/>. After an overflow, a value or its radius is not finite.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct RoughLanes(Vector<double> value, Vector<double> radius) : IBandArithmetic<RoughLanes>
{
    /// <summary>Covers the rounding of a radius over a hundred million operations.</summary>
    public const double RoundUp = 1 + (1.0 / (1 << 20));

    /// <summary>The smallest normal double. It covers underflow, and keeps radii out of the slow subnormal range.</summary>
    public const double Underflow = 2.2250738585072014e-308;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public readonly Vector<double> Value = value;
    public readonly Vector<double> Radius = radius;

    [MethodImpl(Inline)]
    public static RoughLanes operator +(RoughLanes left, RoughLanes right)
    {
        Vector<double> sum = left.Value + right.Value;
        return new(sum, AddShare(sum, ErrorFree.Unit, left.Radius + right.Radius));
    }

    [MethodImpl(Inline)]
    public static RoughLanes operator -(RoughLanes left, RoughLanes right)
    {
        Vector<double> difference = left.Value - right.Value;
        return new(difference, AddShare(difference, ErrorFree.Unit, left.Radius + right.Radius));
    }

    [MethodImpl(Inline)]
    public static RoughLanes operator -(RoughLanes value) => new(-value.Value, value.Radius);

    [MethodImpl(Inline)]
    public static RoughLanes operator *(RoughLanes left, RoughLanes right)
    {
        Vector<double> product = left.Value * right.Value;
        return new(product, AddShare(product, ErrorFree.Unit, ProductSpread(left, right)));
    }

    [MethodImpl(Inline)]
    public static RoughLanes operator /(RoughLanes left, RoughLanes right)
    {
        Vector<double> inverse = Vector<double>.One / right.Value, quotient = left.Value * inverse;
        return new(quotient, AddShare(quotient, 8 * ErrorFree.Unit, QuotientSpread(left.Radius, right, quotient, inverse)));
    }

    [MethodImpl(Inline)]
    public static RoughLanes From(double value) => new(new Vector<double>(value), default);

    public static RoughLanes From(Rational value)
    {
        Ball ball = Ball.From(value);
        return new(new Vector<double>(ball.High), new Vector<double>(Math.Abs(ball.Low) + ball.Radius));
    }

    [MethodImpl(Inline)]
    public static RoughLanes Read(ReadOnlySpan<double> values, int index) => new(
        index >= 0 && index <= values.Length - Vector<double>.Count
            ? Vector.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)index)
            : ReadNearEnd(values, index),
        default);

    [MethodImpl(Inline)]
    public static RoughLanes Difference(RoughLanes left, RoughLanes right)
    {
        Vector<double> difference = left.Value - right.Value;
        return new(difference, Vector.Abs(difference) * ErrorFree.Unit);
    }

    [MethodImpl(Inline)]
    public static RoughLanes Scale(RoughLanes value, int exponent)
    {
        var factor = new Vector<double>(PowerOfTwo(exponent));
        return new(value.Value * factor, Vector.FusedMultiplyAdd(value.Radius, factor, new Vector<double>(Underflow)));
    }

    [MethodImpl(Inline)]
    public static RoughLanes Abs(RoughLanes value) => new(Vector.Abs(value.Value), value.Radius);

    /// <summary>The radii are added, since a native maximum could drop one that is NaN.</summary>
    [MethodImpl(Inline)]
    public static RoughLanes Max(RoughLanes left, RoughLanes right) =>
        new(Vector.MaxNative(left.Value, right.Value), left.Radius + right.Radius);

    /// <summary>NaN, which leaves every lane undecided, if the power is not a normal double.</summary>
    [MethodImpl(Inline)]
    public static double PowerOfTwo(int exponent) =>
        exponent is >= -1022 and <= 1023 ? BitConverter.Int64BitsToDouble((exponent + 1023L) << 52) : double.NaN;

    /// <summary>|value|·share + radius.</summary>
    [MethodImpl(Inline)]
    public static Vector<double> AddShare(Vector<double> value, double share, Vector<double> radius) =>
        Vector.FusedMultiplyAdd(Vector.Abs(value), new Vector<double>(share), radius);

    /// <summary>What the factors' errors, and underflow, can do to a product.</summary>
    [MethodImpl(Inline)]
    public static Vector<double> ProductSpread(RoughLanes left, RoughLanes right) => Vector.FusedMultiplyAdd(
        Vector.Abs(right.Value) + right.Radius,
        left.Radius,
        Vector.FusedMultiplyAdd(Vector.Abs(left.Value), right.Radius, new Vector<double>(Underflow)));

    /// <summary>The same for a quotient. It is infinite unless the divisor is over twice its radius.</summary>
    [MethodImpl(Inline)]
    public static Vector<double> QuotientSpread(
        Vector<double> radius, RoughLanes divisor, Vector<double> quotient, Vector<double> inverse)
    {
        var underflow = new Vector<double>(Underflow);
        Vector<double> error = Vector.FusedMultiplyAdd(Vector.Abs(quotient), divisor.Radius, radius + underflow);
        return Vector.ConditionalSelect(
            Vector.LessThan(divisor.Radius + divisor.Radius, Vector.Abs(divisor.Value)),
            Vector.FusedMultiplyAdd(error + error, Vector.Abs(inverse), underflow),
            new Vector<double>(double.PositiveInfinity));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Vector<double> ReadNearEnd(ReadOnlySpan<double> values, int index)
    {
        Vector<double> lanes = default;
        Span<double> items = MemoryMarshal.Cast<Vector<double>, double>(new Span<Vector<double>>(ref lanes));
        for (int lane = 0; lane < items.Length; lane++)
            items[lane] = values[Math.Clamp(index + lane, 0, values.Length - 1)];
        return lanes;
    }
}
