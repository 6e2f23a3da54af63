using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Exact;

namespace RootService.Domain.Curves.Spans;

/// <summary>Takes the multiple zeros out of a polynomial, in exact arithmetic.</summary>
internal static class SimpleZeros
{
    /// <summary>The Bézier coefficients of a polynomial with the same signs between 0 and 1, but only simple zeros.</summary>
    public static Rational[] WithSignsOf(Rational[] bezier, CancellationToken cancellation)
    {
        int sign = FirstSign(bezier);
        if (sign == 0)
            return [default];
        IntegerPolynomial odd = OddPart(IntegerPolynomial.FromBernstein(bezier, out _, cancellation), cancellation);
        Rational[] simple = Array.ConvertAll(odd.ToBernstein(cancellation), coefficient => new Rational(coefficient, 1));
        return FirstSign(simple) == sign ? simple : Array.ConvertAll(simple, coefficient => -coefficient);
    }

    /// <summary>Tells whether a polynomial is zero or more everywhere between 0 and 1.</summary>
    public static bool IsNeverNegative(Rational[] bezier, CancellationToken cancellation)
    {
        if (Array.TrueForAll(bezier, coefficient => coefficient.Sign >= 0))
            return true;
        IntegerPolynomial odd = OddPart(IntegerPolynomial.FromBernstein(bezier, out _, cancellation), cancellation);
        return FirstSign(bezier) > 0 && AlgebraicNumber.ZerosOf(odd, cancellation).Count == 0;
    }

    private static int FirstSign(Rational[] bezier) => Array.Find(bezier, coefficient => coefficient.Sign != 0).Sign;

    /// <summary>
    /// Each factor of odd multiplicity, once. Dividing by the square-free part lowers every multiplicity by one, so the odd
    /// part of that quotient has just the factors whose multiplicity was even.
    /// </summary>
    private static IntegerPolynomial OddPart(IntegerPolynomial polynomial, CancellationToken cancellation)
    {
        var layers = new Stack<IntegerPolynomial>();
        for (polynomial = polynomial.Primitive(cancellation); polynomial.Degree > 0;)
        {
            layers.Push(polynomial.SquareFree(cancellation));
            polynomial = polynomial.DividedBy(layers.Peek(), cancellation)!;
        }

        IntegerPolynomial odd = PolynomialGcd.One;
        while (layers.TryPop(out IntegerPolynomial? layer))
            odd = layer.DividedBy(odd, cancellation)!;
        return odd;
    }
}
