using System.Text.Json.Nodes;

namespace RootService.IntegrationTests.Fuzzing;

/// <summary>The oracle passes the service's answer to a question with options, and names the fault in a doctored copy.</summary>
public sealed class OptionOracleTests
{
    private const string RoundedLine = """{"bernstein":{"coefficients":[0.1,0.2,0.3,0.4]},"extrapolate":true}""";
    private const string Hat = """{"bspline":{"degree":1,"knots":[0,1,2],"coefficients":[1],"fullSupport":true}}""";

    /// <summary>(x − 0.3)² with equal weights has the slope −0.6 at 0, up to rounding.</summary>
    private const string Quotient = """
        {"bernstein":{"coefficients":[0.09,-0.21,0.49],"weights":[3,3,3]},"derivative":1,"level":-0.6000000000000001}
        """;

    [Theory]
    [InlineData(RoundedLine, "degree 1", "degree 2", "the warning is")]
    [InlineData(RoundedLine, "The last piece", "A piece", "the warning is")]
    [InlineData(RoundedLine, "rising", "falling", "is rising")]
    [InlineData(Hat, "\"roots\":[]", """ "roots":[{"x":0,"multiplicity":1,"kind":"endpoint","interval":[0,0]}]""", "no root")]
    [InlineData(Quotient, "\"roots\":[", "\"roots\":[],\"others\":[", "is missed")]
    public async Task A_doctored_answer_is_caught(string request, string truth, string lie, string fault)
    {
        var question = new Question(Question.Roots, JsonNode.Parse(request)!.AsObject());
        string answer = (await question.CheckedAnswerAsync()).ToJsonString();

        JsonNode doctored = JsonNode.Parse(answer.Replace(truth, lie, StringComparison.Ordinal))!;

        Assert.Contains(fault, string.Join("; ", question.Faults(doctored)));
    }
}
