using System.Numerics;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Rays;

/// <summary>
/// The terms of a <see cref="RayPolynomial"/> as signs and base-2 logarithms, each within 0.2% of the term. They tell
/// where one term outweighs the rest, at any distance and without overflow (docs/internals/proofs.md has the proof).
/// </summary>
internal sealed class TermSizes
{
    /// <summary>Each term a minus twice its band, and −a minus twice its band: lower bounds on f and on −f.</summary>
    private readonly Size[] above, below;

    /// <summary>Each term's size, or that of the inputs which it came from.</summary>
    private readonly Size[] magnitudes;

    private readonly Size allowance;

    public TermSizes(RayPolynomial polynomial)
    {
        Size[] values = Measure(polynomial, Part.Value);
        (above, below) = (Measure(polynomial, Part.Above), Measure(polynomial, Part.Below));
        magnitudes = Measure(polynomial, Part.Magnitude);
        allowance = Size.Of(polynomial.Terms<Ball>()[0].Allowance) ?? Size.Of(polynomial.Terms<Rational>()[0].Allowance);
        for (Top = polynomial.Degree; Top > 0 && Precision.Sign(new Excess(polynomial, Top)) <= 0; Top--)
            DropsTerms |= values[Top].Sign != 0;
    }

    private enum Part
    {
        Value,
        Above,
        Below,
        Magnitude,
    }

    /// <summary>The highest power that stands out of its band, or 0. Higher ones are rounding, and are left out.</summary>
    public int Top { get; }

    /// <summary>True if a term above <see cref="Top"/> is not exactly zero.</summary>
    public bool DropsTerms { get; }

    /// <summary>The logarithm of the distance at which a second term grows as large as the lowest one.</summary>
    public double FirstScale()
    {
        int lowest = Array.FindIndex(magnitudes, size => size.Sign != 0);
        double scale = lowest >= 0 && lowest < Top ? double.PositiveInfinity : 0;
        for (int i = lowest + 1; lowest >= 0 && i <= Top; i++)
            scale = Math.Min(scale, (magnitudes[lowest].Log - magnitudes[i].Log) / (i - lowest));
        return scale;
    }

    /// <summary>The exponent of the largest term, or of the allowance, at a distance.</summary>
    public int Exponent(double logDistance)
    {
        double largest = allowance.Log;
        for (int i = 0; i <= Top; i++)
            largest = Math.Max(largest, magnitudes[i].At(i, logDistance));
        return double.IsFinite(largest) ? (int)Math.Floor(largest) : 0;
    }

    /// <summary>The sign of a term that stands out of twice its band, else 0.</summary>
    public int SignOf(int power) => above[power].Sign > 0 ? 1 : below[power].Sign > 0 ? -1 : 0;

    /// <summary>The power whose term is largest at a distance.</summary>
    public int Largest(double logDistance)
    {
        int largest = 0;
        for (int i = 1; i <= Top; i++)
            largest = Clearance(i, logDistance) > Clearance(largest, logDistance) ? i : largest;
        return largest;
    }

    /// <summary>
    /// True if one term is over twice the sum of all that work against it. If so at two distances, then f keeps that
    /// term's sign and stays out of twice its band between them; and if so for <see cref="Top"/>, then from there on.
    /// </summary>
    public bool Dominates(int power, double logDistance)
    {
        double own = Clearance(power, logDistance), opposed = 0;
        Size[] bounds = SignOf(power) > 0 ? above : below;
        for (int i = 0; i <= Top; i++)
            opposed += bounds[i].Sign < 0 ? double.Exp2(bounds[i].At(i, logDistance) - own) : 0;
        return double.IsFinite(own) && opposed < 0.5;
    }

    private static Size[] Measure(RayPolynomial polynomial, Part part)
    {
        Banded<Ball>[] terms = polynomial.Terms<Ball>();
        var sizes = new Size[terms.Length];
        for (int i = 0; i < sizes.Length; i++)
            sizes[i] = Size.Of(Select(terms[i], part)) ?? Size.Of(Select(polynomial.Terms<Rational>()[i], part));
        return sizes;
    }

    private static T Select<T>(Banded<T> term, Part part)
        where T : struct, IScalar<T> => part switch
        {
            Part.Value => term.Value,
            Part.Magnitude => T.Abs(term.Value) + (term.Rounding * T.From(1 / Banded.RelativeRounding)),
            _ => (part == Part.Above ? term.Value : -term.Value) - (T.From(2) * (term.Rounding + term.Allowance)),
        };

    private double Clearance(int power, double logDistance) =>
        SignOf(power) == 0 ? double.NegativeInfinity : (SignOf(power) > 0 ? above : below)[power].At(power, logDistance);

    /// <summary>By how much a term's derivative at the origin exceeds twice its whole band, over the factorial.</summary>
    private readonly struct Excess(RayPolynomial polynomial, int power) : IExpression
    {
        public T Value<T>()
            where T : struct, IScalar<T>
        {
            T floor = polynomial.Floor<T>(power);
            for (int factor = 2; factor <= power; factor++)
                floor /= T.From(factor);
            Banded<T> term = polynomial.Terms<T>()[power];
            return T.Abs(term.Value) - T.Scale(term.Rounding + floor, 1);
        }
    }

    private readonly record struct Size(int Sign, double Log)
    {
        public static Size? Of(Ball value) =>
            value.Sign is { } sign && value.Radius <= Math.Abs(value.High) / 1024
                ? new Size(sign, Math.Log2(Math.Abs(value.High)))
                : null;

        public static Size Of(Rational value) =>
            new(value.Sign, BigInteger.Log(BigInteger.Abs(value.Numerator), 2) - BigInteger.Log(value.Denominator, 2));

        /// <summary>The logarithm of this coefficient times a power of the distance.</summary>
        public double At(int power, double logDistance) => power == 0 ? Log : Log + (power * logDistance);
    }
}
