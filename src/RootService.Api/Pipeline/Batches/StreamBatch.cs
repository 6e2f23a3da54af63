using System.Buffers;
using System.Text.Json;
using Microsoft.AspNetCore.Server.Kestrel.Core.Features;
using RootService.Api.Pipeline.Bodies;
using RootService.Api.Pipeline.Json;
using RootService.Api.Pipeline.Operations;
using RootService.Api.Pipeline.Problems;
using RootService.Api.Pipeline.Settings;

namespace RootService.Api.Pipeline.Batches;

/// <summary>Serves a request a line with a result a line, as the lines come.</summary>
internal sealed class StreamBatch<TRequest, TResponse>(
    RequestBody body, OpenBatch open, BatchPipeline pipeline, ItemAnswers<TRequest, TResponse> answers) : IDisposable
    where TRequest : OperationRequest
    where TResponse : OperationResponse
{
    private static readonly ReadValue<CommonLine> ReadCommonLine = ValueReaders.For<CommonLine>();

    private readonly Limits limits = answers.Limits;

    /// <summary>The lines of the next chunk. Between blocks it holds only the start of one line.</summary>
    private HeldBytes? held;
    private Common<TRequest>? common;
    private Task? reservation;
    private long linesBefore;
    private bool skippingLine;
    private bool started;

    public static async Task ServeAsync(HttpContext context, ItemAnswers<TRequest, TResponse> answers)
    {
        // A stream may pause between requests; StreamIdleSeconds takes the place of Kestrel's least data rate.
        if (context.Features.Get<IHttpMinRequestBodyDataRateFeature>() is { } rate)
            rate.MinDataRate = null;
        context.Response.ContentType = $"{MediaTypes.Lines}; charset=utf-8";
        await using var body = new RequestBody(context.Request);
        using OpenBatch open = answers.Open();

        // Elsewhere a decoder keeps no more than the body, which is paid for. A stream lets go of its lines.
        if (body.WindowBytes > 0)
            await open.KeepAsync(body.WindowBytes, context.RequestAborted);
        await using var pipeline = new BatchPipeline(context, open, answers.Limits);
        using var stream = new StreamBatch<TRequest, TResponse>(body, open, pipeline, answers);
        try
        {
            await stream.ReadLinesAsync();
            await pipeline.FinishAsync();
        }
        catch (Exception exception) when (stream.started && RefusalException.From(exception) is { } refusal)
        {
            context.Features.Set(refusal.Kind);
            await stream.BreakOffAsync(context, refusal);
        }
    }

    public void Dispose() => held?.Dispose();

    /// <summary>A line with no request on it gets no result.</summary>
    private static ReadOnlyMemory<byte> Content(ReadOnlyMemory<byte> line)
    {
        // Files that were joined end to end have a byte-order mark at each seam.
        if (line.Span.StartsWith("\uFEFF"u8))
            line = line[3..];
        ReadOnlySpan<byte> text = line.Span.TrimStart(" \t\r"u8);
        return text.IsEmpty || text.StartsWith("//"u8) ? default : line;
    }

    /// <summary>Where the first <paramref name="most"/> whole lines end, or as many as there are.</summary>
    private static int EndOfLines(ReadOnlySpan<byte> text, int most)
    {
        int end = 0;
        for (int i = 0; i < most && text[end..].IndexOf((byte)'\n') is >= 0 and int length; i++)
            end += length + 1;
        return end;
    }

    private static async Task DiscardRestAsync(HttpRequest request, CancellationToken cancellation)
    {
        for (bool ended = false; !ended;)
        {
            var result = await request.BodyReader.ReadAsync(cancellation);
            ended = result.IsCompleted;
            request.BodyReader.AdvanceTo(result.Buffer.End);
        }
    }

    private async Task ReadLinesAsync()
    {
        await using var input = new StreamInput(body, pipeline, limits);
        while (await input.ReadAsync() is { IsEmpty: false } block)
        {
            while (!block.IsEmpty)
                block = block[await TakeAsync(block, input)..];
        }

        if (held is not null)
            await TakeAsync("\n"u8.ToArray(), input);
    }

    /// <summary>
    /// Takes a chunk's worth of whole lines from the block, or else the start of one, and returns how many bytes.
    /// </summary>
    private async ValueTask<int> TakeAsync(ReadOnlyMemory<byte> block, StreamInput input)
    {
        if (held is null && !skippingLine && block.Length - block.Span.TrimStart("\r\n"u8).Length is > 0 and int blank)
        {
            linesBefore += block.Span[..blank].Count((byte)'\n');
            return blank;
        }

        int end = EndOfLines(block.Span, skippingLine ? 1 : pipeline.ItemsPerChunk);
        bool whole = end > 0;
        end = whole ? end : block.Length;
        if (skippingLine)
        {
            skippingLine = !whole;
            return end;
        }

        held ??= new HeldBytes(expectedLength: 0, limits.MaxBodyBytes, answers.Budgets);
        if (!whole && held.Length + end > limits.MaxBodyBytes)
        {
            held.Dispose();
            held = null;
            skippingLine = true;
            await StartAsync([TooLong(linesBefore++)], input);
            return end;
        }

        await input.WaitForRoomAsync(held.MakeRoomAsync(end, pipeline.Stopped));
        held.Append(new ReadOnlySequence<byte>(block[..end]));
        if (whole)
            await StartAsync(Split(held.Memory), input);
        return end;
    }

    private List<BatchItem> Split(ReadOnlyMemory<byte> lines)
    {
        List<BatchItem> items = new(pipeline.ItemsPerChunk);
        for (; lines.Span.IndexOf((byte)'\n') is >= 0 and int length; lines = lines[(length + 1)..], linesBefore++)
        {
            if (length > limits.MaxBodyBytes)
                items.Add(TooLong(linesBefore));
            else if (Content(lines[..length]) is { IsEmpty: false } request)
                items.Add(new BatchItem(request, linesBefore));
        }

        return items;
    }

    private BatchItem TooLong(long before) => new(default, before, RequestBody.TooLarge($"line {before + 1}", limits));

    private bool HasCommon(BatchItem line)
    {
        try
        {
            return new RequestReader(line.Json.Span, limits).SkipTo("common"u8);
        }
        catch (JsonException)
        {
            // Taken for a bad item, a misquoted common would leave the others to be answered without it.
            return line.Json.Span.TrimStart("{ \t'\""u8).StartsWith("common"u8);
        }
    }

    private Common<TRequest> ReadCommon(BatchItem line, OperationContext context)
    {
        Common<TRequest> read =
            RequestReader.Read(line.Json.Span, limits, ReadCommonLine, context.Memory, line.LinesBefore).Common;
        read.Prepare(context, answers.Footprint);
        return read;
    }

    private async ValueTask StartAsync(List<BatchItem> items, StreamInput input)
    {
        if (!started && common is null && items is [var first, ..] && HasCommon(first))
        {
            common = await open.PrepareAsync(context => ReadCommon(first, context), pipeline.Stopped);
            items.RemoveAt(0);
        }

        if (items.Count == 0)
        {
            held?.Dispose();
            held = null;
            return;
        }

        await input.WaitForRoomAsync(reservation = pipeline.ReserveAsync());

        // Long lines go one at a time, so that the whole window holds little more than one body may.
        bool alone = held?.Length > limits.MaxBodyBytes / BatchPipeline.Window;
        var chunk = new JsonChunk<TRequest, TResponse>(answers, common, items, held);
        pipeline.Start(chunk);
        (held, reservation, started) = (null, null, true);
        if (alone)
            await input.WaitForRoomAsync(chunk.Finished.WaitAsync(pipeline.Stopped));
    }

    /// <summary>
    /// Sends the results so far and then the refusal. The client may only start to read once it has sent the rest.
    /// </summary>
    private async Task BreakOffAsync(HttpContext context, RefusalException refusal)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(pipeline.Stopped);
        Task discarding = refusal.Kind == ProblemKind.BodyTooSlow
            ? Task.CompletedTask
            : DiscardRestAsync(context.Request, stop.Token);
        try
        {
            await (reservation ?? pipeline.ReserveAsync());
            pipeline.Start(new JsonChunk<TRequest, TResponse>(answers, null, [new BatchItem(default, Refusal: refusal)]));
            await pipeline.FinishAsync();
            await context.Response.CompleteAsync();
            await pipeline.Idleness.WaitForAsync(discarding);
        }
        finally
        {
            await stop.CancelAsync();
            await discarding.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private sealed class CommonLine
    {
        public required Common<TRequest> Common { get; set; }
    }
}
