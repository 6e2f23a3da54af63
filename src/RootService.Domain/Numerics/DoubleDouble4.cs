using System.Runtime.CompilerServices;

namespace RootService.Domain.Numerics;

/// <summary>
/// Four double-doubles side by side, with no radius: whoever uses them derives a bound from those of the operations, which
/// hold barring overflow and underflow. Each trailing part is at most u times its leading part.
/// </summary>
internal readonly record struct DoubleDouble4(Double4 High, Double4 Low)
{
    public static DoubleDouble4 One
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Double4.One, default);
    }

    /// <summary>The last lane in all four.</summary>
    public DoubleDouble4 Last
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(High.Last, Low.Last);
    }

    /// <summary>The same numbers with small trailing parts again, after <see cref="Horner"/>.</summary>
    public DoubleDouble4 Renormalised
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Sum(High, Low);
    }

    /// <summary>Within 4u²·(|left| + |right|).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble4 operator +(DoubleDouble4 left, DoubleDouble4 right)
    {
        DoubleDouble4 leading = Sum(left.High, right.High);
        return Sum(leading.High, leading.Low + (left.Low + right.Low));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble4 operator -(DoubleDouble4 left, DoubleDouble4 right) => left + -right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble4 operator -(DoubleDouble4 value) => new(-value.High, -value.Low);

    /// <summary>Within 8u² of the result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble4 operator *(DoubleDouble4 left, DoubleDouble4 right)
    {
        Double4 high = Product(left, right, out Double4 tail);
        return Normalised(high, tail);
    }

    /// <summary>Within 4u² of the result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble4 operator *(DoubleDouble4 left, double factor)
    {
        Double4 right = new Double4(factor), high = left.High * right;
        return Normalised(high, Double4.Fma(left.Low, right, Double4.Fma(left.High, right, -high)));
    }

    /// <summary>Within 16u² of the result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble4 operator /(DoubleDouble4 left, DoubleDouble4 right)
    {
        Double4 high = left.High / right.High, remainder = Double4.Fma(-high, right.High, left.High);
        return Normalised(high, Double4.Fma(-high, right.Low, remainder + left.Low) * (Double4.One / right.High));
    }

    /// <summary>One number in every lane. Its radius is dropped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble4 Repeat(in Ball value) => new(new Double4(value.High), new Double4(value.Low));

    /// <summary>a·wa + b·wb, within 16u²·(|a·wa| + |b·wb|).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble4 Mix(in DoubleDouble4 a, in DoubleDouble4 wa, in DoubleDouble4 b, in DoubleDouble4 wb)
    {
        DoubleDouble4 sum = Sum(Product(a, wa, out Double4 leftTail), Product(b, wb, out Double4 rightTail));
        return Normalised(sum.High, leftTail + rightTail + sum.Low);
    }

    /// <summary>The exact sum: <see cref="ErrorFree.Sum"/> in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble4 Sum(Double4 left, Double4 right)
    {
        Double4 sum = left + right, share = sum - left;
        return new DoubleDouble4(sum, (left - (sum - share)) + (right - share));
    }

    /// <summary>This times s, plus the next. The errors only gather in the trailing parts, so no step waits for them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DoubleDouble4 Horner(double s, DoubleDouble4 next)
    {
        Double4 factor = new Double4(s), product = High * factor;
        DoubleDouble4 sum = Sum(product, next.High);
        Double4 errors = Double4.Fma(High, factor, -product) + sum.Low + next.Low;
        return new DoubleDouble4(sum.High, Double4.Fma(Low, factor, errors));
    }

    /// <summary>The sum of the first three lanes, within u of itself plus 16u² of their sizes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SumOfThree()
    {
        double sum = ErrorFree.Sum(ErrorFree.Sum(High.X, High.Y, out double first), High.Z, out double second);
        return sum + (first + second + Low.SumOfThree);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Double4 Product(in DoubleDouble4 left, in DoubleDouble4 right, out Double4 tail)
    {
        Double4 high = left.High * right.High;
        tail = Double4.Fma(left.High, right.Low, Double4.Fma(left.Low, right.High, Double4.Fma(left.High, right.High, -high)));
        return high;
    }

    /// <summary>Dekker's sum, which is exact because the tail is the smaller.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble4 Normalised(Double4 high, Double4 tail)
    {
        Double4 sum = high + tail;
        return new DoubleDouble4(sum, tail - (sum - high));
    }
}
