using System.Net.Mime;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using RootService.Api.Pipeline.Batches;
using RootService.Api.Pipeline.Operations;
using RootService.Api.Pipeline.Problems;

namespace RootService.Api.Pipeline.OpenApi;

/// <summary>Describes an operation's batch route, from the schemas and examples of the single one.</summary>
internal static class BatchDocs
{
    private const string Explanation =
        "Send `{\"requests\": [...]}`, or with `Content-Type: application/x-ndjson` a request a line, which is answered as a "
        + "stream with a result a line. Results keep their order and echo each `id`. A bad item gets `{\"error\": ...}` in its "
        + "place, and the others are answered. `common` gives each item the fields that it lacks, and is built once; in a "
        + "stream it is the first line, `{\"common\": {...}}`.";

    private const string TableExplanation =
        $"\n\nThe fastest way is an Apache Arrow table, with `Content-Type: {MediaTypes.Table}`: a row a request, answered "
        + "with a row a result. Tables are binary, so Swagger UI does not offer them. "
        + "[The manual](../manual/docs/reference/batches.md#tables) lists the columns and has a client.";

    private const string TableIn =
        "An Apache Arrow IPC stream, a row a request. A column is named by the path of a field that holds a number or a list "
        + "of numbers, such as `bernstein.coefficients` or `level`. The schema's metadata may hold `common`, as JSON.";

    private const string TableOut =
        "An Apache Arrow IPC stream, a row for each request. `error` holds a refusal as JSON, or null.";

    public static void DescribeBatch(this IEndpointConventionBuilder endpoint, Operation operation, bool takesTables) => endpoint
        .WithName($"{operation.Name}Batch")
        .WithTags(operation.Tag)
        .WithSummary($"{operation.Summary}, for many requests")
        .WithDescription(takesTables ? Explanation + TableExplanation : Explanation)
        .WithMetadata(new BatchOf(operation, takesTables), new ProducesResponseTypeMetadata(200, typeof(void)))
        .WithMetadata(
            OperationDocs.Refusal(400), OperationDocs.Refusal(401), OperationDocs.Refusal(413), OperationDocs.Refusal(429));

    /// <summary>Runs on the whole document, when the single routes' schemas are there to refer to.</summary>
    public static void Complete(OpenApiDocument document, OpenApiDocumentTransformerContext context)
    {
        foreach (var route in context.DescriptionGroups.SelectMany(group => group.Items))
        {
            if (route.ActionDescriptor.EndpointMetadata.OfType<BatchOf>().FirstOrDefault() is { } batch)
                Complete(document, document.Paths[$"/{route.RelativePath}"].Operations![HttpMethod.Post], batch);
        }
    }

    private static void Complete(OpenApiDocument document, OpenApiOperation entry, BatchOf batch)
    {
        Operation single = batch.Single;

        OpenApiSchemaReference Add(string suffix, OpenApiSchema schema)
        {
            string name = single.RequestType.Name.Replace("Request", "", StringComparison.Ordinal) + suffix;
            document.AddComponent(name, schema);
            return new OpenApiSchemaReference(name, document);
        }

        // One object with optional fields, since generated clients cannot tell the members of a union apart without a tag.
        OpenApiSchemaReference result = Add("BatchResult", new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Description = $"The fields of a {single.ResponseType.Name}, or else `error`.",
            Properties =
                new Dictionary<string, IOpenApiSchema>(document.Components!.Schemas![single.ResponseType.Name].Properties!)
                {
                    ["error"] = new OpenApiSchemaReference(nameof(Problem), document),
                },
        });
        IOpenApiSchema whole = document.Components.Schemas[single.RequestType.Name];
        OpenApiSchemaReference request = whole.Required is not { Count: > 0 }
            ? new(single.RequestType.Name, document)
            : Add("Fields", new OpenApiSchema
            {
                Type = JsonSchemaType.Object,
                Description = $"Fields of a {single.RequestType.Name}. An item and `common` together hold the required ones.",
                Properties = whole.Properties,
            });
        OpenApiSchema requests = Wrapper("requests", "Many requests.", "Each as for the single route.", request);
        requests.Properties!["common"] = request;
        entry.RequestBody = new OpenApiRequestBody
        {
            Required = true,
            Content = Content(Add("BatchRequest", requests), "A request a line."),
        };
        ((OpenApiMediaType)entry.RequestBody.Content![MediaTypeNames.Application.Json]).Examples =
            Examples(single, example => example);
        ((OpenApiMediaType)entry.RequestBody.Content[MediaTypes.Lines]).Examples = Examples(single, example => AsLines(example));
        entry.Responses!["200"] = new OpenApiResponse
        {
            Description = "A result for each request.",
            Content = Content(
                Add("BatchResponse", Wrapper("results", "Many results.", "One for each request, in order.", result)),
                "A result a line."),
        };
        if (batch.TakesTables)
        {
            entry.RequestBody.Content[MediaTypes.Table] = Binary(TableIn);
            entry.Responses["200"].Content![MediaTypes.Table] = Binary(TableOut);
        }
    }

    private static OpenApiMediaType Binary(string description) =>
        new() { Schema = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary", Description = description } };

    private static JsonNode WithId(Example example)
    {
        JsonObject request = JsonNode.Parse(example.Json)!.AsObject();
        request.Remove("id");
        request.Insert(0, "id", example.Name);
        return request;
    }

    private static Dictionary<string, IOpenApiExample> Examples(Operation single, Func<JsonNode, JsonNode> format)
    {
        var firstFew = new JsonObject { ["requests"] = new JsonArray([.. single.Examples.Take(3).Select(WithId)]) };
        return single.BatchExamples.Prepend(new Example("batch", "Some requests, each with an id", firstFew.ToJsonString()))
            .ToDictionary(
                example => example.Name,
                IOpenApiExample (example) =>
                    new OpenApiExample { Summary = example.Summary, Value = format(JsonNode.Parse(example.Json)!) });
    }

    private static string AsLines(JsonNode batch)
    {
        IEnumerable<JsonNode?> lines = batch["requests"]!.AsArray();
        if (batch["common"] is { } common)
            lines = lines.Prepend(new JsonObject { ["common"] = common.DeepClone() });
        return string.Concat(lines.Select(line => line!.ToJsonString() + "\n"));
    }

    private static Dictionary<string, IOpenApiMediaType> Content(IOpenApiSchema json, string lines) => new()
    {
        [MediaTypeNames.Application.Json] = new OpenApiMediaType { Schema = json },
        [MediaTypes.Lines] =
            new OpenApiMediaType { Schema = new OpenApiSchema { Type = JsonSchemaType.String, Description = lines } },
    };

    private static OpenApiSchema Wrapper(string field, string description, string fieldDescription, IOpenApiSchema item) => new()
    {
        Type = JsonSchemaType.Object,
        Description = description,
        Required = new HashSet<string> { field },
        Properties = new Dictionary<string, IOpenApiSchema>
        {
            [field] = new OpenApiSchema { Type = JsonSchemaType.Array, Items = item, Description = fieldDescription },
        },
    };

    private sealed record BatchOf(Operation Single, bool TakesTables);
}
