using System.Net;
using System.Text.Json.Nodes;

namespace RootService.IntegrationTests.Hosting;

/// <summary>API keys and CORS.</summary>
public sealed class AccessTests(AccessTests.Guarded guarded) : IClassFixture<AccessTests.Guarded>
{
    private const string Line = """{"bernstein":{"coefficients":[-1,1]}}""";
    private const string Origin = "https://cad.example";

    public sealed class Guarded : IDisposable
    {
        public Service Service { get; } = new(("ApiKeys:0", "first, second"), ("ApiKeys:1", "third"), ("Cors:Origins", Origin));

        public void Dispose() => Service.Dispose();
    }

    [Theory]
    [InlineData("X-Api-Key", "first", 200)]
    [InlineData("x-api-key", "second", 200)]
    [InlineData("Authorization", "bearer third", 200)]
    [InlineData("X-Api-Key", "firs", 401)]
    [InlineData("X-Api-Key", "First", 401)]
    [InlineData("X-Api-Key", "", 401)]
    [InlineData("Authorization", "Basic first", 401)]
    [InlineData("Accept", "*/*", 401)]
    public async Task Only_a_configured_key_is_let_in(string header, string value, int status)
    {
        using HttpClient client = guarded.Service.CreateClient();
        client.DefaultRequestHeaders.TryAddWithoutValidation(header, value);

        foreach (string route in new[] { "/v1/roots", "/V1/Roots/" })
            Assert.Equal(status, (int)(await client.PostJsonAsync(route, Line)).StatusCode);
        Assert.Equal(status, (int)(await client.GetAsync("/metrics")).StatusCode);
    }

    [Fact]
    public async Task Without_a_key_the_health_checks_and_the_manual_stay_open()
    {
        using HttpClient client = guarded.Service.CreateClient();

        foreach (string route in new[] { "/health/live", "/health/ready", "/", "/swagger/index.html", "/manual/README.md" })
            Assert.Equal(HttpStatusCode.OK, (await client.GetAsync(route)).StatusCode);
        JsonNode document = JsonNode.Parse(await client.GetStringAsync("/openapi/v1.json"))!;
        JsonNode problem = await (await client.PostJsonAsync("/v1/roots", Line)).ProblemAsync(401);

        Assert.Equal("X-Api-Key", (string?)document["components"]!["securitySchemes"]!["apiKey"]!["name"]);
        Assert.NotNull(document["security"]![0]!["apiKey"]);
        Assert.Equal("urn:rootservice:problem:unauthorized", (string?)problem["type"]);
    }

    [Fact]
    public async Task Only_a_configured_origin_passes_the_preflight_and_can_read_refusals()
    {
        using HttpClient client = guarded.Service.CreateClient();

        Assert.Equal(Origin, await AllowedAsync(client, HttpMethod.Options, Origin));
        Assert.Equal(Origin, await AllowedAsync(client, HttpMethod.Post, Origin));
        Assert.Null(await AllowedAsync(client, HttpMethod.Options, "https://other.example"));
        Assert.Null(await AllowedAsync(Service.Client, HttpMethod.Options, Origin));
    }

    private static async Task<string?> AllowedAsync(HttpClient client, HttpMethod method, string origin)
    {
        using var request = new HttpRequestMessage(method, "/v1/roots");
        request.Headers.Add("Origin", origin);
        request.Headers.Add("Access-Control-Request-Method", "POST");
        using HttpResponseMessage response = await client.SendAsync(request);
        return response.Headers.TryGetValues("Access-Control-Allow-Origin", out var allowed) ? allowed.Single() : null;
    }
}
