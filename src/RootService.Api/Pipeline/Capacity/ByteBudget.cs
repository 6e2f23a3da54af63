using RootService.Api.Pipeline.Problems;

namespace RootService.Api.Pipeline.Capacity;

/// <summary>A number of bytes that are handed out in shares. What comes back goes to the oldest waiter that it fits.</summary>
/// <param name="setting">The setting to name in a refusal.</param>
/// <param name="limit">What all shares together may take.</param>
/// <param name="small">A share up to this size may also use the reserve, so that large ones cannot shut it out.</param>
/// <param name="reserve">How far that goes beyond the limit.</param>
internal sealed class ByteBudget(string setting, long limit, long small = 0, long reserve = 0)
{
    private readonly Lock gate = new();
    private readonly List<Waiter> waiters = [];
    private volatile int waiting;
    private long held;

    public long Limit => limit;

    public long Held => Interlocked.Read(ref held);

    public int Waiting => waiting;

    public Share NewShare() => new(this);

    public RefusalException Full() => new(
        ProblemKind.Overloaded, null, $"Requests in flight fill the memory set aside for them (the setting Capacity:{setting}).");

    private bool TryTake(long more, long total)
    {
        long ceiling = total <= small ? limit + reserve : limit, before;
        do
        {
            before = Volatile.Read(ref held);
            if (before + more > ceiling)
                return false;
        }
        while (Interlocked.CompareExchange(ref held, before + more, before) != before);
        return true;
    }

    private void Add(long bytes)
    {
        Interlocked.Add(ref held, bytes);
        if (bytes < 0 && waiting > 0)
            Serve();
    }

    private void Serve(Waiter? newcomer = null)
    {
        lock (gate)
        {
            if (newcomer is not null)
                waiters.Add(newcomer);

            // The fence makes sure that whoever returns bytes from now on sees the newcomer.
            waiting = waiters.Count;
            Interlocked.MemoryBarrier();
            waiters.RemoveAll(waiter => waiter.Share.TryResize(waiter.Bytes) && waiter.TrySetResult());
            waiting = waiters.Count;
        }
    }

    private void Withdraw(Waiter waiter)
    {
        lock (gate)
        {
            waiters.Remove(waiter);
            waiting = waiters.Count;
        }
    }

    /// <summary>One holder's part of the budget. It is used by one thread at a time.</summary>
    internal sealed class Share(ByteBudget budget) : IDisposable
    {
        private Waiter? waiter;

        public long Bytes { get; private set; }

        public bool TryResize(long bytes)
        {
            if (bytes <= Bytes)
                Set(bytes);
            else if (budget.TryTake(bytes - Bytes, bytes))
                Bytes = bytes;
            return Bytes == bytes;
        }

        /// <summary>For memory that is in use already, whether it fits or not.</summary>
        public void Set(long bytes)
        {
            long more = bytes - Bytes;
            Bytes = bytes;
            if (more != 0)
                budget.Add(more);
        }

        /// <summary>Waits until the share can be this large, or refuses the request once the patience has run out.</summary>
        public async Task ResizeAsync(long bytes, TimeSpan patience, CancellationToken cancellation)
        {
            if (TryResize(bytes))
                return;
            Waiter mine = waiter = new Waiter(this, bytes);
            budget.Serve(mine);
            await mine.Task.WaitAsync(patience, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            budget.Withdraw(mine);
            cancellation.ThrowIfCancellationRequested();
            if (!mine.Task.IsCompleted)
                throw budget.Full();
        }

        public void Dispose()
        {
            if (waiter is not null)
                budget.Withdraw(waiter);
            Set(0);
        }
    }

    private sealed class Waiter(Share share, long bytes)
        : TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public Share Share => share;

        public long Bytes => bytes;
    }
}
