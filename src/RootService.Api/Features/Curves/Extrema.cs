using System.ComponentModel;
using RootService.Api.Features.Roots;
using RootService.Api.Pipeline.Json;
using RootService.Api.Pipeline.Operations;
using RootService.Api.Pipeline.Problems;
using RootService.Domain;

namespace RootService.Api.Features.Curves;

[Description("A curve.")]
internal sealed class ExtremaRequest : CurveRequest
{
    [Description("Search only these parameters. It is cut to the curve's domain, which it must meet.")]
    public Interval? Interval { get; set; }

    public override void CheckAsCommon(OperationContext context)
    {
        Interval = IfReversed(Interval);
        UseStandIn(dimension: 2, context);
        Answer(context);
    }

    public ExtremaResponse Answer(OperationContext context)
    {
        NurbsCurve curve = ToCurve(context);
        ExtremaResult result = Find(curve, context.Cancellation);
        return new()
        {
            BoundingBox = new(result.BoundingBox, curve.Dimension),
            Axes = [.. result.Axes.Select((extrema, axis) => new CurveAxis("xyz"[axis].ToString(), extrema, curve.Dimension))],
            Diagnostics = new(result.Diagnostics),
        };
    }

    private ExtremaResult Find(NurbsCurve curve, CancellationToken cancellation)
    {
        try
        {
            return curve.ExtremaWithin(Interval ?? curve.Domain, cancellation);
        }
        catch (InvalidInputException tooLarge) when (tooLarge.Field is "points")
        {
            throw RefusalException.Invalid("curve.points", tooLarge.Message);
        }
    }
}

[Description("How far the curve reaches, and where it turns.")]
internal sealed class ExtremaResponse : OperationResponse, IDiagnosed
{
    public required Box BoundingBox { get; init; }

    [Description("An entry for x, one for y and, in three dimensions, one for z.")]
    public required CurveAxis[] Axes { get; init; }

    public required Diagnostics Diagnostics { get; init; }
}

[Description("The smallest box with sides along the axes that holds the curve itself, not its control points.")]
internal sealed class Box(BoundingBox box, int dimension)
{
    [Description("The least value of each coordinate.")]
    public double[] Min => CurveRequest.Coordinates(box.Min, dimension);

    [Description("The greatest value of each coordinate.")]
    public double[] Max => CurveRequest.Coordinates(box.Max, dimension);
}

[Description("Where one coordinate turns or stands still, each list in the order of the parameter.")]
internal sealed class CurveAxis(string name, AxisExtrema extrema, int dimension)
{
    [Description("`x`, `y` or `z`.")]
    public string Axis => name;

    [Description("The isolated turning points, kinks included.")]
    public IReadOnlyList<Turn> TurningPoints => extrema.TurningPoints.View(turn => new Turn(turn, dimension));

    [Description("The ranges [t0, t1] on which the coordinate is constant.")]
    public IReadOnlyList<Interval> ConstantIntervals => extrema.ConstantIntervals;
}

[Description("A place where one coordinate turns.")]
internal sealed class Turn(TurningPoint turn, int dimension)
{
    [Description("The curve's parameter.")]
    public double T => turn.T;

    [Description("The curve's point there.")]
    public double[] Point => CurveRequest.Coordinates(turn.Point, dimension);

    [Description("A local `minimum` or `maximum`, or `endpoint` if the coordinate's derivative is zero at an end of the search.")]
    public TurningKind Kind => turn.Kind;
}
