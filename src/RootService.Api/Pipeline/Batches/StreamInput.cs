using System.Buffers;
using System.IO.Pipelines;
using RootService.Api.Pipeline.Bodies;
using RootService.Api.Pipeline.Problems;
using RootService.Api.Pipeline.Settings;

namespace RootService.Api.Pipeline.Batches;

/// <summary>
/// The bytes of a stream, in blocks. Most HTTP clients send their whole body before they read, so a server that only
/// waited for them to read would wait for ever. While results go unread, the input is therefore set aside on disk,
/// unsolved. When that backlog is full too, and the client still reads nothing, the rest of the stream is refused.
/// </summary>
internal sealed class StreamInput(RequestBody body, BatchPipeline pipeline, Limits limits) : IAsyncDisposable
{
    private const int BlockBytes = 128 << 10;

    /// <summary>A client that reads as it sends seldom pauses this long.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(200);

    private readonly byte[] block = ArrayPool<byte>.Shared.Rent(BlockBytes);
    private readonly Backlog backlog = new(limits.MaxStreamBacklogBytes);
    private readonly CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(pipeline.Stopped);
    private Task<ReadResult>? pending;
    private bool ended;
    private bool afterReturn;

    /// <summary>The next block, valid until the next call; empty at the end. Every line in it ends with a line feed.</summary>
    public async ValueTask<ReadOnlyMemory<byte>> ReadAsync()
    {
        while (await FillAsync() is { IsEmpty: false } bytes)
        {
            // The CR of a CRLF that was cut in two has ended its line already.
            if (afterReturn && bytes.Span[0] == '\n')
                bytes = bytes[1..];
            afterReturn = bytes.Span.EndsWith((byte)'\r');
            ReplaceBareReturns(bytes.Span);
            if (!bytes.IsEmpty)
                return bytes;
        }

        return default;
    }

    /// <summary>Waits for room in the pipeline or in memory, and meanwhile keeps a client that only sends going.</summary>
    public async ValueTask WaitForRoomAsync(Task room)
    {
        while (!room.IsCompleted && !ended)
        {
            TimeSpan blocked = pipeline.BlockedFor;
            if (blocked >= Patience && backlog.Room > 0)
            {
                if (await Task.WhenAny(room, Pending()) != room && await Pending() is var result)
                    Consume(result, backlog.Add(result.Buffer));
            }
            else if (backlog.Room == 0 && blocked.TotalSeconds > limits.StreamStallSeconds)
            {
                throw BacklogFull();
            }
            else
            {
                await Idleness.EndsWithinAsync(room, Patience / 4);
            }
        }

        await room;
    }

    /// <summary>Ends any read under way, so that the body can be used by others.</summary>
    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        if (pending is not null)
        {
            await ((Task)pending).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (pending.IsCompletedSuccessfully)
                Consume(await pending, 0);
        }

        stop.Dispose();
        backlog.Dispose();
        ArrayPool<byte>.Shared.Return(block);
    }

    private static void ReplaceBareReturns(Span<byte> text)
    {
        for (; text.IndexOf((byte)'\r') is >= 0 and int at; text = text[(at + 1)..])
        {
            if (!text[at..].StartsWith("\r\n"u8))
                text[at] = (byte)'\n';
        }
    }

    private async ValueTask<Memory<byte>> FillAsync()
    {
        if (backlog.Length > 0)
            return block.AsMemory(0, backlog.Take(block));
        while (!ended)
        {
            if (!await pipeline.Idleness.WaitForAsync(Pending()))
            {
                throw new RefusalException(
                    ProblemKind.BodyTooSlow,
                    RefusalException.WholeBody,
                    $"Nothing came for {limits.StreamIdleSeconds} s (the setting Limits:{nameof(Limits.StreamIdleSeconds)}).");
            }

            ReadResult result = await Pending();
            int count = (int)Math.Min(result.Buffer.Length, BlockBytes);
            result.Buffer.Slice(0, count).CopyTo(block);
            Consume(result, count);
            if (count > 0)
                return block.AsMemory(0, count);
        }

        return default;
    }

    private Task<ReadResult> Pending() => pending ??= body.ReadAsync(stop.Token).AsTask();

    private void Consume(ReadResult result, long count)
    {
        pending = null;
        ended = result.IsCompleted && count == result.Buffer.Length;
        body.AdvanceTo(result.Buffer.GetPosition(count));
        pipeline.Idleness.Reset();
    }

    private RefusalException BacklogFull() => new(
        ProblemKind.BacklogTooLarge,
        RefusalException.WholeBody,
        (backlog.Failed
            ? "Requests were sent ahead of reading the results, and the service has no disk space to keep them. "
            : $"More than {limits.MaxStreamBacklogBytes} bytes of requests were sent ahead of reading the results "
                + $"(the setting Limits:{nameof(Limits.MaxStreamBacklogBytes)}). ")
        + "No request from here on is answered. Read while you send, or send shorter streams.");
}
