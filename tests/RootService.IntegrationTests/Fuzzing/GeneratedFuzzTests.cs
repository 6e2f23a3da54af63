using System.Text.Json.Nodes;
using Xunit.Abstractions;

namespace RootService.IntegrationTests.Fuzzing;

/// <summary>No valid question about a function or a curve gets a refusal or a false certificate.</summary>
public sealed class GeneratedFuzzTests(ITestOutputHelper output)
{
    [Fact]
    public Task Generated_requests_get_true_certificates() => Campaign.RunAsync(540, output, Families.Trials(Families.OfOne));

    [Fact]
    public Task Find_gives_the_outermost_part_of_the_true_answer() => Campaign.RunAsync(120, output, async random =>
    {
        Question question = random.Pick(Families.OfOne).Draw(random);
        while (question.Route != Question.Roots)
            question = random.Pick(Families.OfOne).Draw(random);
        JsonNode[] all = Findings(await question.CheckedAnswerAsync());

        string find = random.Pick("first", "last"), request = question.Request.With(new { find }).ToJsonString();
        using HttpResponseMessage response = await Service.Client.PostJsonAsync(Question.Roots, request);
        JsonNode answer = JsonNode.Parse(await response.Content.ReadAsStringAsync())!;
        JsonNode[] expected = [.. find == "first" ? all.Take(1) : all.TakeLast(1)];
        bool agrees = response.IsSuccessStatusCode && Findings(answer) is var found && found.Length == expected.Length
            && found.Zip(expected).All(both =>
                AreSame(both.First, both.Second, find == "last" ? Breaks(question) : null));
        Assert.True(agrees, $"{expected.FirstOrDefault()?.ToJsonString()}\n{request}\n{answer.ToJsonString()}");
        return find;
    });

    /// <summary>The roots and zero intervals of an answer, from left to right.</summary>
    private static JsonNode[] Findings(JsonNode answer) => [.. answer["roots"]!.AsArray()
        .Concat(answer["zeroIntervals"]!.AsArray())
        .Select(found => found!)
        .OrderBy(found => found is JsonArray range ? Middle(range) : (double)found["x"]!)];

    private static double Middle(JsonArray range) =>
        ((double?)range[0] ?? double.MinValue) / 2 + ((double?)range[1] ?? double.MaxValue) / 2;

    private static double[] Breaks(Question question) =>
        (question.Request["bspline"]?["knots"] ?? question.Request["piecewise"]?["breaks"] ?? question.Request["samples"]?["x"])
        ?.Numbers() ?? [];

    /// <summary>From the right, x may be a zero's other neighbour, or another knot of a stretch with no one zero.</summary>
    private static bool AreSame(JsonNode found, JsonNode expected, double[]? breaksFromRight)
    {
        if (found is JsonArray || expected is JsonArray)
            return JsonNode.DeepEquals(found, expected);
        (double x, double wanted) = ((double)found["x"]!, (double)expected["x"]!);
        double[] stretch = expected["interval"].Numbers();
        bool isAsGood = breaksFromRight is { } breaks && stretch[0] <= x && x <= stretch[1]
            && (x == Math.BitIncrement(wanted) || x == Math.BitDecrement(wanted) || new[] { x, wanted }.All(breaks.Contains));
        return (x == wanted || isAsGood)
            && JsonNode.DeepEquals(found["multiplicity"], expected["multiplicity"])
            && JsonNode.DeepEquals(found["kind"], expected["kind"]);
    }
}
