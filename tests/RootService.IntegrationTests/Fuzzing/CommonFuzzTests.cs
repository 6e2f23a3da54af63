using System.Text.Json.Nodes;
using Xunit.Abstractions;

namespace RootService.IntegrationTests.Fuzzing;

/// <summary>
/// Many questions about one function or curve, long enough to be searched through its index. Each answer must be the one that
/// the question gets alone, and the last goes to its oracle.
/// </summary>
public sealed class CommonFuzzTests(ITestOutputHelper output)
{
    private const int Questions = 8;

    [Fact]
    public Task Many_questions_about_one_long_input_get_true_certificates() => Campaign.RunAsync(6, output,
    [
        ("long-spline", LongSpline),
        ("long-samples", LongSamples),
        ("long-pieces", LongPieces),
        ("long-plane", random => LongCurve(random, Question.Plane)),
        ("long-closest", random => LongCurve(random, Question.Closest)),
        ("long-extrema", random => LongCurve(random, Question.Extrema)),
    ]);

    private static Task LongSpline(Random random)
    {
        int degree = random.Next(1, 6);
        double[] coefficients = Walk(random, random.OneIn(4) ? random.Next(1030, 1100) : random.Next(150, 400));
        double[]? weights = random.OneIn(5) ? random.Weights(coefficients.Length) : null;
        JsonObject bspline = Json.Of(new { degree, knots = Knots(random, degree, coefficients.Length), coefficients, weights });
        return AskAsync(Question.Roots, new { bspline }, () => Level(random, coefficients, slope: weights is null));
    }

    private static Task LongSamples(Random random)
    {
        string method = random.Pick("cubic", "natural", "pchip", "akima", "linear", "hermite");
        double[] y = Walk(random, random.Next(150, 250));
        if (random.OneIn(3))
            y = [.. y[..20], .. Enumerable.Repeat(y[20], 200), .. y[20..60]];
        double[]? slopes = method == "hermite" ? random.Coefficients(y.Length, 1) : null;
        double[] x = random.OneIn(2) ? Knots(random, 0, y.Length - 1) : random.Breaks(y.Length);
        JsonObject samples = Json.Of(new { x, y, slopes, method });
        return AskAsync(Question.Roots, new { samples }, () => Level(random, y));
    }

    /// <summary>The pieces of a spline, each rounded, as a fitting routine hands them over.</summary>
    private static Task LongPieces(Random random)
    {
        int degree = random.Next(1, 6);
        double[] values = Walk(random, random.Next(150, 400));
        SplineSpan[] spans = [.. SplineSpan.All(degree, Fraction.Of(Knots(random, degree, values.Length)))];
        Fraction[] exact = Fraction.Of(values);
        IEnumerable<double> Row(SplineSpan span)
        {
            ExactPolynomial local = span.Polynomial(span.Active(exact)).After(ExactPolynomial.X + span.Start);
            return Enumerable.Range(0, degree + 1).Reverse().Select(power => local[power].Rounded());
        }

        IEnumerable<double> breaks = spans.Select(span => span.Start).Append(spans[^1].End).Select(knot => knot.Rounded());
        JsonObject piecewise = Json.Of(new { breaks, coefficients = spans.Select(Row) });
        return AskAsync(Question.Roots, new { piecewise }, () => Level(random, values));
    }

    private static Task LongCurve(Random random, string route)
    {
        int degree = random.Next(1, 4), count = random.Next(135, 170);
        double[][] points = Draws.Many(random.Pick(2, 3), () => Walk(random, count)).Transposed();
        double[] knots = Knots(random, degree, count);
        double[]? weights = random.OneIn(3) ? random.Weights(count) : null;
        double[] Near() => [.. random.Pick(points).Select(coordinate => coordinate + random.Pick(0, 0, 1, 0.5, -30))];
        double[] Normal() => [1, .. points[0].Skip(1).Select(_ => random.Pick(0, 0, 1, -0.3))];
        object Item() => route switch
        {
            Question.Plane => new { plane = new { point = Near(), normal = Normal() }, tolerance = random.Tolerance(1) },
            Question.Closest => new { point = Near(), interval = random.Interval(knots[degree..(count + 1)]) },
            _ => new { interval = random.Interval(knots[degree..(count + 1)]) },
        };
        return AskAsync(route, new { curve = Json.Of(new { degree, knots, points, weights }) }, Item);
    }

    private static object Level(Random random, double[] values, bool slope = true)
    {
        double? tolerance = random.Tolerance(1);
        return slope && random.OneIn(5)
            ? new { level = random.Pick(0, 1, 0.3), derivative = 1 }
            : new { level = random.Pick(values) + random.Pick(0, 0, 0.3), tolerance };
    }

    /// <summary>Whole steps revisit the same values, and so give ties, plateaus and tangencies.</summary>
    private static double[] Walk(Random random, int count)
    {
        double at = 0;
        bool whole = random.OneIn(2);
        return Draws.Many(count, () => at += whole ? random.Next(-2, 3) : random.Between(-2, 2));
    }

    private static double[] Knots(Random random, int degree, int count)
    {
        double at = random.Pick(0, -20, 1.7e9), unit = random.Pick(1, 1, 0.125, 0.1);
        IEnumerable<double> repeated = Draws.Many(count + degree + 1, () => at += random.Next(1, 3) * unit)
            .SelectMany(knot => Enumerable.Repeat(knot, random.OneIn(20) ? random.Next(1, degree + 2) : 1));
        return [.. repeated.Take(count + degree + 1)];
    }

    private static async Task AskAsync(string route, object common, Func<object> draw)
    {
        object[] items = Draws.Many(Questions, draw);
        string batch = Json.Of(new { common, requests = items.Select(Json.Of) }).ToJsonString();
        JsonArray results = (await Service.Client.AnswerAsync($"{route}/batch", batch))["results"]!.AsArray();
        Assert.Equal(Questions, results.Count);

        for (int i = 0; i < Questions; i++)
        {
            var question = new Question(route, Json.Of(common).With(items[i]));
            JsonNode alone = i == Questions - 1
                ? await question.CheckedAnswerAsync()
                : await Service.Client.AnswerAsync(route, question.Request.ToJsonString());
            string both = $"{results[i]!.ToJsonString()}\n{alone.ToJsonString()}";
            Assert.True(JsonNode.DeepEquals(alone, results[i]), $"item {i} differs alone\nPOST {route}/batch\n{batch}\n{both}");
        }
    }
}
