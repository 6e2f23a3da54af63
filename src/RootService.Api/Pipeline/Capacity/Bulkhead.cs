using System.Threading.RateLimiting;
using RootService.Api.Pipeline.Problems;

namespace RootService.Api.Pipeline.Capacity;

/// <summary>A way into a bulkhead.</summary>
internal interface IEntrance
{
    RateLimitLease? TryEnter();

    ValueTask<RateLimitLease> EnterAsync(CancellationToken aborted);
}

/// <summary>A number of places, and a queue for them that is bounded in length and in time.</summary>
internal sealed class Bulkhead(string setting, int places, int queue, TimeSpan longestWait) : IEntrance, IDisposable
{
    private readonly ConcurrencyLimiter limiter = new(new() { PermitLimit = places, QueueLimit = queue });

    /// <summary>All batches together leave a place for single requests, and cannot fill the queue.</summary>
    private readonly ConcurrencyLimiter ofBatches = Gate(places - 1);

    public int Places => places;

    public long Running => places - limiter.GetStatistics()!.CurrentAvailablePermits;

    public long Waiting => limiter.GetStatistics()!.CurrentQueuedCount;

    /// <summary>So many places, but one at least, with a queue that turns nobody away.</summary>
    public static ConcurrencyLimiter Gate(int places) =>
        new(new() { PermitLimit = Math.Max(1, places), QueueLimit = int.MaxValue });

    public RateLimitLease? TryEnter() => limiter.AttemptAcquire() is { IsAcquired: true } place ? place : null;

    /// <summary>Takes a place, or refuses the request.</summary>
    public ValueTask<RateLimitLease> EnterAsync(CancellationToken aborted) =>
        TryEnter() is { } free ? new(free) : QueueAsync(aborted);

    /// <summary>The way in for the items of a batch, which first pass the batch's own gates.</summary>
    public IEntrance ForBatch(params RateLimiter[] own) =>
        new BatchEntrance(RateLimiter.CreateChained([.. own, ofBatches, limiter]));

    public void Dispose()
    {
        limiter.Dispose();
        ofBatches.Dispose();
    }

    private async ValueTask<RateLimitLease> QueueAsync(CancellationToken aborted)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(aborted);
        patience.CancelAfter(longestWait);
        try
        {
            return await limiter.AcquireAsync(1, patience.Token) is { IsAcquired: true } place
                ? place
                : throw Full("the queue is full");
        }
        catch (OperationCanceledException) when (!aborted.IsCancellationRequested)
        {
            throw Full("none came free in time");
        }
    }

    private RefusalException Full(string why) =>
        new(ProblemKind.Overloaded, null, $"All {places} places are taken (the setting Capacity:{setting}), and {why}.");

    /// <summary>Takes a place however long that takes: the items of a batch that was let in are never turned away.</summary>
    private sealed class BatchEntrance(RateLimiter gates) : IEntrance
    {
        private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(20);

        public RateLimitLease? TryEnter() => gates.AttemptAcquire() is { IsAcquired: true } place ? place : null;

        public async ValueTask<RateLimitLease> EnterAsync(CancellationToken aborted)
        {
            RateLimitLease place;
            while (!(place = await gates.AcquireAsync(1, aborted)).IsAcquired)
                await Task.Delay(RetryPause, aborted);
            return place;
        }
    }
}
