using System.Numerics;

namespace RootService.Oracles;

/// <summary>Finds real zeros by bisection with Descartes' rule of signs, in whole numbers.</summary>
internal static class RealZeros
{
    /// <summary>The distinct zeros in [a, b], ascending. The zero polynomial is given none.</summary>
    public static List<RealNumber> Zeros(this ExactPolynomial p, Fraction a, Fraction b)
    {
        List<RealNumber> zeros = [];
        if (p.Degree < 1)
            return zeros;
        if (p.SignAt(a) == 0)
            zeros.Add(a);
        if (a == b)
            return zeros;

        ExactPolynomial inner = Without(Without(p, a), b).Primitive();
        int most = MostZeros(OnUnitInterval(inner, a, b));
        if (most == 1)
        {
            zeros.Add(new RealNumber(inner, a, b));
        }
        else if (most > 1)
        {
            inner = inner.SquareFree();
            Bisect(inner, OnUnitInterval(inner, a, b), a, b, zeros);
        }

        if (p.SignAt(b) == 0)
            zeros.Add(b);
        return zeros;
    }

    /// <summary>The distinct zeros between two real numbers, or at them.</summary>
    public static List<RealNumber> Zeros(this ExactPolynomial p, RealRange range) =>
        [.. p.Zeros(range.Low.Low, range.High.High).Where(range.Holds)];

    /// <summary>The parts of [a, b] on which |p| ≤ band, ascending. The band is nowhere negative.</summary>
    public static List<RealRange> Within(this ExactPolynomial p, ExactPolynomial band, Fraction a, Fraction b)
    {
        if (p.IsZero)
            return [new(a, b)];
        if (band.IsZero)
            return [.. p.Zeros(a, b).Select(zero => new RealRange(zero, zero))];

        ExactPolynomial over = p - band, under = p + band;
        bool Inside(Fraction x) => over.SignAt(x) <= 0 && under.SignAt(x) >= 0;

        List<RealRange> parts = [];
        RealNumber[] edges = [.. over.Zeros(a, b), .. under.Zeros(a, b), .. new[] { a, b }.Where(Inside)];
        foreach (RealNumber edge in edges.Order(RealNumber.Order))
        {
            if (parts.Count > 0 && (parts[^1].High.Is(edge) || Inside(RealNumber.Between(parts[^1].High, edge))))
                parts[^1] = parts[^1] with { High = edge };
            else
                parts.Add(new(edge, edge));
        }

        return parts;
    }

    private static ExactPolynomial Without(ExactPolynomial p, Fraction zero) =>
        p.SignAt(zero) == 0 ? Without(p.Over(ExactPolynomial.X - zero), zero) : p;

    private static BigInteger[] OnUnitInterval(ExactPolynomial p, Fraction a, Fraction b) =>
        [.. p.After(ExactPolynomial.X * (b - a) + a).WholeTerms];

    private static void Bisect(ExactPolynomial p, BigInteger[] local, Fraction a, Fraction b, List<RealNumber> zeros)
    {
        int most = MostZeros(local);
        if (most == 1)
            zeros.Add(new RealNumber(p, a, b));
        if (most < 2)
            return;

        Fraction middle = (a + b).TimesTwoTo(-1);
        BigInteger[] left = [.. local.Select((term, i) => term << (local.Length - 1 - i))];
        BigInteger[] right = ShiftedByOne([.. left]);
        Bisect(p, left, a, middle, zeros);
        if (right[0].IsZero)
            zeros.Add(middle);
        Bisect(p, right, middle, b, zeros);
    }

    /// <summary>A bound on the zeros strictly between 0 and 1, which is exact if it is 0 or 1.</summary>
    private static int MostZeros(BigInteger[] local)
    {
        int[] signs = [.. ShiftedByOne([.. local.Reverse()]).Select(term => term.Sign).Where(sign => sign != 0)];
        return signs.Zip(signs.Skip(1)).Count(pair => pair.First != pair.Second);
    }

    private static BigInteger[] ShiftedByOne(BigInteger[] terms)
    {
        for (int round = 0; round < terms.Length; round++)
        {
            for (int i = terms.Length - 2; i >= round; i--)
                terms[i] += terms[i + 1];
        }

        return terms;
    }
}
