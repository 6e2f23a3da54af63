using System.Threading.RateLimiting;

namespace RootService.Api.Pipeline.Capacity;

/// <summary>
/// The right to compute, for one request or one chunk of a batch. A small body may still be hard, so work starts in the
/// quick bulkhead and is watched. When it overruns it moves to the long bulkhead; if that is full it is evicted, which means that
/// <see cref="Token"/> fires, and the work has to start again.
/// </summary>
internal sealed class WorkTurn(Admission admission, Allowance memory, CancellationToken aborted) : IDisposable
{
    private readonly Lock gate = new();
    private readonly Deadline deadline = new();
    private RateLimitLease? place;
    private CancellationTokenSource? eviction;
    private Timer? watch;
    private volatile bool isQuick;
    private bool overranBefore, isLong;

    public Allowance Memory => memory;

    /// <summary>False leaves a shortage to the caller, who holds results that others may be waiting for.</summary>
    public Func<bool> MayWaitForMemory { get; init; } = static () => true;

    /// <summary>Fires when the client leaves, and on eviction.</summary>
    public CancellationToken Token { get; private set; }

    public bool Evicted => Token.IsCancellationRequested && !aborted.IsCancellationRequested;

    /// <summary>Takes the place that a body of this size starts in. A quick place that has not run out is kept.</summary>
    public ValueTask BeginAsync(int bodyBytes) =>
        bodyBytes > Budgets.SmallBody ? EnterAsync(asLong: true) : isQuick ? default : EnterAsync(asLong: false);

    /// <summary>
    /// Takes a place after an eviction. One overrun may be only a pause of the thread, so it earns another quick try; after
    /// the second, the work queues for the long bulkhead.
    /// </summary>
    public ValueTask BeginAgainAsync()
    {
        memory.Abandon();
        overranBefore = !overranBefore;
        return EnterAsync(asLong: !overranBefore);
    }

    /// <summary>Gives up the place, waits for so much memory, and takes a place again.</summary>
    public async ValueTask BeginWithAsync(long bytes)
    {
        Dispose();
        memory.Abandon();
        await memory.WaitAsync(bytes, admission.Patience, aborted);
        await EnterAsync(isLong);
    }

    /// <summary>Fires with <see cref="Token"/>, and once the time has passed.</summary>
    public CancellationToken StartTimeLimit(TimeSpan time) => deadline.Start(time, Token);

    public void Dispose()
    {
        deadline.Dispose();
        lock (gate)
        {
            watch?.Dispose();
            eviction?.Dispose();
            place?.Dispose();
            watch = null;
            eviction = null;
            place = null;
            isQuick = false;
        }
    }

    private async ValueTask EnterAsync(bool asLong)
    {
        Dispose();
        (Token, isLong) = (aborted, asLong);
        place = await (asLong ? admission.Long : admission.Quick).EnterAsync(aborted);
        if (asLong)
            return;
        eviction = CancellationTokenSource.CreateLinkedTokenSource(aborted);
        Token = eviction.Token;
        isQuick = true;
        watch = new Timer(static turn => ((WorkTurn)turn!).Overrun(), this, admission.QuickTime, Timeout.InfiniteTimeSpan);
    }

    private void Overrun()
    {
        lock (gate)
        {
            if (!isQuick)
                return;
            isQuick = false;
            if (admission.Long.TryEnter() is { } longer)
            {
                place!.Dispose();
                (place, isLong) = (longer, true);
            }
            else
            {
                eviction!.Cancel();
            }
        }
    }
}
