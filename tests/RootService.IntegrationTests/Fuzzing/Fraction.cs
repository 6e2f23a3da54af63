using System.Numerics;

namespace RootService.IntegrationTests.Fuzzing;

/// <summary>An exact number. The oracle has its own, so that it shares no fault with the library's arithmetic.</summary>
internal sealed record Fraction
{
    private readonly BigInteger top;
    private readonly BigInteger bottom;

    private Fraction(BigInteger top, BigInteger bottom)
    {
        BigInteger common = BigInteger.GreatestCommonDivisor(top, bottom) * bottom.Sign;
        this.top = top / common;
        this.bottom = bottom / common;
    }

    public int Sign => top.Sign;

    public Fraction Abs => Sign < 0 ? -this : this;

    public static implicit operator Fraction(double value)
    {
        if (value == 0)
            return new(0, 1);
        int exponent = Math.ILogB(value) - 52;
        var digits = new BigInteger(Math.ScaleB(value, -exponent));
        return exponent < 0 ? new(digits, BigInteger.One << -exponent) : new(digits << exponent, 1);
    }

    public static Fraction operator -(Fraction a) => new(-a.top, a.bottom);

    public static Fraction operator +(Fraction a, Fraction b) => new(a.top * b.bottom + b.top * a.bottom, a.bottom * b.bottom);

    public static Fraction operator -(Fraction a, Fraction b) => new(a.top * b.bottom - b.top * a.bottom, a.bottom * b.bottom);

    public static Fraction operator *(Fraction a, Fraction b) => new(a.top * b.top, a.bottom * b.bottom);

    public static Fraction operator /(Fraction a, Fraction b) => new(a.top * b.bottom, a.bottom * b.top);
}
