using System.Text.Json;
using System.Text.Json.Nodes;

namespace RootService.IntegrationTests.Fuzzing;

/// <summary>Draws valid requests that favour the awkward: repeated knots, zeros on knots, tangency, extreme scales.</summary>
internal sealed class QuestionGenerator(Random random)
{
    private const string Roots = "/v1/roots";

    public Question Next() => random.Next(10) switch
    {
        0 => Planted(),
        1 or 2 => NearlyMultiple(),
        3 => Power(),
        4 => Rational(),
        5 => Derivative(),
        6 => PlaneIntersections(),
        _ => Spline(),
    };

    private Question Spline()
    {
        var (degree, knots, count) = Knots();
        double[] c = Coefficients(count);
        return Banded(Request("bspline", new { degree, knots, coefficients = c }), degree, knots, c);
    }

    /// <summary>Roots at eighths with whole coefficients, so that nothing is rounded.</summary>
    private Question Planted()
    {
        int[] eighths = [.. Enumerable.Range(0, random.Next(1, 9)).Select(_ => random.Next(9)).Order()];
        double scale = Math.ScaleB(1, random.Pick(0, 0, -900, 900));
        double[] c = [.. BernsteinWithZeros(eighths.Select(k => k / 8.0)).Select(value => value * scale)];
        JsonObject request = Request("bernstein", new { coefficients = c });
        bool exact = random.OneIn(2);
        request["tolerance"] = exact ? 0.0 : null;
        var pieces = OraclePiece.OfSpline(c.Length - 1, BezierKnots(c), Exactly(c), exact ? Zeros(c.Length) : Deltas(c, 0));
        return new(Roots, request, [.. pieces], [.. eighths.CountBy(k => k).Select(group => group.Value)]);
    }

    /// <summary>Clusters of roots, split or lifted by the rounding of the coefficients.</summary>
    private Question NearlyMultiple()
    {
        List<double> zeros = [random.NextDouble()];
        for (int more = random.Next(1, 7); more > 0; more--)
            zeros.Add(random.OneIn(3) ? random.NextDouble() : zeros[^1] + random.Pick(0, Math.Pow(10, -random.Next(2, 16))));
        double[] c = BernsteinWithZeros(zeros);
        return Banded(Request("bernstein", new { coefficients = c }), c.Length - 1, BezierKnots(c), c);
    }

    private Question Power()
    {
        double[] a = Coefficients(random.Next(1, 7));
        double[] domain = [random.Next(-4, 1), random.Next(1, 5)];
        return Exact(
            Roots, Request("power", new { coefficients = a, domain }), [new(domain[0], domain[1], new(Exactly(a)), new([]))]);
    }

    private Question Rational()
    {
        var (degree, knots, count) = Knots();
        double[] c = Coefficients(count), weights = Weights(count);
        JsonObject request = Request("bspline", new { degree, knots, coefficients = c, weights });
        double level = random.Pick(c);
        request["level"] = level;
        Fraction[] values = [.. c.Zip(weights, (value, weight) => ((Fraction)value - level) * weight)];
        return Exact(Roots, request, OraclePiece.OfSpline(degree, knots, values, Zeros(count)));
    }

    private Question Derivative()
    {
        var (degree, knots, count) = Knots(lowestDegree: 1);
        double[] c = Coefficients(count);
        JsonObject request = Request("bspline", new { degree, knots, coefficients = c });
        request["derivative"] = 1;
        IEnumerable<OraclePiece> pieces = OraclePiece.OfSpline(degree, knots, Exactly(c), Zeros(count));
        return Exact(Roots, request, pieces.Select(piece => piece with { Value = piece.Value.Derivative }));
    }

    private Question PlaneIntersections()
    {
        var (degree, knots, count) = Knots(lowestDegree: 1, jumps: false);
        double[] weights = Weights(count), normal = [random.Next(-2, 3), random.Pick(1, 0.1)];
        double[][] points =
            [.. Enumerable.Range(0, count).Select(_ => new[] { random.Next(-2, 3), random.Next(-20, 21) / 10.0 })];
        double[] point = random.Pick(points);
        JsonObject request = Request("curve", new { degree, knots, points, weights });
        request["plane"] = JsonSerializer.SerializeToNode(new { point, normal });
        Fraction[] heights = [.. points.Zip(weights, (p, weight) =>
            (((Fraction)p[0] - point[0]) * normal[0] + ((Fraction)p[1] - point[1]) * normal[1]) * weight)];
        return Exact("/v1/curves/plane-intersections", request, OraclePiece.OfSpline(degree, knots, heights, Zeros(count)));
    }

