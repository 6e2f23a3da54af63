using System.Text.Json.Nodes;

namespace RootService.Oracles;

/// <summary>An intersection, as an answer states it.</summary>
internal sealed record Hit(
    (int First, int Second) Curves, double S, double T, double[] Point, double Distance, int Multiplicity, string Kind,
    double[][] Intervals)
{
    public (Fraction S, Fraction T) At => (S, T);

    public static Hit[] AllOf(JsonNode answer) => [.. answer["intersections"]!.AsArray().Select(hit => new Hit(
        ((int)hit!["curves"]![0]!, (int)hit["curves"]![1]!), (double)hit["t"]![0]!, (double)hit["t"]![1]!, hit["point"].Numbers(),
        (double)hit["distance"]!, (int)hit["multiplicity"]!, (string)hit["kind"]!, hit["intervals"].Rows()))];

    public override string ToString() => $"the intersection at ({S}, {T})";
}

/// <summary>An overlap, as an answer states it.</summary>
internal sealed record Overlap((int First, int Second) Curves, double[] S, double[] T)
{
    public (double S, double T)[] Ends => [(S[0], T[0]), (S[1], T[1])];

    public static Overlap[] AllOf(JsonNode answer) => [.. answer["overlaps"]!.AsArray().Select(overlap => new Overlap(
        ((int)overlap!["curves"]![0]!, (int)overlap["curves"]![1]!),
        overlap["intervals"]![0].Numbers(),
        overlap["intervals"]![1].Numbers()))];

    public bool Spans((Fraction S, Fraction T) at) =>
        Math.BitDecrement(S[0]) < at.S && at.S < Math.BitIncrement(S[1])
        && Math.BitDecrement(T.Min()) < at.T && at.T < Math.BitIncrement(T.Max());

    public override string ToString() => $"the overlap [{S[0]}, {S[1]}] with [{T[0]}, {T[1]}]";
}

/// <summary>A contact that two curves had before they were moved and rounded.</summary>
internal sealed record PlantedContact(ExactPoint Point, int Multiplicity, string Kind);
