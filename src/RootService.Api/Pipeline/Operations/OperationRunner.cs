using Microsoft.Extensions.Options;
using RootService.Api.Pipeline.Capacity;
using RootService.Api.Pipeline.Metrics;
using RootService.Api.Pipeline.Problems;
using RootService.Api.Pipeline.Settings;

namespace RootService.Api.Pipeline.Operations;

/// <summary>The one place where work is done, for single requests and for the items of a batch alike.</summary>
internal sealed partial class OperationRunner(IOptions<Limits> options, ServiceMetrics metrics, ILogger<OperationRunner> logger)
{
    private readonly Limits limits = options.Value;

    /// <summary>
    /// Does work from the request's bytes to the answer's, within the limits of time and memory, or refuses. Work that has to
    /// wait for a place or for memory lets go of both and starts again, so that no waiter holds what another needs.
    /// </summary>
    public async ValueTask<TResult> RunAsync<TState, TResult>(
        Func<TState, OperationContext, TResult> work, TState state, WorkTurn turn)
    {
        while (true)
        {
            try
            {
                return Attempt(work, state, turn);
            }
            catch (OperationCanceledException) when (turn.Evicted)
            {
                await turn.BeginAgainAsync();
            }
            catch (ShortOfMemoryException shortage) when (turn.MayWaitForMemory())
            {
                await turn.BeginWithAsync(shortage.Bytes);
            }
        }
    }

    /// <summary>Answers a request that has just been read, and that takes further numbers from a batch's <c>common</c>.</summary>
    public TResponse Answer<TRequest, TResponse>(
        Operation<TRequest, TResponse> operation, TRequest request, OperationContext context, long commonNumbers = 0)
        where TRequest : OperationRequest
        where TResponse : OperationResponse
    {
        operation.Footprint.Claim(context.Memory, commonNumbers);
        TResponse answer = operation.Answer(request, context);
        answer.Id = request.Id;
        if (answer is ISolved { Effort: var (solver, tiers) })
            metrics.Solved(solver, tiers);
        return answer;
    }

    [LoggerMessage(LogLevel.Warning, "The heap ran out during a request. A lower Capacity:WorkBytes leaves it more room")]
    private static partial void LogOutOfMemory(ILogger logger);

    private TResult Attempt<TState, TResult>(Func<TState, OperationContext, TResult> work, TState state, WorkTurn turn)
    {
        try
        {
            return work(state, OperationContext.Begin(limits, turn));
        }
        catch (OutOfMemoryException)
        {
            LogOutOfMemory(logger);
            throw turn.Memory.Underestimated();
        }
        catch (OperationCanceledException) when (!turn.Token.IsCancellationRequested)
        {
            throw new RefusalException(
                ProblemKind.TimeLimit,
                RefusalException.WholeBody,
                $"The work was stopped after {limits.TimeLimitSeconds} s (the setting Limits:{nameof(Limits.TimeLimitSeconds)}). "
                + "Fewer pieces or a lower degree take less, as does a narrower interval if the route has one.");
        }
    }
}
