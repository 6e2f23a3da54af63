using RootService.Api.Features.Curves;
using RootService.Api.Features.Intersections;
using RootService.Api.Pipeline;
using RootService.Api.Pipeline.Operations;

namespace RootService.Api.Features.Plots.Curves;

internal static class CurvePlotEndpoints
{
    private static readonly Example[] Examples =
    [
        .. IntersectionsExamples.All,
        new("drawing", "Crossings, a tangency, a T-junction and an overlap", """
            {
              "curves": [
                {
                  "degree": 2, "knots": [0, 1, 2, 3, 4], "multiplicities": [3, 2, 2, 2, 3],
                  "points": [[2, 0], [2, 2], [0, 2], [-2, 2], [-2, 0], [-2, -2], [0, -2], [2, -2], [2, 0]],
                  "weights": [1, 0.7071067811865476, 1, 0.7071067811865476, 1, 0.7071067811865476, 1, 0.7071067811865476, 1]
                },
                {
                  "degree": 2, "knots": [0, 1, 2, 3, 4], "multiplicities": [3, 2, 2, 2, 3],
                  "points": [[-5, 1], [-3, 2], [0, 2], [2, 2], [2, 0], [2, -2], [4, -2], [6, -2], [7, 1]],
                  "weights": [1, 1, 1, 0.7071067811865476, 1, 1, 1, 1, 1]
                },
                { "points": [[-4, -2.5], [0, 0], [-4, 2.5]] },
                { "points": [[4, -2], [9, 3], [1, 3], [6.5, -2.5]] }
              ],
              "self": true,
              "height": 480
            }
            """),
        .. Named("plane", CurvesExamples.PlaneIntersections),
        .. Named("closest", CurvesExamples.ClosestPoint),
        .. Named("extrema", CurvesExamples.Extrema),
    ];

    public static void MapCurvePlots(this IEndpointRouteBuilder routes) => routes.MapOperation(
        new Operation<CurvePlotRequest, TextResponse>
        {
            Route = "/curves/plot",
            Name = "plotCurves",
            Tag = "Plots",
            Summary = "Draw curves and what a curve route finds on them",
            Description =
                "Takes the request of any curve route and returns an SVG: the curves, with their intersections marked by kind "
                + "and their overlaps, or with the plane, the closest point or the box. `view` says how space is seen.",
            Examples = Examples,
            MediaType = Sheet.MediaType,
            Footprint = CurveRequest.Footprint,
            Answer = Draw,
        });

    private static IEnumerable<Example> Named(string route, Example[] examples) =>
        examples.Select(example => example with { Name = $"{route}-{example.Name}" });

    private static TextResponse Draw(CurvePlotRequest request, OperationContext context)
    {
        int width = Sheet.Side("width", request.Width ?? 880), height = Sheet.Side("height", request.Height ?? 600);
        Scene scene = request.Solve(context);
        return new(new CurvePlot(scene, Projection.For(request.View, scene.Dimension), width, height, context).ToSvg());
    }
}
