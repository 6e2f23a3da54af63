using System.Text.Json.Nodes;

namespace RootService.IntegrationTests.Fuzzing;

/// <summary>A valid request, with the exact function that it asks about.</summary>
/// <param name="Planted">The multiplicities of the roots, left to right, where the function was built from them.</param>
internal sealed record Question(string Route, JsonObject Request, OraclePiece[] Pieces, int[]? Planted = null)
{
    public IEnumerable<string> Faults(JsonNode answer)
    {
        IEnumerable<string> faults = new Certificate(Pieces, (double?)Request["tolerance"] == 0, answer).Faults();
        return Planted is null || Planted.SequenceEqual(answer["roots"]!.AsArray().Select(root => (int)root!["multiplicity"]!))
            ? faults
            : faults.Append($"the planted multiplicities are {string.Join(", ", Planted)}");
    }
}
