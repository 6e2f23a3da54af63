using RootService.Api.Features.Curves;
using RootService.Api.Pipeline;
using RootService.Api.Pipeline.Operations;

namespace RootService.Api.Features.Intersections;

internal static class IntersectionsEndpoints
{
    public static void MapIntersections(this IEndpointRouteBuilder routes) =>
        routes.MapOperation(new Operation<IntersectionsRequest, IntersectionsResponse>
        {
            Route = "/curves/intersections",
            Name = "intersectCurves",
            Tag = "Curves",
            Summary = "Intersect NURBS curves with each other, or a curve with itself",
            Description = "Returns everything that every two of the curves share, proven. A tangency comes once with its "
                + "multiplicity, a shared arc is one overlap, and an end that lies on another curve is a hit.",
            Examples = IntersectionsExamples.All,
            Batch = true,
            Footprint = CurveRequest.Footprint,
            Answer = (request, context) => request.Answer(context),
        });
}
