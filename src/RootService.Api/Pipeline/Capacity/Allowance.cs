using System.Runtime.CompilerServices;
using RootService.Api.Pipeline.Problems;
using RootService.Api.Pipeline.Settings;

namespace RootService.Api.Pipeline.Capacity;

/// <summary>Stops work for which there is no memory now. It starts again once it has <see cref="Bytes"/>.</summary>
internal sealed class ShortOfMemoryException(long bytes) : Exception
{
    public long Bytes => bytes;
}

/// <summary>
/// The memory of one request, or of one chunk of a batch, from the reading of its fields to the last byte of its answer.
/// Work asks before it allocates, and is stopped at those points when its time is up.
/// </summary>
/// <param name="budget">Where the memory comes from.</param>
/// <param name="keptByBatch">What the request holds elsewhere, which counts towards the most that it may take.</param>
internal sealed class Allowance(ByteBudget budget, long keptByBatch = 0) : IDisposable
{
    /// <summary>The share changes in such steps, so that small items do not each touch the budget.</summary>
    private const int Step = 64 << 10;

    private readonly ByteBudget.Share share = budget.NewShare();
    private readonly long most = Budgets.LargestShare(budget) - keptByBatch;
    private CancellationToken cancellation;
    private long settled, planned;
    private bool ranOutWithMost;

    /// <summary>What has been charged, as opposed to expected.</summary>
    public long Used { get; private set; }

    /// <summary>How many numbers the present request has. Its work is estimated from that.</summary>
    public long Numbers { get; set; }

    /// <summary>Begins an attempt at some work, and forgets what an earlier one was charged.</summary>
    public void Begin(CancellationToken stop) => (cancellation, Used, planned, Numbers) = (stop, settled, 0, 0);

    /// <summary>Pays for memory that is sure to be needed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Charge(long bytes)
    {
        cancellation.ThrowIfCancellationRequested();
        Used += bytes;
        if (Used > share.Bytes)
            Cover();
    }

    /// <summary>
    /// Sets memory aside that may be needed, and that later charges draw on. An estimate is never a reason to refuse: one that
    /// is too large gets the most that a request may take.
    /// </summary>
    public void Expect(double bytes)
    {
        planned = (long)Math.Min(Math.Max(planned, Used) + bytes, most);
        if (planned > share.Bytes && !TryGrow(planned))
            throw new ShortOfMemoryException(planned);
        Heap.MakeRoom(planned - Used);
    }

    /// <summary>Ends some work: this much is still held, and the rest goes back.</summary>
    public void Settle(long bytes)
    {
        settled = Used = bytes;
        if (bytes > share.Bytes || share.Bytes - bytes > 2 * Step)
            share.Set(bytes);
    }

    /// <summary>Gives back what the last attempt took.</summary>
    public void Abandon() => share.Set(settled);

    /// <summary>Waits for what a shortage asked for, or refuses the request.</summary>
    public Task WaitAsync(long bytes, TimeSpan patience, CancellationToken aborted) =>
        bytes <= most ? share.ResizeAsync(bytes, patience, aborted) : throw NeverFits();

    /// <summary>
    /// The heap itself has run out, so an estimate was too low. Asks for more. Work that has the most already gets one more try,
    /// since garbage may be to blame.
    /// </summary>
    public ShortOfMemoryException Underestimated()
    {
        Heap.Reclaim();
        bool hopeless = ranOutWithMost;
        ranOutWithMost = !hopeless && share.Bytes >= most;
        return new(hopeless ? most + 1 : Math.Min(4 * Math.Max(share.Bytes, Step), most));
    }

    public void Dispose() => share.Dispose();

    private void Cover()
    {
        // Asking for double keeps the number of attempts small.
        if (Used > most || !TryGrow(Used))
            throw new ShortOfMemoryException(Math.Clamp(most, Used, 2 * Used));
    }

    private bool TryGrow(long bytes) => share.TryResize(Math.Min(bytes + Step, most));

    private RefusalException NeverFits() => new(
        ProblemKind.LimitExceeded,
        RefusalException.WholeBody,
        $"Found a request that needs more than {most + keptByBatch} bytes of memory with its answer, so it can never fit; "
        + $"expected at most that, which is three quarters of the setting Capacity:{nameof(CapacitySettings.WorkBytes)}.");
}
