using System.Text.Json.Nodes;

namespace RootService.IntegrationTests.Fuzzing;

/// <summary>Questions whose options change the function: extrapolation, full support, and derivatives with weights.</summary>
internal static class OptionQuestions
{
    public static Question Draw(Random random) => random.Pick(
        Extrapolated, Extrapolated, Extrapolated, PlantedBeyond,
        WithFullSupport, PlantedInFullSupport,
        RationalDerivative, PlantedInRationalDerivative)(random);

    private static Question Extrapolated(Random random)
    {
        JsonObject request = random.Pick(
            SplineQuestions.Draw, SplineQuestions.Draw,
            FittedQuestions.Piecewise, FittedQuestions.Samples, FittedQuestions.Paired)(random).Request;
        JsonNode function = request.First().Value!;
        if (function["weights"] is not null)
            return Extrapolated(random);

        double[] breaks = [.. ((function["knots"] ?? function["breaks"] ?? function["x"])?.Numbers() ?? [0, 1]).Order()];
        double Beyond() => (breaks[^1] - breaks[0]) * random.Pick(0, 0.25, 1, 3, 1000);
        double[] around = [breaks[0] - Beyond(), .. breaks, breaks[^1] + Beyond()];
        double[]? interval = random.OneIn(3) ? null : random.Interval(around) ?? [around[0], around[^1]];
        request.Remove("interval");
        return new(Question.Roots, request.With(new { extrapolate = true, interval }));
    }

    /// <summary>A polynomial, often of a lower degree than its spline, with a root in the domain or beyond it.</summary>
    private static Question PlantedBeyond(Random random)
    {
        int degree = random.Next(1, 6), multiplicity = random.Next(1, Math.Min(degree, 3) + 1);
        int count = degree + random.Next(1, 4);
        double[] knots = random.Breaks(count + degree + 1), breaks = knots[degree..(count + 1)];
        if (random.OneIn(2))
            knots = [.. knots.Select(knot => Math.Clamp(knot, breaks[0], breaks[^1]))];
        double reach = (breaks[^1] - breaks[0]) * random.Pick(0.25, 1, 30);
        Fraction root = Planting.Place(random, [breaks[0] - reach, breaks[0], breaks[^1], breaks[^1] + reach]);
        ExactPolynomial f = Planting.Polynomial(random, breaks, root, multiplicity, degree);
        IEnumerable<double> coefficients = Blossoms.Coefficients(f, degree, Fraction.Of(knots)).Select(c => c.Rounded());
        JsonObject request = Json.Of(new { bspline = new { degree, knots, coefficients }, extrapolate = true });

        // A short end piece can lose real terms, and the root with them.
        return new ExactFunction(request).HalfLines.All(line => line.Degree == f.Degree)
            ? new(Question.Roots, request) { Planted = [(root, multiplicity)] }
            : PlantedBeyond(random);
    }

    private static Question WithFullSupport(Random random)
    {
        int degree = random.Next(1, 5), count = degree + random.Next(1, 7);
        double[] knots = random.Knots(degree, count, jumps: true), coefficients = random.Coefficients(count, 1, 0.1, 1e-100);
        return new(Question.Roots, Json.Of(new
        {
            bspline = new { degree, knots, coefficients, fullSupport = true },
            interval = random.Interval(knots),
            level = random.OneIn(3) ? random.Pick(coefficients) / 2 : 0,
            derivative = random.OneIn(3) ? random.Next(degree + 1) : 0,
            tolerance = random.Tolerance(random.Pick(coefficients)),
        }));
    }

    private static Question PlantedInFullSupport(Random random)
    {
        int degree = random.Next(1, 5), count = degree + random.Next(1, 4);
        int derivative = random.OneIn(3) ? random.Next(degree) : 0;
        double[] knots = random.Breaks(count + degree + 1), coefficients = Draws.Many(count, () => random.Between(-1, 1));
        var bspline = new { degree, knots, coefficients, fullSupport = true };
        return Planted(random, Json.Of(new { bspline, derivative, level = random.Pick(0, 0.1) })) ?? PlantedInFullSupport(random);
    }

    private static Question RationalDerivative(Random random)
    {
        int degree = random.Next(1, 4), count = degree + random.Next(1, 5);
        double[] knots = random.Knots(degree, count, jumps: true), coefficients = random.Coefficients(count, 1, 0.1, 1e100);
        return new(Question.Roots, Json.Of(new
        {
            bspline = new { degree, knots, coefficients, weights = random.Weights(count) },
            interval = random.Interval(knots[degree..(count + 1)]),
            level = random.OneIn(3) ? random.Pick(coefficients) : 0,
            derivative = random.Pick(1, 1, 2, 3),
            tolerance = random.Tolerance(random.Pick(coefficients)),
        }));
    }

    private static Question PlantedInRationalDerivative(Random random)
    {
        int degree = random.Next(2, 5), count = degree + random.Next(1, 4), derivative = random.Next(1, Math.Min(degree, 3));
        double[] knots = random.Breaks(count + degree + 1), coefficients = Draws.Many(count, () => random.Between(-1, 1));
        var bspline = new { degree, knots, coefficients, weights = Draws.Many(count, () => random.Between(0.3, 3)) };
        JsonObject request = Json.Of(new { bspline, derivative, level = random.Pick(0, 0, 0.1) });
        return Planted(random, request) ?? PlantedInRationalDerivative(random);
    }

    /// <summary>
    /// A B-spline's derivatives are linear in its coefficients, so a few can be solved for to give one a root. The knots are
    /// simple, and the multiplicity low enough to hold on both sides of one. Null if there is no single solution.
    /// </summary>
    private static Question? Planted(Random random, JsonObject request)
    {
        JsonObject spline = request["bspline"]!.AsObject();
        double[] knots = spline["knots"].Numbers(), given = spline["coefficients"].Numbers();
        int degree = (int)spline["degree"]!, multiplicity = random.Next(1, Math.Min(degree - (int)request["derivative"]!, 3) + 1);
        Fraction root = Planting.Place(random, spline["fullSupport"] is null ? knots[degree..^degree] : knots);
        int[] active = [.. Enumerable.Range(0, given.Length).Where(i => knots[i] < root && root < knots[i + degree + 1])];
        if (active.Length < multiplicity)
            return null;
        int[] free = [.. active.Skip((active.Length - multiplicity) / 2).Take(multiplicity)];

        ExactPolynomial Piece(IEnumerable<double> coefficients)
        {
            spline.With(new { coefficients });
            OraclePiece[] pieces =
                QuotientDerivative.IsAsked(request) ? QuotientDerivative.Pieces(request, 1) : new ExactFunction(request).Pieces;
            return pieces.First(piece => root <= piece.End).Value;
        }

        double[] rest = [.. given.Select((c, i) => free.Contains(i) ? 0 : c)];
        ExactPolynomial whole = Piece(rest);
        ExactPolynomial[] units = [.. free.Select(i => Piece([.. rest[..i], 1, .. rest[(i + 1)..]]) - whole)];
        LinearForm Condition(int order) =>
            new([.. units.Select(unit => unit.Derivative(order).At(root))], whole.Derivative(order).At(root));
        if (LinearForm.Solve([.. Enumerable.Range(0, multiplicity).Select(Condition)]) is not { } solved)
            return null;

        foreach ((int i, Fraction c) in free.Zip(solved))
            rest[i] = c.Rounded();
        spline.With(new { coefficients = rest });
        return new(Question.Roots, request) { Planted = [(root, multiplicity)] };
    }
}
