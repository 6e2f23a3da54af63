using System.Numerics;

namespace RootService.Domain.Numerics;

/// <summary>
/// A real number within radius·2^exponent of middle·2^exponent. It has three times the digits of a <see cref="Ball"/> and
/// neither overflows nor underflows, and unlike a <see cref="Rational"/> it does not grow. What fits stays exact.
/// </summary>
internal readonly struct WideBall : IScalar<WideBall>
{
    private const int MiddleBits = 320, RadiusBits = 24;

    private readonly BigInteger middle, radius;
    private readonly int exponent;

    private WideBall(BigInteger middle, BigInteger radius, int exponent)
    {
        int excess = (int)Math.Max(middle.GetBitLength() - MiddleBits, radius.GetBitLength() - RadiusBits);
        if (excess > 0)
        {
            // Each of the two shifts loses less than one unit.
            radius = radius.IsZero && BigInteger.TrailingZeroCount(middle) >= excess ? 0 : (radius >> excess) + 2;
            middle >>= excess;
            exponent += excess;
        }

        (this.middle, this.radius, this.exponent) = (middle, radius, exponent);
    }

    /// <summary>The ball lies within twice 2 to this power of zero.</summary>
    public int Exponent => exponent + (int)Math.Max(middle.GetBitLength(), radius.GetBitLength());

    private bool IsZero => middle.IsZero && radius.IsZero;

    public static WideBall operator +(WideBall left, WideBall right)
    {
        if (left.IsZero || right.IsZero)
            return left.IsZero ? right : left;
        if (left.exponent < right.exponent)
            (left, right) = (right, left);
        int shift = left.exponent - right.exponent;
        return new WideBall((left.middle << shift) + right.middle, (left.radius << shift) + right.radius, right.exponent);
    }

    public static WideBall operator -(WideBall left, WideBall right) => left + -right;

    public static WideBall operator -(WideBall value) => new(-value.middle, value.radius, value.exponent);

    public static WideBall operator *(WideBall left, WideBall right) => new(
        left.middle * right.middle,
        (BigInteger.Abs(left.middle) * right.radius) + ((BigInteger.Abs(right.middle) + right.radius) * left.radius),
        left.exponent + right.exponent);

    /// <summary>The sign of the divisor must be known, and not zero.</summary>
    public static WideBall operator /(WideBall left, WideBall right)
    {
        BigInteger least = BigInteger.Abs(right.middle) - right.radius;
        if (least.Sign <= 0)
            throw new DivideByZeroException();
        int shift = (int)Math.Max(MiddleBits + least.GetBitLength() - left.middle.GetBitLength(), 0);
        (BigInteger quotient, BigInteger rest) = BigInteger.DivRem(left.middle << shift, right.middle);
        BigInteger spread = (left.radius << shift) + ((BigInteger.Abs(quotient) + 1) * right.radius);
        bool exact = left.IsZero || (rest.IsZero && spread.IsZero);
        return new WideBall(quotient, exact ? 0 : (spread / least) + 2, left.exponent - right.exponent - shift);
    }

    public static WideBall From(double value)
    {
        if (value == 0)
            return default;
        int lastPlace = Math.ILogB(value) - 52;
        long digits = (long)Math.ScaleB(value, -lastPlace);
        int zeros = BitOperations.TrailingZeroCount(digits);
        return new WideBall(digits >> zeros, 0, lastPlace + zeros);
    }

    public static WideBall From(Rational value) => new WideBall(value.Numerator, 0, 0) / new WideBall(value.Denominator, 0, 0);

    public static WideBall Ratio(double a, double b, double c, double d) => (From(a) - From(b)) / (From(c) - From(d));

    public static WideBall Scale(WideBall value, int exponent) => new(value.middle, value.radius, value.exponent + exponent);

    public static int? SignOf(WideBall value) =>
        value.radius.IsZero || BigInteger.Abs(value.middle) > value.radius ? value.middle.Sign : null;

    public static WideBall Abs(WideBall value) => value.middle.Sign < 0 ? -value : value;

    public static WideBall Max(WideBall left, WideBall right) => Scale(left + right + Abs(left - right), -1);

    public static Ball ToBall(WideBall value)
    {
        // The leading 104 bits are the exact sum of two doubles.
        int dropped = (int)Math.Max(value.middle.GetBitLength() - 104, 0);
        BigInteger kept = value.middle >> dropped, leading = kept >> 52 << 52;
        bool exact = value.radius.IsZero && kept << dropped == value.middle;
        Ball sum = Ball.From((double)leading) + Ball.From((double)(kept - leading));
        double radius = exact ? 0 : (double)(value.radius >> dropped) + 2;
        return new Ball(sum.High, sum.Low, radius).Scaled(value.exponent + dropped);
    }
}