    private Question Banded(JsonObject request, int degree, double[] knots, double[] c)
    {
        double level = random.OneIn(4) ? random.Pick(c) : 0;
        double? tolerance = random.Pick<double?>(null, null, 0, 0, Math.Abs(random.Pick(c)) * random.Pick(1e-9, 1e-3, 0.5));
        request["level"] = level;
        request["tolerance"] = tolerance;
        Fraction[] values = [.. c.Select(value => (Fraction)value - level)];
        Fraction[] deltas = tolerance == 0 ? Zeros(c.Length) : Deltas(c, tolerance ?? 0);
        return new(Roots, request, Narrow(request, [.. OraclePiece.OfSpline(degree, knots, values, deltas)]));
    }

    private Question Exact(string route, JsonObject request, IEnumerable<OraclePiece> pieces)
    {
        request["tolerance"] = 0.0;
        return new(route, request, Narrow(request, [.. pieces]));
    }

    /// <summary>Sometimes searches only a part of the domain.</summary>
    private OraclePiece[] Narrow(JsonObject request, OraclePiece[] pieces)
    {
        double[] ends =
            [.. random.GetItems(pieces, 2).Select(piece => double.Lerp(piece.Start, piece.End, random.Next(5) / 4.0)).Order()];
        if (!random.OneIn(4) || ends[0] == ends[1])
            return pieces;
        request["interval"] = new JsonArray(ends[0], ends[1]);
        return [.. pieces
            .Select(piece => piece with { Start = Math.Max(piece.Start, ends[0]), End = Math.Min(piece.End, ends[1]) })
            .Where(piece => piece.Start < piece.End)];
    }

    private (int Degree, double[] Knots, int Count) Knots(int lowestDegree = 0, bool jumps = true)
    {
        int degree = random.Next(lowestDegree, 5), count = degree + random.Next(1, 7);
        double at = random.Pick(0, 0, -2, 1.7e9), scale = random.Pick(1, 1, 1, Math.ScaleB(1, -200), Math.ScaleB(1, 200));
        bool even = random.OneIn(2);
        List<double> knots = [];
        while (knots.Count < count + degree + 1)
        {
            knots.AddRange(Enumerable.Repeat(at * scale, random.OneIn(2) ? 1 : random.Next(1, degree + (jumps ? 2 : 1))));
            at = even ? at + 1 : random.OneIn(8) && at != 0 ? Math.BitIncrement(at) : at + 0.01 + random.NextDouble();
        }

        return knots[degree] < knots[count] ? (degree, [.. knots.Take(count + degree + 1)], count) : Knots(lowestDegree, jumps);
    }

    private double[] Coefficients(int count)
    {
        double scale = random.Pick(1, 1, 1, 1, 0.1, 1e-300, 5e307, double.Epsilon);
        Func<double> draw = random.Pick<Func<double>>(
            () => random.Next(-2, 3),
            () => random.Next(-1, 2),
            () => 2 * random.NextDouble() - 1,
            () => random.Pick(-1, 0, 1) * Math.Pow(10, -random.Next(20)));
        return [.. Enumerable.Range(0, count).Select(_ => draw() * scale)];
    }

    private double[] Weights(int count) => random.GetItems<double>([1, 1, 2, 0.5, Math.Sqrt(0.5), 1e-6], count);

    /// <summary>The Bernstein coefficients of d!·Π(x − zero).</summary>
    private static double[] BernsteinWithZeros(IEnumerable<double> zeros) => zeros.Aggregate(new[] { 1.0 }, (c, zero) =>
        [.. Enumerable.Range(0, c.Length + 1).Select(i =>
            i * (1 - zero) * c.ElementAtOrDefault(i - 1) - (c.Length - i) * zero * c.ElementAtOrDefault(i))]);

    private static double[] BezierKnots(double[] c) => [.. c.Select(_ => 0.0), .. c.Select(_ => 1.0)];

    private static Fraction[] Deltas(double[] c, double tolerance) => [.. c.Select((_, i) =>
        (Fraction)c[Math.Max(i - 1, 0)..Math.Min(i + 2, c.Length)].Max(Math.Abs) * Math.ScaleB(1, -48) + tolerance)];

    private static Fraction[] Exactly(double[] values) => [.. values.Select(value => (Fraction)value)];

    private static Fraction[] Zeros(int count) => Exactly(new double[count]);

    private static JsonObject Request<T>(string form, T function) => new() { [form] = JsonSerializer.SerializeToNode(function) };
}
