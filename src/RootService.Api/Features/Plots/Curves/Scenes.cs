using RootService.Api.Features.Curves;
using RootService.Api.Features.Intersections;
using RootService.Api.Pipeline.Operations;
using RootService.Domain;
using static RootService.Api.Features.Plots.Axis;

namespace RootService.Api.Features.Plots.Curves;

/// <summary>Turns each route's answer into a scene.</summary>
internal static class Scenes
{
    public static Scene Of(IntersectionsRequest request, OperationContext context)
    {
        NurbsCurve[] curves = request.ToCurves(context);
        CurveIntersectionResult result = request.Solve(curves, context);
        string found = Sheet.Tally(
            "no intersections", (result.Intersections.Count, "intersection"), (result.Overlaps.Count, "overlap"));
        return new($"{Sheet.Tally("", (curves.Length, "curve"))}: {found}", result.Certified, curves,
            result.Intersections.Select(ToMark))
        {
            Overlaps = [.. result.Overlaps.Select(shared => new Arc(curves[shared.First], new(shared.SStart, shared.SEnd)))],
        };
    }

    public static Scene Of(PlaneIntersectionsRequest request, OperationContext context)
    {
        PlaneIntersectionsResponse answer = request.Answer(context);
        NurbsCurve curve = request.Curve.Build();
        string found = Sheet.Tally("no intersections",
            (answer.Intersections.Count, "intersection"), (answer.Overlaps.Count, "overlap"), (answer.Jumps.Count, "jump"));
        IEnumerable<Mark> marks = answer.Intersections.Select(ToMark)
            .Concat(answer.Jumps.Select(t => new Mark(curve.PointAt(t), MarkKind.Jump, 1, () => $"t = {Format(t)}, jump")));
        string heading = $"Curve and {(curve.Dimension == 2 ? "line" : "plane")}: {found}";
        return new(heading, answer.Diagnostics.Certified, [curve], marks)
        {
            Searched = request.Interval,
            Overlaps = [.. answer.Overlaps.Select(range => new Arc(curve, range))],
            Plane = (Space.Point(request.Plane.Point), Space.Point(request.Plane.Normal)),
        };
    }

    public static Scene Of(ClosestPointRequest request, OperationContext context)
    {
        ClosestPointResponse answer = request.Answer(context);
        CurvePoint given = Space.Point(request.Point), nearest = Space.Point(answer.Point);
        Mark[] marks =
        [
            new(given, MarkKind.Given, 1, () => Describe(request.Point)),
            new(nearest, MarkKind.Nearest, 1,
                () => $"t = {Format(answer.T)}, {Describe(answer.Point)}, distance {Format(answer.Distance)}"),
        ];
        string heading = $"Closest point: distance {Format(answer.Distance, digits: 6)}";
        return new(heading, answer.Diagnostics.Certified, [request.Curve.Build()], marks)
        {
            Searched = request.Interval,
            Link = (given, nearest),
        };
    }

    public static Scene Of(ExtremaRequest request, OperationContext context)
    {
        ExtremaResponse answer = request.Answer(context);
        IEnumerable<Mark> marks = answer.Axes.SelectMany(axis => axis.TurningPoints.Select(turn => ToMark(turn, axis.Axis)));
        string found = Sheet.Tally("no turning points", (answer.Axes.Sum(axis => axis.TurningPoints.Count), "turning point"));
        return new($"Bounding box: {found}", answer.Diagnostics.Certified, [request.Curve.Build()], marks)
        {
            Searched = request.Interval,
            Box = new(Space.Point(answer.BoundingBox.Min), Space.Point(answer.BoundingBox.Max)),
        };
    }

    private static Mark ToMark(CurveIntersection hit)
    {
        MarkKind kind = hit.Kind switch
        {
            ContactKind.Touching => MarkKind.Touching,
            ContactKind.Endpoint => MarkKind.Endpoint,
            _ => MarkKind.Crossing,
        };
        return new(hit.Point, kind, hit.Multiplicity, () =>
            $"curves {hit.First} and {hit.Second}, t = {Format(hit.S)} and {Format(hit.T)}, "
            + $"multiplicity {hit.Multiplicity}, {Name(hit.Kind)}");
    }

    private static Mark ToMark(Intersection hit)
    {
        MarkKind kind = hit.Kind switch
        {
            RootKind.Touching => MarkKind.Touching,
            RootKind.Endpoint => MarkKind.Endpoint,
            _ => MarkKind.Crossing,
        };
        return new(Space.Point(hit.Point), kind, hit.Multiplicity,
            () => $"t = {Format(hit.T)}, multiplicity {hit.Multiplicity}, {Name(hit.Kind)}");
    }

    private static Mark ToMark(Turn turn, string axis)
    {
        MarkKind kind = turn.Kind switch
        {
            TurningKind.Minimum => MarkKind.Minimum,
            TurningKind.Maximum => MarkKind.Maximum,
            _ => MarkKind.Endpoint,
        };
        return new(Space.Point(turn.Point), kind, 1, () => $"t = {Format(turn.T)}, {Name(turn.Kind)} of {axis}");
    }

    private static string Describe(double[] point) => $"({string.Join(", ", point.Select(coordinate => Format(coordinate)))})";

    private static string Name(Enum kind) => kind.ToString().ToLowerInvariant();
}
