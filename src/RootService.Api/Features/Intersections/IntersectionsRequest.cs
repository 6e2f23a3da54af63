using System.ComponentModel;
using RootService.Api.Features.Curves;
using RootService.Api.Pipeline.Json;
using RootService.Api.Pipeline.Operations;
using RootService.Api.Pipeline.Problems;
using RootService.Api.Pipeline.Settings;
using RootService.Domain;

namespace RootService.Api.Features.Intersections;

[Description("Curves, of which every two are intersected.")]
internal sealed class IntersectionsRequest : OperationRequest
{
    [Description("One or more curves, all in two or all in three dimensions. The answer names them by their indices.")]
    [AtMost(nameof(Limits.MaxCurves))]
    public required CurveForm[] Curves { get; set; }

    [Description("True: each curve against itself too. By default true for a single curve, and otherwise false.")]
    public bool? Self { get; set; }

    [Description("Absent: allow for the rounding of the input. Positive: also allow this distance, to close a drawing's gaps.")]
    public double? Tolerance { get; set; }

    public NurbsCurve[] ToCurves(OperationContext context) =>
    [
        .. Curves.Select((curve, i) =>
        {
            context.Cancellation.ThrowIfCancellationRequested();
            return curve.Build($"curves[{i}]", context.Limits);
        }),
    ];

    public CurveIntersectionResult Solve(NurbsCurve[] curves, OperationContext context)
    {
        int limit = context.Limits.MaxIntersections;
        context.Memory.Expect(SearchMemory.Of(curves, limit));
        try
        {
            return NurbsCurve.IntersectAll(curves, Self ?? curves.Length == 1, Tolerance, limit, context.Cancellation);
        }
        catch (SolverFailedException)
        {
            throw RefusalException.OverLimit(
                "curves", "too many intersections and overlaps", limit, nameof(Limits.MaxIntersections));
        }
    }

    public override void CheckAsCommon(OperationContext context)
    {
        if (Curves is not null)
            ToCurves(context);

        // The library checks the tolerance when it is asked, here about one segment.
        Solve([new CurveForm { Points = [[0, 0], [1, 1]] }.Build()], context);
    }

    public IntersectionsResponse Answer(OperationContext context)
    {
        NurbsCurve[] curves = ToCurves(context);
        CurveIntersectionResult result = Solve(curves, context);
        return new()
        {
            Intersections = result.Intersections.View(hit => new CurveHit(hit, curves[0].Dimension)),
            Overlaps = result.Overlaps.View(overlap => new SharedArc(overlap)),
            Diagnostics = new(result),
        };
    }
}
