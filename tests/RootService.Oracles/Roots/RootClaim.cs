using System.Text.Json.Nodes;

namespace RootService.Oracles;

/// <summary>A root or a plane hit, as an answer states it.</summary>
internal sealed record RootClaim(double X, int Multiplicity, string Kind, double Low, double High, double[]? Point)
{
    public static RootClaim[] AllOf(JsonNode answer) =>
        [.. (answer["roots"] ?? answer["intersections"])!.AsArray().Select(root => new RootClaim(
            (double)(root!["x"] ?? root["t"])!, (int)root["multiplicity"]!, (string)root["kind"]!,
            (double)root["interval"]![0]!, (double)root["interval"]![1]!, root["point"]?.Numbers()))];
}
