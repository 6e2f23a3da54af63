namespace RootService.IntegrationTests.Fuzzing;

/// <summary>Builds exact functions that have a chosen root.</summary>
internal static class Planting
{
    /// <summary>On a break or an end, just beside one, or between two.</summary>
    public static Fraction Place(Random random, double[] breaks)
    {
        int span = random.Next(breaks.Length - 1);
        double share = random.Pick(0, 0, 1, 1, 0.5, random.NextDouble(), random.NextDouble(), Math.Pow(10, -random.Next(3, 16)));
        return breaks[span] + ((Fraction)breaks[span + 1] - breaks[span]) * share;
    }

    /// <summary>A polynomial with that root, and its other roots well away from it.</summary>
    public static ExactPolynomial Polynomial(Random random, double[] breaks, Fraction root, int multiplicity, int degree)
    {
        Fraction length = (Fraction)breaks[^1] - breaks[0];
        IEnumerable<Fraction> others = Draws.Many(random.Next(degree - multiplicity + 1), () =>
            root + length * (random.Pick(-1, 1) * random.Next(2, 9) / 8.0));
        return ExactPolynomial.WithZeros([.. Enumerable.Repeat(root, multiplicity), .. others])
            * random.Pick(1, -1, 5, -0.3, 1e-9, 1e30);
    }
}
