using Microsoft.Extensions.Options;
using RootService.Api.Pipeline.Metrics;
using RootService.Api.Pipeline.Settings;

namespace RootService.Api.Pipeline.Capacity;

/// <summary>
/// The memory that requests share. Whoever waits for <see cref="Work"/> holds none of it, but for what an open batch keeps and
/// what it has answered ahead. Those two come to a quarter at most, and one request takes three quarters at most, so waiting
/// cannot end in a deadlock.
/// </summary>
internal sealed class Budgets
{
    /// <summary>A body up to this size is read in about a millisecond.</summary>
    public const int SmallBody = 256 << 10;

    private const int SmallWork = 1 << 20;

    public Budgets(IOptions<CapacitySettings> options, IOptions<Limits> limits, ServiceMetrics metrics)
    {
        CapacitySettings capacity = options.Value;
        long bodies = capacity.BytesInFlight ?? Math.Max(256L << 20, 2L * limits.Value.MaxBodyBytes);
        long work = capacity.WorkBytes ?? Math.Max((Heap.Limit - bodies) / 5 * 4, Heap.Limit / 2);
        Patience = TimeSpan.FromSeconds(capacity.QueueSeconds);
        Bodies = new(nameof(capacity.BytesInFlight), bodies, SmallBody, reserve: bodies / 4);
        Work = new(nameof(capacity.WorkBytes), work, SmallWork, reserve: work / 16);
        Kept = new(nameof(capacity.WorkBytes), work / 6, SmallWork, reserve: work / 24);
        Ahead = new(nameof(capacity.WorkBytes), work / 24);
        metrics.Watch("rootservice_bytes_in_flight", "Request bytes in memory.", () => Bodies.Held);
        metrics.Watch("rootservice_work_bytes", "Memory charged for work and for unsent answers.", () => Work.Held);
        metrics.Watch("rootservice_memory_waiting", "Requests and batch items that wait for memory.",
            () => Bodies.Waiting + Work.Waiting + Kept.Waiting);
    }

    /// <summary>Request bytes, after decompression.</summary>
    public ByteBudget Bodies { get; }

    /// <summary>What is read from them, the work on it, and the answer until it is sent.</summary>
    public ByteBudget Work { get; }

    /// <summary>Bounds the part of <see cref="Work"/> that batches keep while they are open, such as <c>common</c>.</summary>
    public ByteBudget Kept { get; }

    /// <summary>Bounds the part of <see cref="Work"/> in results that wait for earlier ones of their batch.</summary>
    public ByteBudget Ahead { get; }

    public TimeSpan Patience { get; }

    /// <summary>The most that one holder may take.</summary>
    public static long LargestShare(ByteBudget budget) => budget.Limit / 4 * 3;
}
