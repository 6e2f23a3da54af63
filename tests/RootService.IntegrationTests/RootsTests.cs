using System.Text.Json.Nodes;

namespace RootService.IntegrationTests;

/// <summary>Each field of a roots request reaches the solver, and each part of its answer reaches the wire.</summary>
public sealed class RootsTests
{
    /// <summary>The broken line through (0, −1), (1, 1), (2, −3), (3, 1): zeros at 0.5, 1.25 and 2.75.</summary>
    private const string Zigzag = """ "bspline":{"degree":1,"knots":[0,0,1,2,3,3],"coefficients":[-1,1,-3,1]} """;

    private const string FlatInTheMiddle = """ "bspline":{"degree":1,"knots":[0,0,1,2,3,3],"coefficients":[1,0,0,1]} """;

    [Fact]
    public async Task A_rounded_double_root_comes_back_once_and_proven()
    {
        JsonNode answer = await SolveAsync(""" "bernstein":{"coefficients":[0.09,-0.21,0.49]} """);

        JsonNode root = Assert.Single(answer["roots"]!.AsArray())!;
        Assert.Equal(0.3, (double)root["x"]!, 1e-12);
        Assert.Equal((2, "touching"), ((int)root["multiplicity"]!, (string?)root["kind"]));
        Assert.InRange((double)root["x"]!, root["interval"].Numbers()[0], root["interval"].Numbers()[1]);
        Assert.Equal(0, (double)root["residual"]!, 1e-15);
        JsonNode diagnostics = answer["diagnostics"]!;
        Assert.Equal(
            ("auto", true, true),
            ((string?)diagnostics["solver"], (bool)diagnostics["certified"]!, (bool)diagnostics["connected"]!));
        Assert.Equal([0, 1], diagnostics["domain"].Numbers());
        Assert.Equal(2, (int)diagnostics["signChanges"]!);
    }

    [Theory]
    [InlineData(Zigzag, new[] { 0.5, 1.25, 2.75 })]
    [InlineData(Zigzag + ""","level":-2""", new[] { 1.75, 2.25 })]
    [InlineData(Zigzag + ""","interval":[1,9]""", new[] { 1.25, 2.75 })]
    [InlineData(Zigzag + ""","find":"first" """, new[] { 0.5 })]
    [InlineData(Zigzag + ""","find":"last" """, new[] { 2.75 })]
    [InlineData(""" "bernstein":{"coefficients":[-1,3],"domain":[10,14]} """, new[] { 11.0 })]
    [InlineData(""" "bernstein":{"coefficients":[0.09,-0.21,0.49]},"tolerance":0 """, new double[0])]
    [InlineData(
        """ "bspline":{"degree":1,"knots":[0,1,2,3],"coefficients":[2,2],"fullSupport":true},"level":1 """,
        new[] { 0.5, 2.5 })]
    public async Task Options_choose_the_roots(string fields, double[] expected) =>
        Assert.Equal(expected, (await SolveAsync(fields))["roots"]!.AsArray().Select(root => (double)root!["x"]!));

    [Fact]
    public async Task A_jump_is_not_a_root()
    {
        JsonNode answer = await SolveAsync(""" "bspline":{"degree":0,"knots":[0,1,2],"coefficients":[-1,1]} """);

        Assert.Empty(answer["roots"]!.AsArray());
        Assert.Equal([1], answer["jumps"].Numbers());
    }

    [Fact]
    public async Task A_disconnected_spline_is_solved_and_reported_unless_that_is_forbidden()
    {
        JsonNode answer = await SolveAsync(FlatInTheMiddle);
        string refusal = await Service.Client.RefusalAsync(
            "/v1/roots", "{" + FlatInTheMiddle + ""","requireConnected":true}""", "bspline.coefficients", 422);

        Assert.Equal([1, 2], Assert.Single(answer["zeroIntervals"]!.AsArray()).Numbers());
        Assert.False((bool)answer["diagnostics"]!["connected"]!);
        Assert.Equal([1, 2], Assert.Single(answer["diagnostics"]!["disconnections"]!.AsArray()).Numbers());
        Assert.Contains("[1, 2]", refusal);
    }

    [Fact]
    public async Task The_same_request_gets_the_same_bytes_and_its_timings_in_a_header()
    {
        using HttpResponseMessage first = await Service.Client.PostJsonAsync("/v1/roots", "{" + Zigzag + "}");
        using HttpResponseMessage second = await Service.Client.PostJsonAsync("/v1/roots", "{" + Zigzag + "}");

        Assert.Equal(await first.Content.ReadAsByteArrayAsync(), await second.Content.ReadAsByteArrayAsync());
        Assert.Matches(
            @"^read;dur=\d+\.\d{3}, solve;dur=\d+\.\d{3}$", string.Join(", ", first.Headers.GetValues("Server-Timing")));
    }

    [Fact]
    public async Task A_long_answer_arrives_whole()
    {
        const int Spans = 5000;
        string knots = string.Join(',', Enumerable.Range(-1, Spans + 3));
        string coefficients = string.Join(',', Enumerable.Range(0, Spans + 1).Select(i => i % 2 == 0 ? 1 : -1));

        JsonNode answer =
            await SolveAsync($$""" "bspline":{"degree":1,"knots":[{{knots}}],"coefficients":[{{coefficients}}]} """);

        Assert.Equal(
            Enumerable.Range(0, Spans).Select(i => i + 0.5), answer["roots"]!.AsArray().Select(root => (double)root!["x"]!));
    }

    private static Task<JsonNode> SolveAsync(string fields) => Service.Client.AnswerAsync("/v1/roots", "{" + fields + "}");
}
