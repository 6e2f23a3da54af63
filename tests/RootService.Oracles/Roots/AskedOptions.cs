using System.Text.Json.Nodes;

namespace RootService.Oracles;

/// <summary>The options of a request to <c>/v1/roots</c>.</summary>
internal sealed class AskedOptions(JsonNode request)
{
    public Fraction Level { get; } = (double?)request["level"] ?? 0;

    public double? Tolerance { get; } = (double?)request["tolerance"];

    public int Derivative { get; } = (int?)request["derivative"] ?? 0;

    public double[]? Interval { get; } = request["interval"]?.Numbers();

    public bool Extrapolates { get; } = (bool?)request["extrapolate"] ?? false;

    public bool IsExact => Tolerance == 0;

    /// <summary>The tolerance's part of the band.</summary>
    public Fraction Allowance => Tolerance ?? 0;

    /// <summary>It does not pass to further derivatives.</summary>
    public Fraction AllowanceAt(int order) => order == 0 ? Allowance : 0;
}
