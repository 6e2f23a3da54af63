using System.Text.Json.Nodes;

namespace RootService.IntegrationTests.Fuzzing;

/// <summary>Questions about one curve. Points on a small grid make ties, kinks, cusps and standstills common.</summary>
internal static class CurveQuestions
{
    public static Question Closest(Random random, JsonObject? given = null)
    {
        (JsonObject request, ExactCurve curve) = Request(random, given);
        CurveSpan span = random.Pick(curve.Spans);
        ExactPoint control = random.Pick(curve.Points);
        ExactPoint on = span.At(double.Lerp(span.Start, span.End, random.Pick(0, 0.5, 1, random.NextDouble())));
        ExactPoint step = Draws.Many(curve.Dimension, () => random.Next(-2, 3) * curve.Largest / 4);
        ExactPoint point = random.Pick(
            control, on, on + step * 1e-9, control + step, (control + random.Pick(curve.Points)) * 0.5, step, step * 0,
            control + step * random.NextDouble(), control + step * Math.Pow(10, random.Next(3, 23)));
        return new(Question.Closest, request.With(new { point = point.Rounded() }));
    }

    public static Question Extrema(Random random, JsonObject? given = null) =>
        new(Question.Extrema, Request(random, given).Request);

    /// <summary>A question about a periodic curve whose rounded knots part its ends, so that it is clamped at its seam.</summary>
    public static Question Loop(Random random)
    {
        JsonObject curve = Periodic(random);
        while (!ClampedLoop.IsParted(curve, 2))
            curve = Periodic(random);
        return random.Pick<Func<Random, JsonObject?, Question>>(Plane, Closest, Extrema)(random, curve);
    }

    public static Question Plane(Random random, JsonObject? given = null)
    {
        (JsonObject request, ExactCurve curve) = Request(random, given);
        CurveSpan span = random.Pick(curve.Spans);
        double t = double.Lerp(span.Start, span.End, random.Pick(0, 0.5, 1, random.NextDouble()));
        double[] point = random.Pick(random.Pick(curve.Points), span.At(t)).Rounded();
        double[] normal = Draws.Many(curve.Dimension, () => random.Pick(0, 0, 1, -1, 2, 0.1, random.Between(-1, 1)));
        ExactPoint across = new([span.Velocity(1).At(t), -span.Velocity(0).At(t), .. Fraction.Of(normal[2..].Select(_ => 0.0))]);
        if (random.OneIn(3) && across.Length.Sign != 0)
            (point, normal) = (span.At(t).Rounded(), (across * (1 / across.Length)).Rounded());
        if (normal.All(component => component == 0))
            normal[1] = 1;
        double? tolerance = random.Tolerance(curve.Largest);
        return new(Question.Plane, request.With(new { plane = new { point, normal }, tolerance }));
    }

    /// <summary>Two such curves against each other, with their gaps, seams and timestamps, and weights up to 1e8 apart.</summary>
    public static Question Intersections(Random random)
    {
        JsonObject[] curves = Draws.Many(2, () => Curve(random));
        int dimension = random.Pick(2, 2, 2, 3);
        double heaviest = random.Pick(10, 100, 1e4);
        foreach (JsonObject curve in curves)
        {
            double[][] points = curve["points"].Rows();
            int exponent = Math.ILogB(points.SelectMany(point => point).Append(double.Epsilon).Max(Math.Abs));
            curve.With(new
            {
                points = points.Select(point => point.Append(0).Take(dimension).Select(c => Math.ScaleB(c, -exponent))),
                weights = curve["weights"]?.Numbers().Select(weight => Math.Clamp(weight, 1 / heaviest, heaviest)),
            });
        }

        return new(Question.Intersections, Json.Of(new { curves }));
    }

    private static JsonObject Curve(Random random) => random.Next(12) switch
    {
        0 => Circle(random),
        1 => Flattened(random),
        2 => Periodic(random),
        3 => Clamped(random, closed: true),
        4 or 5 or 6 => Clamped(random, closed: false),
        _ => Any(random),
    };

    private static (JsonObject Request, ExactCurve Curve) Request(Random random, JsonObject? given)
    {
        JsonObject curve = given ?? Curve(random);
        var whole = new ExactCurve(curve);
        double[]? interval = random.Interval([.. whole.Spans.Select(span => span.Start), whole.End]);
        return (Json.Of(new { curve, interval }), whole);
    }

    private static JsonObject Any(Random random)
    {
        int degree = random.Pick(1, 1, 2, 2, 3, 3, 4), count = degree + random.Next(1, 6);
        double[] knots = random.Knots(degree, count, jumps: true);
        return Json.Of(new { degree, knots, points = Points(random, count), weights = Weights(random, count) });
    }

