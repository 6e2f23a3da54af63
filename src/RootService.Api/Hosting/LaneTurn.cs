using System.Threading.RateLimiting;
using RootService.Api.Operations;

namespace RootService.Api.Hosting;

/// <summary>
/// The right to compute, for one request or one chunk of a batch. A small body may still be hard, so work starts in the
/// quick lane and is watched. When it overruns it moves to the long lane; if that is full it is evicted, which means that
/// <see cref="Token"/> fires, and the work has to start again.
/// </summary>
internal sealed class LaneTurn(WorkLanes lanes, bool ofBatch, CancellationToken aborted) : IDisposable
{
    private readonly Lock gate = new();
    private readonly Deadline deadline = new();
    private RateLimitLease? place;
    private CancellationTokenSource? eviction;
    private Timer? watch;
    private volatile bool isQuick;
    private bool overranBefore;

    /// <summary>Fires when the client leaves, and on eviction.</summary>
    public CancellationToken Token { get; private set; }

    public bool Evicted => Token.IsCancellationRequested && !aborted.IsCancellationRequested;

    /// <summary>Takes the place that a body of this size starts in. A quick place that has not run out is kept.</summary>
    public ValueTask BeginAsync(int bodyBytes) =>
        bodyBytes > ByteBudget.SmallBody ? EnterAsync(lanes.Long) : isQuick ? default : EnterAsync(lanes.Quick);

    /// <summary>
    /// Takes a place after an eviction. One overrun may be only a pause of the thread, so it earns another quick try; after
    /// the second, the work queues for the long lane.
    /// </summary>
    public ValueTask BeginAgainAsync()
    {
        Lane lane = overranBefore ? lanes.Long : lanes.Quick;
        overranBefore = !overranBefore;
        return EnterAsync(lane);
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
            (watch, eviction, place, isQuick) = (null, null, null, false);
        }
    }

    private async ValueTask EnterAsync(Lane lane)
    {
        Dispose();
        Token = aborted;
        place = await (ofBatch ? lane.WaitToEnterAsync(aborted) : lane.EnterAsync(aborted));
        if (lane != lanes.Quick)
            return;
        eviction = CancellationTokenSource.CreateLinkedTokenSource(aborted);
        Token = eviction.Token;
        isQuick = true;
        watch = new Timer(static turn => ((LaneTurn)turn!).Overrun(), this, lanes.QuickTime, Timeout.InfiniteTimeSpan);
    }

    private void Overrun()
    {
        lock (gate)
        {
            if (!isQuick)
                return;
            isQuick = false;
            if (lanes.Long.TryEnter() is { } longer)
            {
                place!.Dispose();
                place = longer;
            }
            else
            {
                eviction!.Cancel();
            }
        }
    }
}
