using System.Numerics;

namespace RootService.Workloads;

/// <summary>Bernstein polynomials with chosen roots, multiplied out exactly and then scaled to 1.</summary>
internal static class PlantedRoots
{
    private const long Grid = 1L << 40;

    public static Problem Polynomial(double[] roots) => Polynomial([.. roots.Select(root => (long)(root * Grid))], Grid);

    public static Problem Polynomial(long[] numerators, long denominator)
    {
        // In the basis t^i·(1−t)^(n−i) a product is a convolution, and q·t − p is −p·(1−t) + (q−p)·t.
        int degree = numerators.Length;
        var product = new BigInteger[degree + 1];
        product[0] = 1;
        foreach (long numerator in numerators)
        {
            for (int i = degree; i >= 0; i--)
                product[i] = -numerator * product[i] + (i > 0 ? (denominator - numerator) * product[i - 1] : 0);
        }

        // Dividing by the binomial is, up to the common factor n!, multiplying by i!·(n−i)!.
        BigInteger[] exact = [.. product.Select((term, i) => term * Factorial(i) * Factorial(degree - i))];
        BigInteger largest = exact.Max(BigInteger.Abs);
        const int FractionBits = 256;
        double[] coefficients = [.. exact.Select(term => Math.ScaleB((double)((term << FractionBits) / largest), -FractionBits))];
        return Problem.Bernstein(coefficients) with { Planted = [.. numerators.Order().Select(p => (double)p / denominator)] };
    }

    private static BigInteger Factorial(int n) => n < 2 ? 1 : n * Factorial(n - 1);
}
