using System.ComponentModel;
using System.Text.Json.Serialization;
using RootService.Api.Pipeline.Json;
using RootService.Api.Pipeline.Operations;
using RootService.Domain;

namespace RootService.Api.Features.Splines;

/// <summary>What every answer of the toolbox has.</summary>
internal abstract class ToolboxResponse : OperationResponse
{
    [Description("Remarks on how the input was read.")]
    [JsonPropertyOrder(1)]
    public required IReadOnlyList<string> Warnings { get; init; }
}

[Description("Values and derivatives, in the order of the points.")]
internal sealed class EvaluateResponse : ToolboxResponse
{
    [Description("f at each point.")]
    public required double[] Values { get; init; }

    [Description("A row for each derivative: first f′ at each point, then f″, and so on.")]
    public required double[][] Derivatives { get; init; }
}

[Description("A new spline.")]
internal sealed class SplineResponse : ToolboxResponse
{
    public required ComputedSpline Bspline { get; init; }
}

[Description("A spline that can be posted again as `bspline`.")]
internal sealed class ComputedSpline
{
    [Description("The degree d.")]
    public required int Degree { get; init; }

    [Description("The n + d + 1 knots.")]
    public required double[] Knots { get; init; }

    [Description("The n coefficients.")]
    public required double[] Coefficients { get; init; }

    [Description("The n weights, if the spline is rational.")]
    public double[]? Weights { get; init; }

    [Description("True if the domain runs from the first knot to the last; otherwise left out.")]
    public bool? FullSupport { get; init; }

    public static ComputedSpline From(GivenSpline spline) => new()
    {
        Degree = spline.Unweighted.Degree,
        Knots = spline.Unweighted.Knots.ToArray(),
        Coefficients = spline.Unweighted.Coefficients.ToArray(),
        Weights = spline.Rational?.Weights.ToArray(),
        FullSupport = spline.Unweighted.FullSupport ? true : null,
    };
}

[Description("The spline as Bézier pieces.")]
internal sealed class ToBezierResponse : ToolboxResponse
{
    [Description("One piece for each span of some width, from left to right.")]
    public required IReadOnlyList<BezierPiece> Pieces { get; init; }
}

[Description("A piece that can be posted again as `bernstein`.")]
internal sealed class BezierPiece
{
    [Description("The piece's span.")]
    public required Interval Domain { get; init; }

    [Description("The d + 1 Bézier coefficients.")]
    public required double[] Coefficients { get; init; }

    [Description("The d + 1 weights, if the spline is rational.")]
    public double[]? Weights { get; init; }
}

[Description("What the knots and coefficients tell without solving.")]
internal sealed class AnalyzeResponse(SplineAnalysis analysis) : ToolboxResponse
{
    [Description("Where the spline is defined.")]
    public Interval Domain => analysis.Domain;

    [Description("The distinct knots strictly inside the domain.")]
    public IReadOnlyList<KnotContinuity> InteriorKnots => analysis.InteriorKnots.View(knot => new KnotContinuity(knot));

    [Description("True if, everywhere strictly inside the domain, some coefficient that acts there differs from the level.")]
    public bool Connected => analysis.Connected;

    [Description("The points [a, a] and intervals [a, b] where the spline is not connected.")]
    public IReadOnlyList<Interval> Disconnections => analysis.Disconnections;

    [Description("The control points [x, y]: each coefficient over its Greville abscissa.")]
    public IReadOnlyList<double[]> ControlPolygon => analysis.ControlPolygon.View(point => new[] { point.X, point.Y });

    [Description("Sign changes among the coefficients minus the level: a bound on the number of crossings.")]
    public int SignChanges => analysis.SignChanges;

    [Description("Open intervals that hold every exact zero inside the domain, other than at a disconnection (Wang and Wu).")]
    public IReadOnlyList<Interval> FeasibleIntervals => analysis.FeasibleIntervals;
}

[Description("A knot, and how smoothly the pieces join there.")]
internal sealed class KnotContinuity(InteriorKnot knot)
{
    [Description("The knot.")]
    public double X => knot.X;

    [Description("How often it occurs.")]
    public int Multiplicity => knot.Multiplicity;

    [Description("Degree − multiplicity: the highest derivative that is continuous whatever the coefficients. −1 allows a jump.")]
    public int Continuity => knot.Continuity;

    [Description(
        "The same for these coefficients, within their rounding; the degree if the knot could go. Left out with weights.")]
    public int? ObservedContinuity => knot.ObservedContinuity;
}
