using RootService.Api.Pipeline;
using RootService.Api.Pipeline.Operations;

namespace RootService.Api.Features.Curves;

internal static class CurvesEndpoints
{
    private const string Tag = "Curves";

    public static void MapCurves(this IEndpointRouteBuilder routes)
    {
        routes.MapOperation(new Operation<PlaneIntersectionsRequest, PlaneIntersectionsResponse>
        {
            Route = "/curves/plane-intersections",
            Name = "intersectPlane",
            Tag = Tag,
            Summary = "Intersect a NURBS curve with a plane",
            Description = "Returns every intersection, proven. A tangency comes once with its multiplicity, a piece that lies in "
                + "the plane is an overlap, and an end point on the plane is a hit. In two dimensions the plane is a line.",
            Examples = CurvesExamples.PlaneIntersections,
            BatchExamples = CurvesExamples.Slices,
            Batch = true,
            Footprint = CurveRequest.Footprint,
            Answer = (request, context) => request.Answer(context),
        });
        routes.MapOperation(new Operation<ClosestPointRequest, ClosestPointResponse>
        {
            Route = "/curves/closest-point",
            Name = "findClosestPoint",
            Tag = Tag,
            Summary = "Find the point of a NURBS curve that is nearest to a given point",
            Description = "Returns the global minimum of the distance, whether it lies inside a span, at a kink or at an end.",
            Examples = CurvesExamples.ClosestPoint,
            Batch = true,
            Footprint = CurveRequest.Footprint,
            Answer = (request, context) => request.Answer(context),
        });
        routes.MapOperation(new Operation<ExtremaRequest, ExtremaResponse>
        {
            Route = "/curves/extrema",
            Name = "findExtrema",
            Tag = Tag,
            Summary = "Find the tight bounding box of a NURBS curve, and where it turns",
            Description = "Returns the box of the curve itself, and for each axis the places "
                + "where that coordinate turns or is constant.",
            Examples = CurvesExamples.Extrema,
            Batch = true,
            Footprint = CurveRequest.Footprint,
            Answer = (request, context) => request.Answer(context),
        });
    }
}
