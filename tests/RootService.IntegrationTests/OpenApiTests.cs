using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace RootService.IntegrationTests;

public sealed class OpenApiTests
{
    private const string Regenerate =
        "UPDATE_OPENAPI=1 dotnet test tests/RootService.IntegrationTests --filter The_committed_document";

    [Fact]
    public async Task The_committed_document_is_current()
    {
        string served = (await Service.Client.GetStringAsync("/openapi/v1.json")).ReplaceLineEndings("\n") + "\n";
        string path = Path.Combine(Repository.Root, "docs", "openapi.json");
        if (Environment.GetEnvironmentVariable("UPDATE_OPENAPI") == "1")
            await File.WriteAllTextAsync(path, served);

        Assert.True(served == await File.ReadAllTextAsync(path), $"docs/openapi.json is out of date. Run: {Regenerate}");
    }

    [Fact]
    public async Task Every_example_succeeds()
    {
        foreach ((string route, JsonNode operation) in await PostOperationsAsync())
        {
            foreach ((string mediaType, JsonNode? content) in operation["requestBody"]!["content"]!.AsObject())
            {
                if ((string?)content!["schema"]!["format"] == "binary")
                    continue;
                JsonObject examples = content["examples"]!.AsObject();
                Assert.NotEmpty(examples);
                foreach ((string name, JsonNode? example) in examples)
                {
                    JsonNode value = example!["value"]!;
                    using var body =
                        new StringContent(value is JsonValue ? (string)value! : value.ToJsonString(), Encoding.UTF8, mediaType);
                    using HttpResponseMessage response = await Service.Client.PostAsync(route, body);
                    string answer = await response.Content.ReadAsStringAsync();

                    Assert.True(response.IsSuccessStatusCode && !answer.Contains("\"error\":"), $"{route}, {name}: {answer}");
                    Assert.NotNull(operation["responses"]!["200"]!["content"]![response.Content.Headers.ContentType!.MediaType!]);
                }
            }
        }
    }

    [Fact]
    public async Task Everything_is_described_and_no_number_may_be_a_string()
    {
        foreach ((string name, JsonNode? schema) in (await DocumentAsync())["components"]!["schemas"]!.AsObject())
        {
            Assert.True(schema!["description"] is not null, $"{name} has no description.");
            Assert.True(schema["enum"] is null || (string?)schema["type"] == "string", $"{name} is no string enum.");
            Assert.DoesNotContain("\"pattern\"", schema.ToJsonString());
            foreach ((string field, JsonNode? property) in schema["properties"]?.AsObject() ?? [])
                Assert.True((property!["description"] ?? property["$ref"]) is not null, $"{name}.{field} has no description.");
        }

        foreach ((_, JsonNode operation) in await PostOperationsAsync())
            Assert.NotNull(operation["responses"]!["400"]!["content"]!["application/problem+json"]);
    }

    /// <summary>Generated clients take their names from these. A line is added at a release, and none is ever removed.</summary>
    [Fact]
    public async Task Every_released_name_and_media_type_is_kept()
    {
        string[] released = await File.ReadAllLinesAsync(Path.Combine(Repository.Root, "tests", "released-api.txt"));
        JsonNode document = await DocumentAsync();

        Assert.Contains("schema RootsRequest", released);
        Assert.Empty(released.Except([.. SchemaNames(document), .. OperationNames(document)]));
    }

    [Fact]
    public async Task The_root_leads_to_Swagger_UI_in_production()
    {
        using HttpResponseMessage response = await Service.Client.GetAsync("/");

        Assert.Equal(HttpStatusCode.OK, response.StatusCode);
        Assert.Equal("/swagger/index.html", response.RequestMessage!.RequestUri!.AbsolutePath);
        Assert.Contains("swagger-ui", await response.Content.ReadAsStringAsync());
    }

    private static IEnumerable<string> SchemaNames(JsonNode document) =>
        document["components"]!["schemas"]!.AsObject().SelectMany(schema => (schema.Value!["properties"]?.AsObject() ?? [])
            .Select(field => $"field {schema.Key}.{field.Key} {SchemaName(field.Value!)}".TrimEnd())
            .Prepend($"schema {schema.Key}"));

    private static IEnumerable<string> OperationNames(JsonNode document) =>
        from path in document["paths"]!.AsObject()
        from operation in path.Value!.AsObject().Select(method => method.Value!)
        from body in new (string Way, JsonNode? Node)[]
            { ("takes", operation["requestBody"]), ("gives", operation["responses"]!["200"]) }
        from media in body.Node?["content"]!.AsObject() ?? []
        select $"route {path.Key} {operation["operationId"]} {body.Way} {media.Key} {SchemaName(media.Value!["schema"]!)}"
            .TrimEnd();

    private static string? SchemaName(JsonNode schema) =>
        schema["items"] is { } item ? SchemaName(item) : ((string?)schema["$ref"])?.Split('/')[^1];

    private static async Task<JsonNode> DocumentAsync() =>
        JsonNode.Parse(await Service.Client.GetStringAsync("/openapi/v1.json"))!;

    private static async Task<(string Route, JsonNode Operation)[]> PostOperationsAsync()
    {
        (string, JsonNode)[] operations =
        [
            .. (await DocumentAsync())["paths"]!.AsObject()
                .Where(path => path.Value!["post"] is not null)
                .Select(path => (path.Key, path.Value!["post"]!)),
        ];
        Assert.NotEmpty(operations);
        return operations;
    }
}
