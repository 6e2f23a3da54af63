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

    public PlantedContact[] Contacts { get; init; } = [];

    public IEnumerable<string> Faults(JsonNode answer)
    {
        if (!(bool)answer["diagnostics"]!["certified"]!)
            return ["not certified"];
        return Route switch
        {
            Closest => new ClosestPointOracle(Request).Faults(answer),
            Extrema => ExtremaOracle.Faults(Request, answer),
            Intersections => IntersectionOracle.Faults(Request, answer, Contacts),
            _ => RootFaults(Route == Plane ? PlaneOracle.For(Request) : new ExactFunction(Request).Oracle(), answer),
        };
    }

    /// <summary>Where rounding decides the fit, the band still judges the answer, but no planted root need return.</summary>
    private IEnumerable<string> RootFaults(RootOracle oracle, JsonNode answer) =>
    [
        .. oracle.Faults(answer),
        .. Planted.Where(_ => !IsLooseFit(answer)).SelectMany(root => oracle.PlantedFaults(answer, root.X, root.Multiplicity)),
    ];

    private static bool IsLooseFit(JsonNode answer) =>
        answer["diagnostics"]!["warnings"]!.ToJsonString().Contains("fit is very uncertain", StringComparison.Ordinal);
}
