using RootService.Domain;

namespace RootService.Api.Features.Plots.Curves;

/// <summary>The kinds of mark, each with a shape of its own.</summary>
internal enum MarkKind
{
    Crossing,
    Touching,
    Endpoint,
    Jump,
    Minimum,
    Maximum,
    Nearest,
    Given,
}

/// <summary>A point to mark. Its description is made only if it is drawn.</summary>
internal sealed record Mark(CurvePoint Point, MarkKind Kind, int Multiplicity, Func<string> Describe);

/// <summary>A curve between two parameters.</summary>
internal readonly record struct Arc(NurbsCurve Curve, Interval Range);

/// <summary>What there is to draw for a solved curve request, whichever its route. Marks are made as they are read.</summary>
internal sealed record Scene(string Heading, bool Certified, IReadOnlyList<NurbsCurve> Curves, IEnumerable<Mark> Marks)
{
    /// <summary>The parameters that were searched, if the request named them.</summary>
    public Interval? Searched { get; init; }

    public IReadOnlyList<Arc> Overlaps { get; init; } = [];

    public (CurvePoint Point, CurvePoint Normal)? Plane { get; init; }

    /// <summary>From a given point to the curve's nearest one.</summary>
    public (CurvePoint From, CurvePoint To)? Link { get; init; }

    public BoundingBox? Box { get; init; }

    public int Dimension => Curves[0].Dimension;
}
