using RootService.Api.Pipeline;
using RootService.Api.Pipeline.Operations;

namespace RootService.Api.Features.Roots;

internal static class RootsEndpoints
{
    public static void MapRoots(this IEndpointRouteBuilder routes) => routes.MapOperation(
        new Operation<RootsRequest, RootsResponse>
        {
            Route = "/roots",
            Name = "findRoots",
            Tag = "Roots",
            Summary = "Find every real root of a function",
            Description =
                "Returns each root with its multiplicity, the intervals on which the function is flat at the level, and "
                + "the knots at which it jumps over the level. With the default solver the answer is proven, "
                + "or the request is refused.",
            Examples = RootsExamples.All,
            BatchExamples = RootsExamples.Batches,
            Batch = true,
            Answer = (request, context) => RootsResponse.From(request.Solve(context).Result),
        },
        () => new RootsTable());
}
