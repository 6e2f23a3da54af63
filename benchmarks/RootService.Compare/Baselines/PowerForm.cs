using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace RootService.Compare.Baselines;

/// <summary>MathNet.Numerics' root finders. They take the power form, so the conversion is part of their time.</summary>
internal static class PowerForm
{
    // A double root comes out as a pair this close to the real line, and a root at an end may fall this far outside.
    private const double ImaginarySlack = 1e-5, EndSlack = 1e-7;

    public static void CompanionMatrixRoots(ReadOnlySpan<double> polynomial, List<double> roots)
    {
        var power = new double[polynomial.Length];
        Convert(polynomial, power);
        foreach (Complex root in FindRoots.Polynomial(power))
        {
            if (Math.Abs(root.Imaginary) <= ImaginarySlack)
                AddIfInside(root.Real, roots);
        }
    }

    public static void ClosedFormCubicRoots(ReadOnlySpan<double> polynomial, List<double> roots)
    {
        Span<double> power = stackalloc double[4];
        Convert(polynomial, power);
        (double first, double second, double third) =
            Cubic.RealRoots(power[0] / power[3], power[1] / power[3], power[2] / power[3]);
        AddIfInside(first, roots);
        AddIfInside(second, roots);
        AddIfInside(third, roots);
    }

    /// <summary>The coefficient of t^k is the k-th forward difference times a binomial.</summary>
    private static void Convert(ReadOnlySpan<double> polynomial, Span<double> power)
    {
        polynomial.CopyTo(power);
        int degree = power.Length - 1;
        for (int k = 1; k <= degree; k++)
        {
            for (int i = degree; i >= k; i--)
                power[i] -= power[i - 1];
            power[k - 1] *= Bezier.Binomial(degree, k - 1);
        }
    }

    private static void AddIfInside(double root, List<double> roots)
    {
        if (root is >= -EndSlack and <= 1 + EndSlack)
            roots.Add(root);
    }
}
