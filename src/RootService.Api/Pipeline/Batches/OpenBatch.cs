using System.Threading.RateLimiting;
using RootService.Api.Pipeline.Bodies;
using RootService.Api.Pipeline.Capacity;
using RootService.Api.Pipeline.Operations;

namespace RootService.Api.Pipeline.Batches;

/// <summary>What one batch holds for as long as it is open: its share of the long places, and the memory of its start.</summary>
internal sealed class OpenBatch : IDisposable
{
    private readonly Bulkheads bulkheads;
    private readonly OperationRunner runner;
    private readonly ConcurrencyLimiter longPlaces;
    private readonly Admission admission;
    private readonly Allowance memory;
    private readonly ByteBudget.Share kept;

    public OpenBatch(Bulkheads bulkheads, Budgets budgets, OperationRunner runner)
    {
        (this.bulkheads, Budgets, this.runner) = (bulkheads, budgets, runner);
        longPlaces = Bulkhead.Gate(bulkheads.Long.Places / 2);
        admission = bulkheads.ForOneRequest with
        {
            Quick = bulkheads.Quick.ForBatch(),
            Long = bulkheads.Long.ForBatch(longPlaces),
            Patience = Timeout.InfiniteTimeSpan,
        };
        memory = new Allowance(budgets.Work);
        kept = budgets.Kept.NewShare();
    }

    public Budgets Budgets { get; }

    /// <summary>
    /// Does the work that precedes the items, such as building <c>common</c>, and keeps what it was charged. Nothing has been
    /// sent yet, so it is treated as a single request and may be refused.
    /// </summary>
    public async Task<T> PrepareAsync<T>(Func<OperationContext, T> work, CancellationToken cancellation)
    {
        T prepared;
        using (var turn = new WorkTurn(bulkheads.ForOneRequest, memory, cancellation))
        {
            await turn.BeginAsync(bodyBytes: 0);
            prepared = await runner.RunAsync(static (work, context) => work(context), work, turn);
        }

        memory.Settle(memory.Used);

        // One batch at a time may keep more than its share. Its items then have that much less.
        await kept.ResizeAsync(Math.Min(memory.Used, Budgets.LargestShare(Budgets.Kept)), Budgets.Patience, cancellation);
        return prepared;
    }

    public Task KeepAsync(long bytes, CancellationToken cancellation) => PrepareAsync(
        context =>
        {
            context.Memory.Charge(bytes);
            return bytes;
        },
        cancellation);

    public Outbox NewOutbox() => new(new Allowance(Budgets.Work, keptByBatch: memory.Used));

    public WorkTurn NewTurn(Outbox outbox, Func<bool> mayWaitForMemory, CancellationToken cancellation) =>
        new(admission, outbox.Allowance, cancellation) { MayWaitForMemory = mayWaitForMemory };

    public void Dispose()
    {
        kept.Dispose();
        memory.Dispose();
        longPlaces.Dispose();
    }
}
