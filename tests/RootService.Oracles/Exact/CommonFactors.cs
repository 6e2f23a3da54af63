using System.Numerics;

namespace RootService.Oracles;

/// <summary>Greatest common divisors of polynomials, by Euclid's algorithm.</summary>
internal static class CommonFactors
{
    private const long Prime = 2_147_483_647;

    public static ExactPolynomial CommonFactor(this ExactPolynomial p, ExactPolynomial q)
    {
        if (AreCoprimeModuloPrime(p, q))
            return 1;
        (p, q) = (p.Primitive(), q.Primitive());
        while (!q.IsZero)
            (p, q) = (q, Remainder(p, q).Primitive());
        return p;
    }

    /// <summary>The same zeros, each once.</summary>
    public static ExactPolynomial SquareFree(this ExactPolynomial p) => p.Over(p.CommonFactor(p.Slope));

    /// <summary>A multiple of the remainder.</summary>
    private static ExactPolynomial Remainder(ExactPolynomial p, ExactPolynomial q)
    {
        BigInteger[] rest = [.. p.WholeTerms];
        for (int top = p.Degree; top >= q.Degree; top--)
        {
            BigInteger leading = rest[top];
            for (int i = 0; i <= top; i++)
                rest[i] *= q.WholeTerms[^1];
            for (int i = 0; i <= q.Degree; i++)
                rest[top - q.Degree + i] -= leading * q.WholeTerms[i];
        }

        return new(rest, 1);
    }

    /// <summary>A common factor survives modulo any prime that spares a leading term, so true is a proof.</summary>
    private static bool AreCoprimeModuloPrime(ExactPolynomial p, ExactPolynomial q)
    {
        long[] a = Residues(p), b = Residues(q);
        if (a.Length != p.Degree + 1 || p.IsZero)
            return false;
        while (b.Length > 0)
        {
            for (; a.Length >= b.Length; a = Trimmed(a))
            {
                int shift = a.Length - b.Length;
                for (int i = 0; i < a.Length; i++)
                    a[i] = (a[i] * b[^1] - (i < shift ? 0 : a[^1] * b[i - shift])) % Prime;
            }

            (a, b) = (b, a);
        }

        return a.Length == 1;
    }

    private static long[] Residues(ExactPolynomial p) =>
        Trimmed([.. p.WholeTerms.ToArray().Select(term => (long)(term % Prime))]);

    private static long[] Trimmed(long[] terms) => terms[..(Array.FindLastIndex(terms, term => term != 0) + 1)];
}
