using System.Globalization;
using System.Numerics;

namespace RootService.Oracles;

/// <summary>An exact number. The oracles have their own, so that they share no fault with the library's arithmetic.</summary>
internal sealed record Fraction : IComparable<Fraction>
{
    public Fraction(BigInteger top, BigInteger bottom)
    {
        if (top.IsZero)
        {
            Bottom = 1;
        }
        else if (bottom.IsPowerOfTwo)
        {
            // Nearly every number here is dyadic, and needs no greatest common divisor.
            int twos = (int)BigInteger.Min(BigInteger.TrailingZeroCount(top), BigInteger.TrailingZeroCount(bottom));
            (Top, Bottom) = (top >> twos, bottom >> twos);
        }
        else
        {
            BigInteger common = BigInteger.GreatestCommonDivisor(top, bottom) * bottom.Sign;
            (Top, Bottom) = (top / common, bottom / common);
        }
    }

    public BigInteger Top { get; }

    public BigInteger Bottom { get; }

    public int Sign => Top.Sign;

    /// <summary>The binary logarithm of the size, to within one.</summary>
    private int Magnitude => (int)(BigInteger.Abs(Top).GetBitLength() - Bottom.GetBitLength());

    public static implicit operator Fraction(double value)
    {
        if (value == 0)
            return new(0, 1);
        int exponent = Math.ILogB(value) - 52;
        return new Fraction(new BigInteger(Math.ScaleB(value, -exponent)), 1).TimesTwoTo(exponent);
    }

    public static Fraction operator -(Fraction a) => new(-a.Top, a.Bottom);

    public static Fraction operator +(Fraction a, Fraction b) =>
        new(b.TimesBottom(a.Top) + a.TimesBottom(b.Top), b.TimesBottom(a.Bottom));

    public static Fraction operator -(Fraction a, Fraction b) =>
        new(b.TimesBottom(a.Top) - a.TimesBottom(b.Top), b.TimesBottom(a.Bottom));

    public static Fraction operator *(Fraction a, Fraction b) => new(a.Top * b.Top, b.TimesBottom(a.Bottom));

    public static Fraction operator /(Fraction a, Fraction b) =>
        b.Sign == 0 ? throw new DivideByZeroException() : new(a.Top * b.Bottom, a.Bottom * b.Top);

    public static bool operator <(Fraction a, Fraction b) => a.CompareTo(b) < 0;

    public static bool operator >(Fraction a, Fraction b) => a.CompareTo(b) > 0;

    public static bool operator <=(Fraction a, Fraction b) => a.CompareTo(b) <= 0;

    public static bool operator >=(Fraction a, Fraction b) => a.CompareTo(b) >= 0;

    public static Fraction Min(Fraction a, Fraction b) => a < b ? a : b;

    public static Fraction Max(Fraction a, Fraction b) => a > b ? a : b;

    public static Fraction Sum(IEnumerable<Fraction> terms) => terms.Aggregate((Fraction)0, (sum, term) => sum + term);

    public static Fraction[] Of(IEnumerable<double> values) => [.. values.Select(value => (Fraction)value)];

    /// <summary>A dyadic number that agrees with the quotient to about so many leading bits.</summary>
    public static Fraction Quotient(BigInteger top, BigInteger bottom, int bits)
    {
        int unit = (int)(top.GetBitLength() - bottom.GetBitLength()) - bits;
        return new Fraction(unit < 0 ? (top << -unit) / bottom : top / (bottom << unit), 1).TimesTwoTo(unit);
    }

    public int CompareTo(Fraction? other) => other!.TimesBottom(Top).CompareTo(TimesBottom(other.Top));

    public BigInteger TimesBottom(BigInteger factor, int power = 1) =>
        Bottom.IsPowerOfTwo ? factor << (((int)Bottom.GetBitLength() - 1) * power) : factor * BigInteger.Pow(Bottom, power);

    public Fraction Abs() => Sign < 0 ? -this : this;

    public Fraction TimesTwoTo(int power) => power < 0 ? new(Top, Bottom << -power) : new(Top << power, Bottom);

    /// <summary>The nearest double. A tie goes to the even one.</summary>
    public double Rounded()
    {
        Fraction size = Abs();
        int unit = Math.Max(Magnitude - 53, -1074);
        if (size.Units(unit).GetBitLength() > 53)
            unit++;
        BigInteger whole = size.Units(unit);
        int beyondHalf = (size.TimesTwoTo(-unit) - new Fraction(whole, 1)).CompareTo(0.5);
        return Sign * Math.ScaleB((double)(beyondHalf > 0 || (beyondHalf == 0 && !whole.IsEven) ? whole + 1 : whole), unit);
    }

    public Fraction Shortened(int bits) => Quotient(Top, Bottom, bits);

    /// <summary>The square root, to 150 bits.</summary>
    public Fraction SquareRoot()
    {
        if (Sign == 0)
            return this;
        int unit = Magnitude / 2 - 160;
        BigInteger square = Units(2 * unit);
        var root = new BigInteger(Math.Sqrt((double)square));
        for (int step = 0; step < 2; step++)
            root = (root + square / root) >> 1;
        return new Fraction(root, 1).TimesTwoTo(unit);
    }

    public override string ToString() => Rounded().ToString(CultureInfo.InvariantCulture);

    /// <summary>How many whole times 2^power goes into this number.</summary>
    private BigInteger Units(int power) => power < 0 ? (Top << -power) / Bottom : Top / (Bottom << power);
}
