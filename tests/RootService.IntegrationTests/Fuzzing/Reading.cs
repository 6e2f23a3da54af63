using System.Text.Json.Nodes;
using RootService.Domain;

namespace RootService.IntegrationTests.Fuzzing;

/// <summary>
/// Where the library computes a part of the question in doubles, the certificate is about those doubles. This asks for them as a
/// user would, so that an oracle can judge the answer to the last bit.
/// </summary>
internal static class Reading
{
    public static Question AsRead(this Question question)
    {
        if (question.Request["samples"] is { } samples && samples["slopes"] is null)
            return question with { Slopes = SlopesOf(samples) };
        JsonObject request = question.Request.DeepClone().AsObject();
        List<ClampedLoop> loops = [];
        JsonNode?[] curves = request["curves"] is JsonArray list ? [.. list] : [request["curve"]];
        foreach (JsonNode given in curves.OfType<JsonNode>().Where(curve => (bool?)curve["periodic"] == true))
        {
            if (Clamped(given) is not { } clamped)
                continue;
            given.ReplaceWith(clamped);
            loops.Add(new ClampedLoop(given, clamped));
        }

        return question with { Request = request, Loops = [.. loops] };
    }

    public static double[] SlopesOf(JsonNode samples) => [.. new Interpolant(
        samples["x"].Numbers(),
        samples["y"].Numbers(),
        Enum.Parse<InterpolationMethod>((string?)samples["method"] ?? "cubic", ignoreCase: true)).Slopes];

    /// <summary>Null if the library keeps the loop's knots as they were written out.</summary>
    private static JsonObject? Clamped(JsonNode loop)
    {
        NurbsCurve curve = NurbsCurve.Create(
            loop["points"].Rows(),
            (int?)loop["degree"],
            loop["knots"]?.Numbers(),
            loop["weights"]?.Numbers(),
            [.. loop["multiplicities"]?.Numbers().Select(count => (int)count) ?? []],
            periodic: true);

        // The library keeps no weights that are all equal.
        double weight = loop["weights"]?.Numbers()[0] ?? 1;
        return Fraction.Of(curve.Knots.ToArray()).SequenceEqual(new ExactCurve(loop).Knots) ? null : Json.Of(new
        {
            degree = curve.Degree,
            knots = curve.Knots.ToArray(),
            points = curve.Points.ToArray().Select(point => new[] { point.X, point.Y, point.Z }[..curve.Dimension]),
            weights = curve.Weights.IsEmpty ? Enumerable.Repeat(weight, curve.Points.Length) : curve.Weights.ToArray(),
            closed = true,
        });
    }
}
