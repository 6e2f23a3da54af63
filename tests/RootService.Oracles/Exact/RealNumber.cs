using System.Numerics;

namespace RootService.Oracles;

/// <summary>
/// A fraction, or the only zero of a polynomial strictly between two fractions, where it changes sign. Comparisons are exact,
/// and narrow the bounds as far as they need.
/// </summary>
internal sealed class RealNumber
{
    private readonly ExactPolynomial polynomial;
    private readonly int signBelow;
    private int bitsPerStep = 2;

    public RealNumber(ExactPolynomial polynomial, Fraction low, Fraction high)
    {
        (this.polynomial, Low, High) = (polynomial, low, high);
        signBelow = polynomial.SignBeside(low, 1);
    }

    public static Comparer<RealNumber> Order { get; } = Comparer<RealNumber>.Create(Compare);

    public Fraction Low { get; private set; }

    public Fraction High { get; private set; }

    private bool IsKnown => Low == High;

    public static implicit operator RealNumber(Fraction value) => new(ExactPolynomial.Zero, value, value);

    public static implicit operator RealNumber(double value) => (Fraction)value;

    public static bool operator <(RealNumber a, RealNumber b) => Compare(a, b) < 0;

    public static bool operator >(RealNumber a, RealNumber b) => Compare(a, b) > 0;

    public static bool operator <=(RealNumber a, RealNumber b) => Compare(a, b) <= 0;

    public static bool operator >=(RealNumber a, RealNumber b) => Compare(a, b) >= 0;

    /// <summary>A fraction strictly between a and the greater number b.</summary>
    public static Fraction Between(RealNumber a, RealNumber b)
    {
        while (a.High >= b.Low)
            Wider(a, b).Narrow();
        return (a.High + b.Low).TimesTwoTo(-1);
    }

    public bool Is(RealNumber other) => Compare(this, other) == 0;

    /// <summary>Whether x is this number or, if this is no double, one of the two around it.</summary>
    public bool RoundsTo(double x) => this > Math.BitDecrement(x) && this < Math.BitIncrement(x);

    public bool IsWithin(Fraction distance, Fraction x) => this >= x - distance && this <= x + distance;

    public Fraction Approximation(Fraction error)
    {
        while (High - Low > error)
            Narrow();
        return IsKnown ? Low : (Low + High).TimesTwoTo(-1);
    }

    public override string ToString()
    {
        Cut(0);
        while (High - Low > Low.Abs().TimesTwoTo(-60))
            Narrow();
        return Low.ToString();
    }

    private static RealNumber Wider(RealNumber a, RealNumber b) => a.High - a.Low > b.High - b.Low ? a : b;

    private static int Compare(RealNumber a, RealNumber b)
    {
        if (ReferenceEquals(a, b))
            return 0;
        for (bool mayBeEqual = true; ; mayBeEqual = false)
        {
            if (a.IsKnown && b.IsKnown)
                return a.Low.CompareTo(b.Low);
            if (a.High <= b.Low)
                return -1;
            if (b.High <= a.Low)
                return 1;

            if (a.IsKnown)
                b.Cut(a.Low);
            else if (b.IsKnown)
                a.Cut(b.Low);
            else if (mayBeEqual && ShareZero(a, b))
                return 0;
            else
                Wider(a, b).Narrow();
        }
    }

    private static bool ShareZero(RealNumber a, RealNumber b)
    {
        ExactPolynomial common = a.polynomial.CommonFactor(b.polynomial);
        return common.SignBeside(Fraction.Max(a.Low, b.Low), 1) != common.SignBeside(Fraction.Min(a.High, b.High), -1);
    }

    /// <summary>Tries the small cell to which the secant points. Each success squares the number of cells.</summary>
    private void Narrow()
    {
        BigInteger left = High.TimesBottom(BigInteger.Abs(polynomial.WholeValueAt(Low)), polynomial.Degree);
        BigInteger right = Low.TimesBottom(BigInteger.Abs(polynomial.WholeValueAt(High)), polynomial.Degree);
        Fraction cell = (High - Low).TimesTwoTo(-bitsPerStep);
        Fraction start = Low + cell * new Fraction((left << bitsPerStep) / (left + right + 1), 1);
        Cut(start);
        Cut(start + cell);
        if (High - Low <= cell)
        {
            bitsPerStep = Math.Min(2 * bitsPerStep, 64);
            return;
        }

        bitsPerStep = Math.Max(bitsPerStep / 2, 1);
        Cut((Low + High).TimesTwoTo(-1));
    }

    private void Cut(Fraction x)
    {
        if (x <= Low || x >= High)
            return;
        int sign = polynomial.SignAt(x);
        if (sign != -signBelow)
            Low = x;
        if (sign != signBelow)
            High = x;
    }
}
