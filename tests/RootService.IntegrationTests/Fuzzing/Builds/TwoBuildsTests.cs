using System.Text.Json.Nodes;
using Xunit.Abstractions;

namespace RootService.IntegrationTests.Fuzzing;

/// <summary>Puts the fuzzers' requests to this build and to an older one, which runs at the address in FUZZ_OLDER.</summary>
public sealed class TwoBuildsTests(ITestOutputHelper output)
{
    private static readonly string? Address = Environment.GetEnvironmentVariable("FUZZ_OLDER");

    [WithOlderBuild]
    public async Task An_older_build_gives_the_same_answers()
    {
        using var older = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(Address!) };
        int[] counts = new int[Enum.GetValues<Difference>().Length];
        try
        {
            await Campaign.RunAsync(5000, output, Families.Trials(
                [.. Families.OfOne, .. Families.OfPairs], async question => counts[(int)await CompareAsync(older, question)]++));
        }
        finally
        {
            output.WriteLine($"{counts[0]} answers are the same, {counts[1]} differ in digits, and {counts[2]} are mended.");
        }
    }

    [Theory]
    [InlineData("""{"t":[0.5],"multiplicity":2,"tiers":{"exact":1},"extent":[0,1]}""", "None")]
    [InlineData("""{"t":[0.5000000000000001],"multiplicity":2}""", "Digits")]
    [InlineData("""{"t":[0.5000000000000001],"multiplicity":3}""", "Findings")]
    [InlineData("""{"t":[0.5,0.5],"multiplicity":2}""", "Findings")]
    [InlineData("""{"multiplicity":2}""", "Findings")]
    public void Answers_differ_in_digits_or_in_findings(string newer, string expected) => Assert.Equal(
        Enum.Parse<Difference>(expected),
        AnswerDifference.Between(JsonNode.Parse("""{"t":[0.5],"multiplicity":2,"tiers":{"exact":0}}"""), JsonNode.Parse(newer)));

    private static async Task<JsonNode> AskAsync(HttpClient client, Question question)
    {
        using HttpResponseMessage response = await client.PostJsonAsync(question.Route, question.Request.ToJsonString());
        return JsonNode.Parse(await response.Content.ReadAsStringAsync())!;
    }

    private static string? FirstFault(Question question, JsonNode answer) =>
        answer["diagnostics"] is null ? "refused" : question.AsRead().Faults(answer).FirstOrDefault();

    /// <summary>A changed answer must pass its oracle. Its findings may change only if the older ones do not pass.</summary>
    private async Task<Difference> CompareAsync(HttpClient older, Question question)
    {
        JsonNode before = await AskAsync(older, question), now = await AskAsync(Service.Client, question);
        Difference difference = AnswerDifference.Between(before, now);
        if (difference == Difference.None)
            return difference;

        string both = $"POST {question.Route}\n{question.Request.ToJsonString()}\n"
            + $"older: {before.ToJsonString()}\nnow: {now.ToJsonString()}";
        if (FirstFault(question, now) is { } fault)
            Assert.Fail($"{fault}\n{both}");
        if (difference == Difference.Digits)
            return difference;
        string? mended = FirstFault(question, before);
        Assert.True(mended is not null, $"the findings differ, though both answers pass\n{both}");
        output.WriteLine($"Mended: {mended}\n{both}");
        return difference;
    }

    private sealed class WithOlderBuildAttribute : FactAttribute
    {
        public WithOlderBuildAttribute() => Skip = string.IsNullOrEmpty(Address) ? "FUZZ_OLDER names no older build." : null;
    }
}
