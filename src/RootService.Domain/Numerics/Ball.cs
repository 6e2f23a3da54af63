using System.Runtime.CompilerServices;

namespace RootService.Domain.Numerics;

/// <summary>
/// A real number known to lie within <see cref="Radius"/> of the double-double <see cref="High"/> + <see cref="Low"/>.
/// Every operation returns a ball that holds all possible results (docs/internals/proofs.md). An exact zero stays exact.
/// After an overflow some part is not finite, and <see cref="Sign"/> is then unknown.
/// </summary>
internal readonly struct Ball(double high, double low, double radius) : IScalar<Ball>
{
    /// <summary>Covers every underflow in one operation: about 2^-1000.</summary>
    public const double Underflow = 1e-301;

    /// <summary>Covers the rounding of the few operations that compute a radius.</summary>
    private const double RoundUp = 1 + (32 * ErrorFree.Unit);

    private const double UnitSquared = ErrorFree.Unit * ErrorFree.Unit;

    public double High { get; } = high;

    /// <summary>At most half an ulp of <see cref="High"/>.</summary>
    public double Low { get; } = low;

    public double Radius { get; } = radius;

    public bool IsZero => High == 0 && Radius == 0;

    /// <summary>The sign of every number in the ball, or null if they differ.</summary>
    public int? Sign =>
        IsZero ? 0 : Math.Abs(High) > Radius * RoundUp && double.IsFinite(High + Low) ? (High > 0 ? 1 : -1) : null;

    /// <summary>An upper bound on the absolute value.</summary>
    public double Magnitude => (Math.Abs(High) + Radius) * RoundUp;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Ball operator +(Ball left, Ball right)
    {
        double high = ErrorFree.Sum(left.High, right.High, out double carry);
        double lows = left.Low + right.Low;
        double tail = carry + lows;
        // Doubles add exactly, so differences of knots, and of a coefficient and the level, have no radius.
        double rounding = left.Low == 0 && right.Low == 0 ? 0 : (ErrorFree.Unit * (Math.Abs(lows) + Math.Abs(tail))) + Underflow;
        return Normalised(high, tail, left.Radius + right.Radius + rounding);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Ball operator -(Ball left, Ball right) => left + -right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Ball operator -(Ball value) => new(-value.High, -value.Low, value.Radius);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Ball operator *(Ball left, Ball right)
    {
        if (left.IsZero || right.IsZero)
            return default;
        double high = ErrorFree.Product(left.High, right.High, out double tail);
        tail = Math.FusedMultiplyAdd(left.High, right.Low, Math.FusedMultiplyAdd(left.Low, right.High, tail));
        double spread = (Math.Abs(left.High) * right.Radius) + ((Math.Abs(right.High) + right.Radius) * left.Radius);
        bool exact = left.Low == 0 && right.Low == 0 && left.Radius + right.Radius == 0 && Math.Abs(high) > 1e-280;
        return Normalised(high, tail, exact ? 0 : spread + (8 * UnitSquared * Math.Abs(high)) + Underflow);
    }

    public static Ball operator /(Ball left, Ball right)
    {
        double divisor = Math.Abs(right.High);
        if (!(divisor > 4 * right.Radius && divisor > 1e-290 && double.IsFinite(divisor + right.Low)))
            return new Ball(0, 0, double.PositiveInfinity);
        if (left.IsZero)
            return default;
        double high = left.High / right.High;
        double remainder = Math.FusedMultiplyAdd(-high, right.High, left.High);
        double tail = Math.FusedMultiplyAdd(-high, right.Low, remainder + left.Low) / right.High;
        double spread = (left.Radius + (Math.Abs(high) * right.Radius) + Underflow) / (divisor - right.Radius);
        return Normalised(high, tail, spread + (16 * UnitSquared * Math.Abs(high)) + Underflow);
    }

    public static Ball From(double value) => new(value, 0, 0);

    public static Ball From(Rational value)
    {
        double high = value.ToDouble();
        if (!double.IsFinite(high))
            return new Ball(0, 0, double.PositiveInfinity);
        Rational rest = value - Rational.From(high);
        double low = rest.ToDouble();
        bool exact = rest.CompareTo(Rational.From(low)) == 0;
        return new Ball(high, low, exact ? 0 : (2 * ErrorFree.Unit * Math.Abs(low)) + Underflow);
    }

    public static Ball Ratio(double a, double b, double c, double d)
    {
        int halved = double.IsFinite(a - b) && double.IsFinite(c - d) ? 0 : -1;
        Ball top = From(a).Scaled(halved) - From(b).Scaled(halved), bottom = From(c).Scaled(halved) - From(d).Scaled(halved);
        int exponent = Math.Abs(bottom.High) is > 1e-30 and < 1e30 ? 0 : -Scalars.Exponent(bottom.High);
        return top.Scaled(exponent) / bottom.Scaled(exponent);
    }

    public static Ball Scale(Ball value, int exponent) => value.Scaled(exponent);

    public static int? SignOf(Ball value) => value.Sign;

    public static Ball ToBall(Ball value) => value;

    public static Ball Abs(Ball value) => value.High < 0 ? -value : value;

    public static Ball Max(Ball left, Ball right)
    {
        if (!double.IsFinite(left.High + left.Low) || !double.IsFinite(right.High + right.Low))
            return new Ball(0, 0, double.PositiveInfinity);
        Ball larger = left.High > right.High || (left.High == right.High && left.Low > right.Low) ? left : right;
        return new Ball(larger.High, larger.Low, Math.Max(left.Radius, right.Radius));
    }

    /// <summary>This ball times 2^<paramref name="exponent"/>.</summary>
    public Ball Scaled(int exponent)
    {
        if (IsZero || exponent == 0)
            return this;
        double high = Math.ScaleB(High, exponent), low = Math.ScaleB(Low, exponent);
        bool exact = Radius == 0 && Math.Abs(high) > Underflow && (Low == 0 || Math.Abs(low) > Underflow);
        return Normalised(high, low, exact ? 0 : Math.ScaleB(Radius, exponent) + Underflow);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Ball Normalised(double high, double tail, double radius)
    {
        double sum = ErrorFree.Sum(high, tail, out double low);
        return new Ball(sum, low, radius * RoundUp);
    }
}
