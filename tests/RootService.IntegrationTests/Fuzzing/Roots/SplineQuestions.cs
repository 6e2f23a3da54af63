using System.Text.Json.Nodes;

namespace RootService.IntegrationTests.Fuzzing;

/// <summary>Questions about B-splines and Bernstein polynomials.</summary>
internal static class SplineQuestions
{
    public static Question Draw(Random random) => random.Next(8) switch
    {
        0 => Planted(random),
        1 or 2 => NearlyMultiple(random),
        3 => PlantedOnKnots(random),
        _ => Spline(random),
    };

    private static Question Spline(Random random)
    {
        int degree = random.Next(5), count = degree + random.Next(1, 7);
        double[] knots = random.Knots(degree, count, jumps: true);
        double[] coefficients = random.Coefficients(count, 1, 1, 1, 1, 0.1, 1e-300, 5e307, double.Epsilon);
        double[]? weights = random.OneIn(4) ? random.Weights(count) : null;
        int? derivative = weights is null && degree > 0 && random.OneIn(4) ? random.Next(1, degree + 1) : null;
        JsonObject request = Json.Of(new { bspline = Json.Of(new { degree, knots, coefficients, weights }), derivative });
        return WithOptions(random, request, coefficients, knots[degree..(count + 1)]);
    }

    /// <summary>Roots at eighths with whole coefficients, so that nothing is rounded.</summary>
    private static Question Planted(Random random)
    {
        Fraction[] zeros = Fraction.Of(Draws.Many(random.Next(1, 9), () => random.Next(9) / 8.0));
        double scale = Math.ScaleB(840, random.Pick(0, 0, -900, 900));
        double[] coefficients = Rounded((ExactPolynomial.WithZeros(zeros) * scale).Bernstein(zeros.Length, 0, 1));
        return new(Question.Roots, Json.Of(new { bernstein = new { coefficients }, tolerance = random.Pick<double?>(0, null) }))
        {
            Planted = [.. zeros.CountBy(zero => zero).Select(group => (group.Key, group.Value))],
        };
    }

    /// <summary>Clusters of roots, split or lifted by the rounding of the coefficients.</summary>
    private static Question NearlyMultiple(Random random)
    {
        List<double> zeros = [random.NextDouble()];
        for (int more = random.Next(1, 7); more > 0; more--)
            zeros.Add(random.OneIn(3) ? random.NextDouble() : zeros[^1] + random.Pick(0, Math.Pow(10, -random.Next(2, 16))));
        double[] coefficients = Rounded(ExactPolynomial.WithZeros(Fraction.Of(zeros)).Bernstein(zeros.Count, 0, 1));
        return WithOptions(random, Json.Of(new { bernstein = new { coefficients } }), coefficients, [0, 1]);
    }

    /// <summary>
    /// One polynomial with a multiple root on, beside or between knots, as a spline whose coefficients are rounded.
    /// </summary>
    private static Question PlantedOnKnots(Random random)
    {
        int degree = random.Next(1, 6), multiplicity = random.Next(1, Math.Min(degree, 4) + 1);
        double[] breaks = random.Breaks(random.Next(2, 6));
        double[] knots = [.. breaks.SelectMany(knot =>
            Enumerable.Repeat(knot, knot == breaks[0] || knot == breaks[^1] ? degree + 1 : random.Next(1, degree + 1)))];
        Fraction root = Planting.Place(random, breaks);
        ExactPolynomial f = Planting.Polynomial(random, breaks, root, multiplicity, degree);
        double[] coefficients = Rounded(Blossoms.Coefficients(f, degree, Fraction.Of(knots)));
        return new(Question.Roots, Json.Of(new { bspline = new { degree, knots, coefficients } }))
        {
            Planted = [(root, multiplicity)],
        };
    }

    private static Question WithOptions(Random random, JsonObject request, double[] coefficients, double[] breaks) =>
        new(Question.Roots, request.With(new
        {
            level = random.OneIn(4) ? random.Pick(coefficients) : 0,
            tolerance = random.Tolerance(random.Pick(coefficients)),
            interval = random.Interval(breaks),
        }));

    private static double[] Rounded(Fraction[] values) => [.. values.Select(value => value.Rounded())];
}
