using System.Globalization;
using System.Net.Mime;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using RootService.Api.Pipeline.Operations;
using RootService.Api.Pipeline.Problems;

namespace RootService.Api.Pipeline.OpenApi;

/// <summary>Describes an <see cref="Operation"/> in the OpenAPI document.</summary>
internal static class OperationDocs
{
    private static readonly Dictionary<int, string> Refusals = new()
    {
        [400] = "The request is malformed, invalid or over a limit. `errors` names the field.",
        [401] = "The API key is missing or wrong. Only where keys are set.",
        [413] = "The body is too large, after decompression.",
        [422] = "The request is valid, but was not answered: the time limit passed, the chosen method cannot finish, "
            + "or the spline is disconnected under `requireConnected`.",
        [429] = "The service is over capacity. Try again after `Retry-After` seconds.",
    };

    public static void Describe(this IEndpointConventionBuilder endpoint, Operation operation)
    {
        Type response = operation.ResponseType == typeof(TextResponse) ? typeof(string) : operation.ResponseType;
        endpoint.WithName(operation.Name).WithTags(operation.Tag).WithSummary(operation.Summary).WithDescription(
            operation.Description);

        // No content types are named, since routing would then turn away all others, such as the one that `curl -d` sends.
        endpoint.WithMetadata(operation, new AcceptsMetadata([], operation.RequestType));
        endpoint.WithMetadata(new ProducesResponseTypeMetadata(200, response, [operation.MediaType]));
        endpoint.WithMetadata([.. Refusals.Keys.Select(Refusal)]);
    }

    public static ProducesResponseTypeMetadata Refusal(int status) => new(status, typeof(Problem), [ProblemResponses.MediaType]);

    public static Task DescribeAsync(
        OpenApiOperation entry, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        foreach ((int status, string meaning) in Refusals)
        {
            if (entry.Responses?.GetValueOrDefault(status.ToString(CultureInfo.InvariantCulture)) is { } response)
                response.Description = meaning;
        }

        if (context.Description.ActionDescriptor.EndpointMetadata.OfType<Operation>().FirstOrDefault() is { } operation)
        {
            entry.Responses!["200"].Description = "The answer.";
            var body = (OpenApiMediaType)entry.RequestBody!.Content![MediaTypeNames.Application.Json];
            body.Examples = operation.Examples.ToDictionary(
                example => example.Name,
                IOpenApiExample (example) =>
                    new OpenApiExample { Summary = example.Summary, Value = JsonNode.Parse(example.Json) });
        }

        return Task.CompletedTask;
    }
}
