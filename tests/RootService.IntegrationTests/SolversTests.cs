using System.Text.Json.Nodes;

namespace RootService.IntegrationTests;

public class SolversTests
{
    private const string Roots = "/v1/roots";

    /// <summary>32·3·(x − 1/4)(x − 1/2)(x − 3/4).</summary>
    private const string Cubic = """ "bernstein": { "coefficients": [-9, 13, -13, 9] } """;

    [Fact]
    public async Task Every_listed_solver_answers_and_is_certified_only_if_the_list_says_so()
    {
        JsonArray solvers = await ListAsync();

        Assert.Equal(
            ["auto", "knot-insertion", "bezier-factoring", "isolation"], solvers.Select(solver => (string)solver!["name"]!));
        foreach (JsonNode? solver in solvers)
        {
            JsonNode answer = await Service.Client.AnswerAsync(Roots, $$"""{ {{Cubic}}, "solver": "{{solver!["name"]}}" }""");
            Assert.Equal([0.25, 0.5, 0.75], Xs(answer));
            Assert.Equal((string?)solver["name"], (string?)answer["diagnostics"]!["solver"]);
            Assert.Equal((bool)solver["certified"]!, (bool)answer["diagnostics"]!["certified"]!);
            Assert.Equal((bool)solver["certified"]!, answer["diagnostics"]!["counts"] is null);
        }
    }

    [Fact]
    public async Task The_listed_options_at_their_listed_defaults_change_nothing()
    {
        JsonArray options = (await ListAsync())[2]!["options"]!.AsArray();
        string fields = string.Join(
            ", ", options.Select(option => $"\"{((string)option!["name"]!).Split('.')[1]}\": {option["default"]}"));

        Assert.Equal(4, options.Count);
        Assert.Equal((await FactorAsync("")).ToJsonString(), (await FactorAsync(fields)).ToJsonString());
    }

    [Theory]
    [InlineData("middle", 0.5)]
    [InlineData("first-crossing", 0.25)]
    [InlineData("crossing-nearest-middle", 0.5)]
    public async Task The_seed_decides_which_root_is_factored_first(string seed, double first)
    {
        JsonNode answer = await FactorAsync($"\"seed\": \"{seed}\"");

        Assert.Equal(first, (double)answer["diagnostics"]!["trace"]![0]!["x"]!, 1e-14);
        Assert.Equal([0.25, 0.5, 0.75], Xs(answer));
    }

    [Theory]
    [InlineData("numericTolerance", "-1")]
    [InlineData("subdivisionTolerance", "1")]
    [InlineData("seed", "\"last\"")]
    public async Task A_bad_factoring_option_is_refused_by_name(string name, string value) => await Service.Client.RefusalAsync(
        Roots,
        $$"""{ {{Cubic}}, "solver": "bezier-factoring", "bezierFactoring": { "{{name}}": {{value}} } }""",
        $"bezierFactoring.{name}");

    [Fact]
    public async Task A_method_that_cannot_finish_gets_422()
    {
        string message = await Service.Client.RefusalAsync(
            Roots, """{ "bernstein": { "coefficients": [5e-324, -1e308] }, "solver": "isolation" }""", "solver", 422);

        Assert.Contains("cannot finish", message, StringComparison.Ordinal);
    }

    private static async Task<JsonArray> ListAsync() =>
        JsonNode.Parse(await Service.Client.GetStringAsync("/v1/solvers"))!["solvers"]!.AsArray();

    private static Task<JsonNode> FactorAsync(string fields) => Service.Client.AnswerAsync(
        Roots, $$"""{ {{Cubic}}, "solver": "bezier-factoring", "trace": true, "bezierFactoring": { {{fields}} } }""");

    private static IEnumerable<double> Xs(JsonNode answer) => answer["roots"]!.AsArray().Select(root => (double)root!["x"]!);
}
