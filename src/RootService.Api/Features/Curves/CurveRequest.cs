using System.ComponentModel;
using System.Text.Json.Serialization;
using RootService.Api.Pipeline.Json;
using RootService.Api.Pipeline.Operations;
using RootService.Api.Pipeline.Problems;
using RootService.Api.Pipeline.Settings;
using RootService.Domain;

namespace RootService.Api.Features.Curves;

/// <summary>A question about one curve.</summary>
internal abstract class CurveRequest : OperationRequest
{
    /// <summary>A curve keeps a tree of boxes over its spans.</summary>
    public static Footprint Footprint => Footprint.Default with { Built = 64 };

    [JsonPropertyOrder(-1)]
    public required CurveForm Curve { get; set; }

    /// <summary>A point as a list of as many numbers as the curve has dimensions.</summary>
    public static double[] Coordinates(CurvePoint point, int dimension) =>
        dimension == 2 ? [point.X, point.Y] : [point.X, point.Y, point.Z];

    protected NurbsCurve ToCurve(OperationContext context) => Curve.Build("curve", context.Limits);

    /// <summary>An interval that is wrong for every curve, or else none.</summary>
    protected static Interval? IfReversed(Interval? interval) => interval?.Start > interval?.End ? interval : null;

    /// <summary>
    /// Checks the curve of a <c>common</c>, and puts a segment in its place. The library checks the other fields when it is
    /// asked about that.
    /// </summary>
    protected void UseStandIn(int dimension, OperationContext context)
    {
        Curve?.Build("curve", context.Limits);
        Curve = new() { Points = dimension == 3 ? [[0, 0, 0], [1, 1, 1]] : [[0, 0], [1, 1]] };
    }
}

[Description(
    "A NURBS curve with n points and degree d, clamped or not. Its parameter runs from knot d to knot n, counting from 0.")]
internal sealed class CurveForm : Form<NurbsCurve>, IHasOverhead
{
    [Description(
        "The degree d, which is one less than the order: 3 for a cubic. By default the one that fits the knots. "
        + "With no knots either, the curve is one Bézier piece.")]
    [AtMost(nameof(Limits.MaxDegree))]
    public int? Degree { get; set; }

    [Description(
        "n + d + 1 knots that do not decrease. Rhino's n + d − 1 knots are read too, with a warning. "
        + "By default evenly spaced on [0, 1], and clamped unless the curve is periodic.")]
    [AtMost(nameof(Limits.MaxKnots))]
    public double[]? Knots { get; set; }

    [Description("How often each knot counts, as in STEP and Open CASCADE. Those of equal knots add up.")]
    [AtMost(nameof(Limits.MaxKnots))]
    public int[]? Multiplicities { get; set; }

    [Description("The n control points, all in two or all in three dimensions. They are not multiplied by the weights.")]
    [Coordinates]
    public required double[][] Points { get; set; }

    [Description("A positive weight for each point; all 1 by default.")]
    public double[]? Weights { get; set; }

    [Description("True if the knots and the points cover one period, as Open CASCADE holds them. The curve is then closed.")]
    public bool Periodic { get; set; }

    [Description("True if the two ends, which must meet, are one ordinary point. What lies there comes once, at the start.")]
    public bool Closed { get; set; }

    /// <summary>A curve's objects. A periodic one is written out with d more points and 2d more knots.</summary>
    long IHasOverhead.OverheadBytes => 256 + (Periodic ? 48L * Math.Max(Degree ?? 0, 0) : 0);

    /// <summary>Builds the field <paramref name="path"/>. The limit holds for a degree that was left out too.</summary>
    public NurbsCurve Build(string path, Limits limits)
    {
        NurbsCurve curve = RefusalException.Within(path, Build);
        return curve.Degree <= limits.MaxDegree
            ? curve
            : throw RefusalException.OverLimit(
                $"{path}.degree", $"none, which makes it {curve.Degree}", limits.MaxDegree, nameof(Limits.MaxDegree));
    }

    protected override NurbsCurve Create() => Knots is []
        ? throw new InvalidInputException("knots", "Found an empty list; expected knots, or the field left out for even ones.")
        : NurbsCurve.Create(Points, Degree, Knots, Weights, Multiplicities, Periodic, Closed);
}
