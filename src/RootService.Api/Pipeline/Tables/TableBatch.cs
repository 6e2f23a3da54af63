using System.Buffers;
using RootService.Api.Pipeline.Batches;
using RootService.Api.Pipeline.Bodies;
using RootService.Api.Pipeline.Operations;
using RootService.Api.Pipeline.Problems;

namespace RootService.Api.Pipeline.Tables;

/// <summary>
/// Serves an Apache Arrow stream of requests with one of answers. The body is read and checked whole before the first answer is
/// sent, so a damaged table gets a 400.
/// </summary>
internal sealed class TableBatch<TRequest, TResponse>(
    ItemAnswers<TRequest, TResponse> answers, Func<AnswerTable<TRequest, TResponse>>? newTable)
    where TRequest : OperationRequest
    where TResponse : OperationResponse
{
    /// <summary>Chunks are cut by the number of rows, not by the clock, so that the same request gets the same bytes.</summary>
    private const int WantedChunks = 32, FewestRows = 16, MostRows = 16_384;

    private readonly TableFrame? frame = newTable is null ? null : Frame(newTable);

    public async Task ServeAsync(HttpContext context)
    {
        if (newTable is null || frame is null)
        {
            throw new RefusalException(
                ProblemKind.MalformedBody, RefusalException.WholeBody, "Found an Arrow table; expected JSON on this route.");
        }

        using HeldBytes bytes = await RequestBody.ReadAllAsync(context, answers.Limits, answers.Budgets);
        using OpenBatch open = answers.Open();
        RequestTable<TRequest> table = await open.PrepareAsync(
            terms =>
            {
                var read = RequestTable<TRequest>.Read(bytes.Memory, terms);
                read.Common.Prepare(terms, answers.Footprint, read.ColumnsOf);
                return read;
            },
            context.RequestAborted);

        context.Response.ContentType = MediaTypes.Table;
        await context.Response.StartAsync(context.RequestAborted);
        context.Response.BodyWriter.Write(frame.Start);
        await using var pipeline = new BatchPipeline(context, open, answers.Limits) { Heartbeat = frame.NoRows };
        foreach ((RequestRows<TRequest> rows, int first, int count) in Cut(table, pipeline.Stopped))
        {
            await pipeline.ReserveAsync();
            pipeline.Start(new TableChunk<TRequest, TResponse>(answers, newTable, rows, first, count));
        }

        await pipeline.FinishAsync(table.RowCount > 0 ? TableFrame.End : (byte[])[.. frame.NoRows, .. TableFrame.End]);
    }

    private static IEnumerable<(RequestRows<TRequest> Rows, int First, int Count)> Cut(
        RequestTable<TRequest> table, CancellationToken cancellation)
    {
        int size = Math.Clamp(table.RowCount / WantedChunks, FewestRows, MostRows);
        foreach (RequestRows<TRequest> rows in table.Batches(cancellation))
        {
            for (int first = 0; first < rows.Count; first += size)
                yield return (rows, first, Math.Min(size, rows.Count - first));
        }
    }

    private static TableFrame Frame(Func<AnswerTable<TRequest, TResponse>> newTable)
    {
        using AnswerTable<TRequest, TResponse> empty = newTable();
        return new(empty.ToBatch());
    }
}
