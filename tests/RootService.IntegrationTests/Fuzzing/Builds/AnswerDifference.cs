using System.Text.Json;
using System.Text.Json.Nodes;

namespace RootService.IntegrationTests.Fuzzing;

/// <summary>How two answers to one request differ, from least to most.</summary>
internal enum Difference
{
    None,

    /// <summary>In computed numbers alone. Whether that is within the contract is for an oracle to say.</summary>
    Digits,

    /// <summary>In what was found: a list's length, a kind, a multiplicity, an index, a certificate or a warning.</summary>
    Findings,
}

internal static class AnswerDifference
{
    /// <summary>These say how the work was done, and promise nothing.</summary>
    private static readonly string[] Incidental = ["tiers", "signChanges", "traceId", "requestId", "instance"];

    private static readonly string[] Counted = ["multiplicity", "curves", "status"];

    /// <summary>A field that only the newer answer has is no difference.</summary>
    public static Difference Between(JsonNode? older, JsonNode? newer, bool isCount = false) => (older, newer) switch
    {
        (JsonObject fields, JsonObject others) => fields.Where(field => !Incidental.Contains(field.Key))
            .Select(field => Between(field.Value, others[field.Key], Counted.Contains(field.Key))).DefaultIfEmpty().Max(),
        (JsonArray items, JsonArray others) when items.Count == others.Count =>
            items.Zip(others, (one, other) => Between(one, other, isCount)).DefaultIfEmpty().Max(),
        _ when JsonNode.DeepEquals(older, newer) => Difference.None,
        _ when !isCount && IsNumber(older) && IsNumber(newer) => Difference.Digits,
        _ => Difference.Findings,
    };

    private static bool IsNumber(JsonNode? node) => node?.GetValueKind() == JsonValueKind.Number;
}
