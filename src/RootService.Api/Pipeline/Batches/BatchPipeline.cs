using System.Diagnostics;
using System.Threading.Channels;
using RootService.Api.Pipeline.Bodies;
using RootService.Api.Pipeline.Capacity;
using RootService.Api.Pipeline.Settings;

namespace RootService.Api.Pipeline.Batches;

/// <summary>
/// Answers chunks of items on all cores, and sends their results in order. Only a few chunks are under way at once, so a
/// client that reads slowly slows the work down, and memory does not grow with the batch. Only the chunk whose results are due
/// waits for memory. One that is ahead and finds none is put off until it is due.
/// </summary>
internal sealed class BatchPipeline : IAsyncDisposable
{
    private const int MostItemsPerChunk = 512;

    /// <summary>Long enough to make the hand-over cheap, and short enough to share slow items among the cores.</summary>
    private static readonly TimeSpan ChunkTime = TimeSpan.FromMilliseconds(2);

    private readonly Channel<Task<Results>> chunks = Channel.CreateUnbounded<Task<Results>>(new() { SingleWriter = true });
    private readonly SemaphoreSlim room = new(Window);
    private readonly CancellationTokenSource stop;
    private readonly HttpContext context;
    private readonly OpenBatch batch;
    private readonly TimeSpan longestSilence;
    private readonly Task sending;
    private volatile int itemsPerChunk = 1;
    private long started, due, lastResultBytes, blockedSince;

    public BatchPipeline(HttpContext context, OpenBatch batch, Limits limits)
    {
        (this.context, this.batch) = (context, batch);
        longestSilence = TimeSpan.FromSeconds(limits.HeartbeatSeconds);
        Idleness = new Idleness(context, limits.StreamIdleSeconds);
        stop = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted);
        sending = SendAsync();
    }

    /// <summary>The most chunks that are being answered, or waiting to be sent.</summary>
    public static int Window { get; } = 2 * Environment.ProcessorCount;

    /// <summary>Bytes that mean nothing between two results. They keep a proxy from giving up on slow work.</summary>
    public byte[] Heartbeat { get; init; } = [(byte)' '];

    /// <summary>How many items the next chunk should have, going by the time that earlier ones took.</summary>
    public int ItemsPerChunk => itemsPerChunk;

    public Idleness Idleness { get; }

    /// <summary>Fires when the client has left, or nothing more can be sent.</summary>
    public CancellationToken Stopped => stop.Token;

    /// <summary>How long the client has left the current write waiting.</summary>
    public TimeSpan BlockedFor =>
        Volatile.Read(ref blockedSince) is > 0 and long since ? Stopwatch.GetElapsedTime(since) : default;

    /// <summary>Takes a place in the window, for the next call of <see cref="Start"/>.</summary>
    public Task ReserveAsync() => room.WaitAsync(stop.Token);

    /// <summary>Starts on a chunk, and disposes of it in the end.</summary>
    public void Start(Chunk chunk) => chunks.Writer.TryWrite(Begin(chunk, started++));

    /// <summary>Waits until the results of every chunk are sent, and then sends what closes the answer.</summary>
    public async Task FinishAsync(ReadOnlyMemory<byte> closing = default)
    {
        chunks.Writer.TryComplete();
        await sending;
        if (!closing.IsEmpty)
            await SendAsync(closing);
    }

    /// <summary>Stops the work and waits for it, since it may be reading the request's bytes.</summary>
    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await FinishAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        while (chunks.Reader.TryRead(out Task<Results>? work))
            await DiscardAsync(work);
        stop.Dispose();
        room.Dispose();
    }

    private static async Task DiscardAsync(Task<Results> work)
    {
        await ((Task)work).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (work.IsCompletedSuccessfully)
            (await work).Dispose();
    }

    private Task<Results> Begin(Chunk chunk, long place)
    {
        Idleness.BeginWork();
        return Task.Run(() => AnswerAsync(chunk, place));
    }

    private async Task<Results> AnswerAsync(Chunk chunk, long place)
    {
        var results = new Results(batch.NewOutbox(), batch.Budgets.Ahead.NewShare(), chunk);
        int before = chunk.Answered;
        bool IsDue() => Volatile.Read(ref due) == place;
        try
        {
            if (!IsDue() && !results.Ahead.TryResize(Volatile.Read(ref lastResultBytes)))
                return results;
            long start = Stopwatch.GetTimestamp();
            using (WorkTurn turn = batch.NewTurn(results.Outbox, () => IsDue() && chunk.Answered == before, stop.Token))
                await chunk.AnswerAsync(results.Outbox, turn, stop.Token);
            results.Outbox.Settle();
            Learn(chunk.Answered - before, Stopwatch.GetElapsedTime(start), results.Outbox.Capacity);
            if (!IsDue() && !results.Ahead.TryResize(results.Outbox.Capacity))
            {
                chunk.Answered = before;
                results.Outbox.Dispose();
                return results with { Outbox = batch.NewOutbox() };
            }

            if (chunk.Answered < chunk.Count)
                return results;
            chunk.Dispose();
            return results with { Paused = null };
        }
        catch
        {
            results.Dispose();
            throw;
        }
        finally
        {
            Idleness.EndWork();
        }
    }

    private void Learn(int items, TimeSpan taken, long resultBytes)
    {
        double fitting = items * (ChunkTime / (taken + TimeSpan.FromTicks(1)));
        itemsPerChunk = (int)Math.Clamp(fitting, 1, Math.Min(2 * itemsPerChunk, MostItemsPerChunk));
        if (items > 0)
            Volatile.Write(ref lastResultBytes, resultBytes);
    }

    private async Task SendAsync()
    {
        Task<Results>? work = null;
        try
        {
            await foreach (Task<Results> next in chunks.Reader.ReadAllAsync(stop.Token))
            {
                for (work = next; await SendAsync(work) is { } paused;)
                    work = Begin(paused, due);
                work = null;
                Interlocked.Increment(ref due);
                room.Release();
            }
        }
        catch
        {
            await stop.CancelAsync();
            if (work is not null)
                await DiscardAsync(work);
            throw;
        }
    }

    /// <summary>Returns the chunk if it has more to answer.</summary>
    private async ValueTask<Chunk?> SendAsync(Task<Results> work)
    {
        while (!await Idleness.EndsWithinAsync(work, longestSilence))
            await SendAsync(Heartbeat);
        Results results = await work;
        results.Ahead.Dispose();
        foreach (ReadOnlyMemory<byte> slice in results.Outbox.Empty())
            await SendAsync(slice);
        results.Outbox.Dispose();
        return results.Paused;
    }

    private async ValueTask SendAsync(ReadOnlyMemory<byte> slice)
    {
        Task write = context.Response.BodyWriter.WriteAsync(slice, stop.Token).AsTask();
        if (!write.IsCompleted)
            Volatile.Write(ref blockedSince, Stopwatch.GetTimestamp());
        await Idleness.FinishWriteAsync(write);
        Volatile.Write(ref blockedSince, 0);
    }

    /// <summary>What a chunk has written, the right to hold that before it is due, and the chunk if it has more.</summary>
    private readonly record struct Results(Outbox Outbox, ByteBudget.Share Ahead, Chunk? Paused) : IDisposable
    {
        public void Dispose()
        {
            Outbox.Dispose();
            Ahead.Dispose();
            Paused?.Dispose();
        }
    }
}
