using System.Runtime.InteropServices;
using System.Text.Json;
using Apache.Arrow;
using Apache.Arrow.Ipc;
using RootService.Api.Pipeline.Batches;
using RootService.Api.Pipeline.Bodies;
using RootService.Api.Pipeline.Capacity;
using RootService.Api.Pipeline.Json;
using RootService.Api.Pipeline.Operations;
using RootService.Api.Pipeline.Problems;

namespace RootService.Api.Pipeline.Tables;

/// <summary>Consecutive rows of a record batch. Their answers become a record batch of their own.</summary>
internal sealed class TableChunk<TRequest, TResponse>(
    ItemAnswers<TRequest, TResponse> answers,
    Func<AnswerTable<TRequest, TResponse>> newTable,
    RequestRows<TRequest> rows,
    int first,
    int count) : Chunk(count)
    where TRequest : OperationRequest
    where TResponse : OperationResponse
{
    private const int RoomForHeaders = 16 << 10;

    /// <summary>Rows that were taken together were stopped. The rest go singly, so that none fails for another.</summary>
    private bool interrupted;

    public override async Task AnswerAsync(Outbox outbox, WorkTurn turn, CancellationToken cancellation)
    {
        using AnswerTable<TRequest, TResponse> table = newTable();
        try
        {
            for (int before = Answered; Answered < Count && table.Bytes < PauseBytes; Answered = before + table.Count)
            {
                cancellation.ThrowIfCancellationRequested();
                await turn.BeginAsync(rows.Bytes(first + Answered));
                if (!TryMany(table, turn))
                    await AddOneAsync(table, first + Answered, turn, cancellation);

                // The columns have up to twice their length as room, and are copied once more when they are written.
                turn.Memory.Settle(3 * table.Bytes);
            }
        }
        catch (ShortOfMemoryException)
        {
            // The rows so far are sent, which frees their memory.
        }

        if (table.Count > 0)
            Write(table, outbox.Current);
    }

    private void Write(AnswerTable<TRequest, TResponse> table, ByteBuffer output)
    {
        RecordBatch batch = table.ToBatch();

        // The bitmaps take far less than a sixteenth of the other buffers.
        int room = checked((int)(table.Bytes + (table.Bytes / 16) + RoomForHeaders));
        MemoryMarshal.TryGetArray<byte>(output.GetMemory(room), out ArraySegment<byte> free);
        using var stream = new MemoryStream(free.Array!, free.Offset, free.Count);
        using var writer = new ArrowStreamWriter(stream, batch.Schema);

        // A writer puts the schema and the dictionaries before its first batch, so that one is empty and is overwritten.
        using AnswerTable<TRequest, TResponse> empty = newTable();
        writer.WriteRecordBatch(empty.ToBatch());
        stream.Position = 0;
        writer.WriteRecordBatch(batch);
        output.Advance((int)stream.Position);
    }

    /// <summary>False if the next row is to be answered alone.</summary>
    private bool TryMany(AnswerTable<TRequest, TResponse> table, WorkTurn turn)
    {
        if (interrupted)
            return false;
        int before = table.Count;
        try
        {
            table.AddMany(rows, first + Answered, first + Count, OperationContext.Begin(answers.Limits, turn), answers.Metrics);
        }
        catch (Exception exception) when (exception is OperationCanceledException or ShortOfMemoryException)
        {
            interrupted = true;
        }

        return table.Count > before;
    }

    private async Task AddOneAsync(AnswerTable<TRequest, TResponse> table, int row, WorkTurn turn, CancellationToken cancellation)
    {
        TResponse answer;
        try
        {
            answer = await answers.Runner.RunAsync(
                (index, context) => answers.Answer(rows.Read(index, context), rows.Common, context), row, turn);
        }
        catch (Exception exception) when (exception is not ShortOfMemoryException && !cancellation.IsCancellationRequested)
        {
            table.AddRefusal(JsonSerializer.SerializeToUtf8Bytes(answers.Refuse(exception), Wire.TypeInfo<Problem>()));
            return;
        }

        table.Add(answer);
    }
}