    private static JsonObject Clamped(Random random, bool closed)
    {
        int degree = random.Next(1, 4);
        double[] knots = random.Breaks(random.Next(closed ? 3 : 2, 5));
        int[] multiplicities = [degree + 1, .. Draws.Many(knots.Length - 2, () => random.Next(1, degree + 2)), degree + 1];
        int count = multiplicities.Sum() - degree - 1;
        double[][] points = Points(random, count);
        JsonObject curve = Json.Of(new { degree, knots, multiplicities, weights = Weights(random, count) });
        return closed ? curve.With(new { points = points[..^1].Append(points[0]), closed }) : curve.With(new { points });
    }

    private static JsonObject Periodic(Random random)
    {
        int degree = random.Next(1, 4), seam = random.Next(1, degree + 1);
        double[] knots = random.Breaks(degree + random.Next(2, 4));
        int[] multiplicities = [seam, .. Draws.Many(knots.Length - 2, () => random.Pick(1, random.Next(1, degree + 1))), seam];
        int count = multiplicities.Sum() - seam;
        double[][] points = Points(random, count);
        return Json.Of(new { degree, knots, multiplicities, points, weights = Weights(random, count), periodic = true });
    }

    /// <summary>With the weights 1, 1, 2 a quarter is exactly round, and all of it is equally far from the centre.</summary>
    private static JsonObject Circle(Random random)
    {
        double radius = random.Pick(1, 5, 0.1), centre = random.Pick(0, 0, 3), start = random.Pick(0, 1.7e9);
        int quarters = random.Next(1, 5);
        double[][] square = [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1], [1, 0]];
        double[][] points = [.. square.Take(2 * quarters + 1).Select(p => new[] { centre + radius * p[0], radius * p[1] })];
        bool exact = random.OneIn(2);
        return Json.Of(new
        {
            degree = 2,
            knots = Enumerable.Range(0, quarters + 1).Select(i => start + i),
            multiplicities = Enumerable.Range(0, quarters + 1).Select(i => i % quarters == 0 ? 3 : 2),
            points,
            weights = points.Select((_, i) => exact ? 1 << (i / 2) : i % 2 == 0 ? 1 : Math.Sqrt(0.5)),
            closed = quarters == 4 && random.OneIn(2) ? true : (bool?)null,
        });
    }

    /// <summary>The graph of a polynomial with a root of multiplicity up to 4, rounded: flat turns and flat tangencies.</summary>
    private static JsonObject Flattened(Random random)
    {
        int degree = random.Next(2, 5);
        double[] breaks = random.Breaks(random.Next(2, 5)), places = breaks;
        if (random.OneIn(4))
            breaks = random.CrowdedBreaks(out places);
        double[] knots = [.. Enumerable.Repeat(breaks[0], degree), .. breaks, .. Enumerable.Repeat(breaks[^1], degree)];
        Fraction root = Planting.Place(random, places);
        ExactPolynomial y = Planting.Polynomial(random, breaks, root, random.Next(2, degree + 1), degree);
        ExactPolynomial[] axes = [ExactPolynomial.X - breaks[0], y * (1 / y[y.Degree].Abs()) + random.Pick(0, 0, 1)];
        Fraction[][] columns = [.. axes.Select(axis => Blossoms.Coefficients(axis, degree, Fraction.Of(knots)))];
        return Json.Of(new { degree, knots, points = columns.Transposed().Select(row => new ExactPoint(row).Rounded()) });
    }

    /// <summary>The last kind of draw moves grid points by about their band, so that a coordinate creeps.</summary>
    private static double[][] Points(Random random, int count)
    {
        int dimension = random.Pick(2, 2, 3);
        double scale = random.Pick(1, 1, 1, 1, 0.1, 1e-100, 1e100), shift = random.Pick(0, 0, 0, 0, 1000, 1e9);
        Func<double> draw = random.Pick<Func<double>>(
            () => random.Next(-1, 2), () => random.Next(-4, 5), () => random.Next(-4, 5), () => random.Between(-4, 4),
            () => random.Pick(1, 1, 1, 0, 2) * (1 + Math.ScaleB(random.Pick(0, 0, random.Next(-24, 25)), -50)));
        return Draws.Many(count, () => Draws.Many(dimension, () => (draw() + shift) * scale));
    }

    private static double[]? Weights(Random random, int count) => random.OneIn(2) ? random.Weights(count) : null;
}
