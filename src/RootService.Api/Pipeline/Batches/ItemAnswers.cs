using Microsoft.Extensions.Options;
using RootService.Api.Pipeline.Capacity;
using RootService.Api.Pipeline.Metrics;
using RootService.Api.Pipeline.Operations;
using RootService.Api.Pipeline.Problems;
using RootService.Api.Pipeline.Settings;

namespace RootService.Api.Pipeline.Batches;

/// <summary>Gives each item of a batch the answer or the refusal that it would have got alone, in whatever format.</summary>
internal sealed class ItemAnswers<TRequest, TResponse>(Operation<TRequest, TResponse> operation, IServiceProvider services)
    where TRequest : OperationRequest
    where TResponse : OperationResponse
{
    private readonly Bulkheads bulkheads = services.GetRequiredService<Bulkheads>();

    public Limits Limits { get; } = services.GetRequiredService<IOptions<Limits>>().Value;

    public Budgets Budgets { get; } = services.GetRequiredService<Budgets>();

    public ServiceMetrics Metrics { get; } = services.GetRequiredService<ServiceMetrics>();

    public OperationRunner Runner { get; } = services.GetRequiredService<OperationRunner>();

    public Footprint Footprint => operation.Footprint;

    public OpenBatch Open() => new(bulkheads, Budgets, Runner);

    public TResponse Answer(TRequest request, Common<TRequest>? common, OperationContext context) =>
        Runner.Answer(operation, request, context, common?.Numbers ?? 0);

    public Problem Refuse(Exception exception)
    {
        RefusalException refusal = ProblemResponses.Explain(exception, services);
        Metrics.Refused(refusal.Kind);
        return refusal.ToProblem();
    }
}
