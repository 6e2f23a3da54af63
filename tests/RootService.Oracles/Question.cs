using System.Text.Json.Nodes;

namespace RootService.Oracles;

/// <summary>A valid request. Its oracle reads nothing else, so any request that a fault prints can be judged again.</summary>
internal sealed record Question(string Route, JsonObject Request)
{
    public const string Roots = "/v1/roots";
    public const string Plane = "/v1/curves/plane-intersections";
    public const string Closest = "/v1/curves/closest-point";
    public const string Extrema = "/v1/curves/extrema";
    public const string Intersections = "/v1/curves/intersections";

    /// <summary>The roots that the function had before its data were rounded.</summary>
    public (Fraction X, int Multiplicity)[] Planted { get; init; } = [];

    /// <summary>The slopes that the library computed for the samples. The certificate is about the pieces with those.</summary>
    public double[]? Slopes { get; init; }

    /// <summary>The periodic curves in whose place the request holds clamped ones.</summary>
    public ClampedLoop[] Loops { get; init; } = [];

    public PlantedContact[] Contacts { get; init; } = [];

    public IEnumerable<string> Faults(JsonNode answer)
    {
        if (!(bool)answer["diagnostics"]!["certified"]!)
            return ["not certified"];
        if (Loops.SelectMany(loop => loop.Faults()).ToArray() is [_, ..] misread)
            return misread;
        return Route switch
        {
            Closest => new ClosestPointOracle(Request).Faults(answer),
            Extrema => ExtremaOracle.Faults(Request, answer),
            Intersections => IntersectionOracle.Faults(Request, answer, Contacts),
            Plane => RootFaults(PlaneOracle.For(Request), answer),
            _ when (Request["samples"] ?? Request["piecewise"]) is not null =>
                new PiecesOracle(Request, Slopes).Faults(answer, Planted),
            _ when QuotientDerivative.IsAsked(Request) => QuotientDerivative.Faults(Request, answer, Planted),
            _ => RootFaults(new ExactFunction(Request).Oracle(), answer),
        };
    }

    private IEnumerable<string> RootFaults(RootOracle oracle, JsonNode answer) =>
        [.. oracle.Faults(answer), .. Planted.SelectMany(root => oracle.PlantedFaults(answer, root.X, root.Multiplicity))];
}
