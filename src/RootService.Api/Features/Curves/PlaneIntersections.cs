using System.ComponentModel;
using RootService.Api.Features.Roots;
using RootService.Api.Pipeline.Json;
using RootService.Api.Pipeline.Operations;
using RootService.Api.Pipeline.Problems;
using RootService.Domain;

namespace RootService.Api.Features.Curves;

[Description("A curve and a plane, or in two dimensions a line.")]
internal sealed class PlaneIntersectionsRequest : CurveRequest
{
    public required PlaneForm Plane { get; set; }

    [Description("Absent: allow for the rounding of the input. 0: take the input as exact. Positive: also allow this distance.")]
    public double? Tolerance { get; set; }

    [Description("Search only these parameters. It is cut to the curve's domain, which it must meet.")]
    public Interval? Interval { get; set; }

    public override void CheckAsCommon(OperationContext context)
    {
        Plane ??= new() { Point = [0, 0], Normal = [0, 1] };
        Interval = IfReversed(Interval);
        UseStandIn(Plane.Point.Length, context);
        Answer(context);
    }

    public PlaneIntersectionsResponse Answer(OperationContext context)
    {
        NurbsCurve curve = ToCurve(context);
        try
        {
            IntersectionResult result =
                curve.IntersectPlane(Plane.Point, Plane.Normal, Tolerance, Interval, context.Cancellation);
            return new()
            {
                Intersections = result.Intersections.View(hit => new Intersection(hit, curve.Dimension)),
                Overlaps = result.Overlaps,
                Jumps = result.Jumps,
                Diagnostics = new(result.Diagnostics),
            };
        }
        catch (InvalidInputException invalid) when (invalid.Field is "point" or "normal")
        {
            throw RefusalException.Invalid($"plane.{invalid.Field}", invalid.Message);
        }
    }
}

[Description("A plane, or in two dimensions a line.")]
internal sealed class PlaneForm
{
    [Description("A point of the plane, with as many coordinates as the curve's.")]
    [Coordinates]
    public required double[] Point { get; set; }

    [Description("A vector at right angles to the plane, of any length but zero.")]
    [Coordinates]
    public required double[] Normal { get; set; }
}

[Description("Everything that the curve and the plane share, each list in the order of the parameter.")]
internal sealed class PlaneIntersectionsResponse : OperationResponse, IDiagnosed
{
    [Description("The isolated intersections. A tangency comes once.")]
    public required IReadOnlyList<Intersection> Intersections { get; init; }

    [Description("The ranges [t0, t1] on which the curve lies in the plane.")]
    public required IReadOnlyList<Interval> Overlaps { get; init; }

    [Description("The knots at which a curve with a gap leaps across the plane.")]
    public required IReadOnlyList<double> Jumps { get; init; }

    public required Diagnostics Diagnostics { get; init; }
}

[Description("One place where the curve meets the plane.")]
internal sealed class Intersection(PlaneIntersection hit, int dimension)
{
    [Description("The curve's parameter. For a crossing, the exact one if that is a double, else one of its two neighbours.")]
    public double T => hit.T;

    [Description("The curve's point there.")]
    public double[] Point => CurveRequest.Coordinates(hit.Point, dimension);

    [Description("1 for a crossing, 2 or more for a tangency.")]
    public int Multiplicity => hit.Multiplicity;

    [Description(
        "`rising` if the curve passes to the side that the normal points to; `endpoint` at an end of the searched interval.")]
    public RootKind Kind => hit.Kind;

    [Description("Holds `t` and every exact intersection that this one stands for.")]
    public Interval Interval => hit.Interval;
}
