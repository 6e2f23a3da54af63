namespace RootService.Oracles;

/// <summary>The polar form of a polynomial.</summary>
internal static class Blossoms
{
    /// <summary>The B-spline coefficients of a polynomial: its blossom at each run of d knots.</summary>
    public static Fraction[] Coefficients(ExactPolynomial f, int degree, Fraction[] knots) =>
        [.. Enumerable.Range(1, knots.Length - degree - 1).Select(first => At(f, knots[first..(first + degree)]))];

    /// <summary>Each power x^k becomes the mean of the products of k arguments.</summary>
    public static Fraction At(ExactPolynomial f, Fraction[] arguments)
    {
        int degree = arguments.Length;
        ExactPolynomial sums = ExactPolynomial.WithZeros(arguments.Select(argument => -argument));
        ExactPolynomial counts = ExactPolynomial.WithZeros(arguments.Select(_ => (Fraction)(-1)));
        return Fraction.Sum(Enumerable.Range(0, degree + 1).Select(k => f[k] * sums[degree - k] / counts[k]));
    }
}
