using System.Threading.RateLimiting;
using Microsoft.Extensions.Options;
using RootService.Api.Pipeline.Metrics;
using RootService.Api.Pipeline.Settings;

namespace RootService.Api.Pipeline.Capacity;

/// <summary>Keeps long solves apart from quick ones, so that however many there are, they cannot take every thread.</summary>
internal sealed class Bulkheads : IDisposable
{
    private readonly Bulkhead batches;

    public Bulkheads(IOptions<CapacitySettings> options, ServiceMetrics metrics)
    {
        CapacitySettings capacity = options.Value;
        Quick = Open("quick", nameof(capacity.QuickSolves), capacity.QuickSolves, capacity.QuickQueue);
        Long = Open("long", nameof(capacity.LongSolves), capacity.LongSolves, capacity.LongQueue);
        batches = Open("batch", nameof(capacity.Batches), capacity.Batches, capacity.BatchQueue);
        ForOneRequest =
            new(Quick, Long, TimeSpan.FromSeconds(capacity.QuickSeconds), TimeSpan.FromSeconds(capacity.QueueSeconds));

        // A solve keeps its thread. Past its minimum the pool adds threads only slowly, and meanwhile timers, refusals
        // and health checks would all wait.
        ThreadPool.GetMinThreads(out int workers, out int ports);
        ThreadPool.SetMinThreads(
            Math.Max(workers, capacity.QuickSolves + capacity.LongSolves + 2 * Environment.ProcessorCount), ports);

        Bulkhead Open(string name, string setting, int places, int queue)
        {
            var bulkhead = new Bulkhead(setting, places, queue, TimeSpan.FromSeconds(capacity.QueueSeconds));
            metrics.Watch($"rootservice_{name}_running", $"Places taken in the {name} bulkhead.", () => bulkhead.Running);
            metrics.Watch($"rootservice_{name}_waiting", $"The queue for the {name} bulkhead.", () => bulkhead.Waiting);
            return bulkhead;
        }
    }

    public Bulkhead Quick { get; }

    public Bulkhead Long { get; }

    public Admission ForOneRequest { get; }

    /// <summary>
    /// Bounds the batches that are open. An open batch holds no thread: its items take turns like any other work.
    /// </summary>
    public RequestDelegate AsBatch(RequestDelegate serve) => async context =>
    {
        using RateLimitLease place = await batches.EnterAsync(context.RequestAborted);
        await serve(context);
    };

    public void Dispose()
    {
        Quick.Dispose();
        Long.Dispose();
        batches.Dispose();
    }
}
