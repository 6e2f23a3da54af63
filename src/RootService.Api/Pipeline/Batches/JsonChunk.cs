using RootService.Api.Pipeline.Bodies;
using RootService.Api.Pipeline.Capacity;
using RootService.Api.Pipeline.Json;
using RootService.Api.Pipeline.Operations;
using RootService.Api.Pipeline.Problems;

namespace RootService.Api.Pipeline.Batches;

/// <summary>What stands in the place of an item that was refused.</summary>
internal sealed class RefusedItem : OperationResponse
{
    public required Problem Error { get; init; }
}

/// <summary>Items in JSON. Each result is followed by <see cref="Separator"/>.</summary>
internal sealed class JsonChunk<TRequest, TResponse>(
    ItemAnswers<TRequest, TResponse> answers,
    Common<TRequest>? common,
    IReadOnlyList<BatchItem> items,
    IDisposable? source = null) : Chunk(items.Count, source)
    where TRequest : OperationRequest
    where TResponse : OperationResponse
{
    private const int UsualResultBytes = 500;

    public char Separator { get; init; } = '\n';

    /// <summary>True leaves out the separator after the last result.</summary>
    public bool EndsList { get; init; }

    public override async Task AnswerAsync(Outbox outbox, WorkTurn turn, CancellationToken cancellation)
    {
        outbox.Current.Reserve((Count - Answered) * UsualResultBytes);
        ReadValue<TRequest> read = (ref reader) => (TRequest)Common<TRequest>.Requests.ReadOver(ref reader, common?.Values);
        long start = 0;
        Func<BatchItem, OperationContext, bool> answer = (item, context) =>
        {
            outbox.Truncate(start);
            outbox.MakeRoom();
            TRequest request = item.Refusal is { } refusal
                ? throw refusal
                : RequestReader.Read(item.Json.Span, context.Limits, read, context.Memory, item.LinesBefore);
            ResponseWriter<TResponse>.Write(outbox, answers.Answer(request, common, context));
            return true;
        };
        while (Answered < Count && (start = outbox.Length) < PauseBytes)
        {
            cancellation.ThrowIfCancellationRequested();
            BatchItem item = items[Answered];
            await turn.BeginAsync(item.Json.Length);
            try
            {
                await answers.Runner.RunAsync(answer, item, turn);
            }
            catch (ShortOfMemoryException)
            {
                outbox.Truncate(start);
                return;
            }
            catch (Exception exception) when (!cancellation.IsCancellationRequested)
            {
                outbox.Truncate(start);
                ResponseWriter<RefusedItem>.Write(
                    outbox, new() { Id = RequestId.Find(item.Json.Span, answers.Limits), Error = answers.Refuse(exception) });
            }

            if (++Answered < Count || !EndsList)
                JsonOutput.Mark(outbox.Current, Separator);
            outbox.Settle();
        }
    }
}
