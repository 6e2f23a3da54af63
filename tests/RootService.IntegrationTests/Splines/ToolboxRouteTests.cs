using System.Text.Json.Nodes;

namespace RootService.IntegrationTests.Splines;

public sealed class ToolboxRouteTests
{
    /// <summary>x² − 2 on [0, 2].</summary>
    private const string Parabola = """
        "bspline": { "degree": 2, "knots": [0, 0, 0, 1, 2, 2, 2], "coefficients": [-2, -2, 0, 2] }
        """;

    /// <summary>(1 − x²) / (1 + x²) on [0, 1].</summary>
    private const string Cosine = """
        "bernstein": { "coefficients": [1, 1, 0], "weights": [1, 1, 2] }
        """;

    private const string Steep = """
        "bernstein": { "coefficients": [0, 1e300], "domain": [0, 1e-300] }
        """;

    [Theory]
    [InlineData("evaluate", $$"""{{Parabola}}, "x": [1.5, 0, 3], "derivatives": 2, "extrapolate": true""", """
        "values": [0.25, -2, 7], "derivatives": [[3, 0, 6], [2, 2, 2]]
        """)]
    [InlineData(
        "evaluate",
        """ "bspline": { "degree": 0, "knots": [0, 1, 2], "coefficients": [4, 5] }, "x": [1], "side": "left" """,
        """ "values": [4], "derivatives": [] """)]
    [InlineData("evaluate", $$"""{{Cosine}}, "x": [0.5]""", """ "values": [0.6], "derivatives": [] """)]
    [InlineData("derivative", Parabola, """ "bspline": { "degree": 1, "knots": [0, 0, 1, 2, 2], "coefficients": [0, 2, 4] } """)]
    [InlineData("insert-knots", $$"""{{Parabola}}, "insert": [1]""", """
        "bspline": { "degree": 2, "knots": [0, 0, 0, 1, 1, 2, 2, 2], "coefficients": [-2, -2, -1, 0, 2] }
        """)]
    [InlineData("to-bezier", Parabola, """
        "pieces": [{ "domain": [0, 1], "coefficients": [-2, -2, -1] }, { "domain": [1, 2], "coefficients": [-1, 0, 2] }]
        """)]
    [InlineData(
        "from-polynomial",
        """ "coefficients": [1, 0, -2], "order": "descending", "degree": 2, "knots": [0, 0, 0, 1, 2, 2, 2] """,
        Parabola)]
    [InlineData("analyze", $$"""{{Parabola}}, "level": 1""", """
        "domain": [0, 2], "interiorKnots": [{ "x": 1, "multiplicity": 1, "continuity": 1, "observedContinuity": 2 }],
        "connected": true, "disconnections": [], "controlPolygon": [[0, -2], [0.5, -2], [1.5, 0], [2, 2]],
        "signChanges": 1, "feasibleIntervals": [[1, 2]]
        """)]
    public async Task Each_route_gives_the_answer_worked_out_on_paper(string route, string fields, string expected)
    {
        JsonNode answer = await AnswerAsync(route, fields);

        Assert.True(JsonNode.DeepEquals(JsonNode.Parse($$"""{ {{expected}}, "warnings": [] }"""), answer), answer.ToJsonString());
    }

    [Fact]
    public async Task Answers_with_weights_can_be_posted_again()
    {
        string refined = $"\"bspline\": {(await AnswerAsync("insert-knots", $"{Cosine}, \"insert\": [0.25]"))["bspline"]}";
        string piece = $"\"bernstein\": {(await AnswerAsync("to-bezier", refined))["pieces"]![1]}";

        JsonNode answer = await Service.Client.AnswerAsync("/v1/roots", $$"""{ {{piece}}, "level": 0.6 }""");

        Assert.Equal(0.5, (double)Assert.Single(answer["roots"]!.AsArray())!["x"]!, 1e-15);
    }

    [Theory]
    [InlineData("analyze", "", "$")]
    [InlineData("analyze", $"{Parabola}, {Cosine}", "$")]
    [InlineData(
        "to-bezier", """ "bspline": { "degree": 1, "knots": [0, 2, 1, 3], "coefficients": [1, 2] } """, "bspline.knots[2]")]
    [InlineData("to-bezier", """ "bernstein": { "coefficients": [1, 2], "weights": [1e-300, 1e300] } """, "bernstein.weights")]
    [InlineData("evaluate", $$"""{{Parabola}}, "x": [0, 2.5]""", "x[1]")]
    [InlineData("evaluate", $$"""{{Parabola}}, "x": [1e200], "extrapolate": true""", "x[0]")]
    [InlineData("evaluate", $$"""{{Parabola}}, "x": [1], "derivatives": -3""", "derivatives")]
    [InlineData("evaluate", $$"""{{Cosine}}, "x": [2], "extrapolate": true""", "extrapolate")]
    [InlineData("derivative", Cosine, "bernstein.weights")]
    [InlineData("derivative", Steep, "order")]
    [InlineData("insert-knots", $$"""{{Parabola}}, "insert": [1, 1, 1]""", "insert[0]")]
    [InlineData("from-polynomial", """ "coefficients": [1, 1, 1], "degree": 1, "knots": [0, 0, 1, 1] """, "degree")]
    public Task Bad_input_and_overflow_are_refused_by_field(string route, string fields, string field) =>
        Service.Client.RefusalAsync($"/v1/splines/{route}", $"{{ {fields} }}", field);

    [Fact]
    public async Task Work_that_multiplies_is_refused_with_the_name_of_its_setting()
    {
        await using var service = new Service(
            ("Limits:MaxWorkSteps", "1000"), ("Limits:MaxOutputNumbers", "100"), ("Limits:MaxInsertedKnots", "60"));
        HttpClient client = service.CreateClient();
        static string Points(int count) =>
            new JsonArray([.. Enumerable.Range(1, count).Select(i => (JsonNode)(i / 1000.0))]).ToJsonString();
        async Task Refused(string route, string fields, string field, string setting) =>
            Assert.Contains($"Limits:{setting}", await client.RefusalAsync($"/v1/splines/{route}", $"{{ {fields} }}", field));

        await client.AnswerAsync("/v1/splines/evaluate", $$"""{ {{Parabola}}, "x": {{Points(100)}} }""");
        await Refused("evaluate", $"{Parabola}, \"x\": {Points(101)}", "x", "MaxOutputNumbers");
        await Refused("evaluate", $"{Parabola}, \"x\": {Points(112)}", "x", "MaxWorkSteps");
        await Refused("insert-knots", $"{Parabola}, \"insert\": {Points(50)}", "insert", "MaxOutputNumbers");
        await Refused("insert-knots", $"{Parabola}, \"insert\": {Points(61)}", "insert", "MaxInsertedKnots");
        await Refused("to-bezier", $$""" "bernstein": { "coefficients": {{Points(32)}} }""", "bernstein", "MaxWorkSteps");
        await Refused("analyze", $$""" "bernstein": { "coefficients": {{Points(51)}} }""", "bernstein", "MaxOutputNumbers");
        await Refused(
            "from-polynomial", $""" "coefficients": {Points(6)}, "degree": 5, "knots": {Points(40)}""", "knots", "MaxWorkSteps");
    }

    private static Task<JsonNode> AnswerAsync(string route, string fields) =>
        Service.Client.AnswerAsync($"/v1/splines/{route}", $"{{ {fields} }}");
}
