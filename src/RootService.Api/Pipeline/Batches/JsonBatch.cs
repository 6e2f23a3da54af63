using System.Buffers;
using System.Text.Json;
using Microsoft.OpenApi;
using RootService.Api.Pipeline.Bodies;
using RootService.Api.Pipeline.Capacity;
using RootService.Api.Pipeline.Json;
using RootService.Api.Pipeline.Operations;
using RootService.Api.Pipeline.Problems;
using RootService.Api.Pipeline.Settings;

namespace RootService.Api.Pipeline.Batches;

/// <summary>
/// Serves <c>{"requests": [...]}</c>. The body is read whole and split into its items before the first result is sent,
/// so the status is right, and no client can be left waiting to send.
/// </summary>
internal sealed class JsonBatch<TRequest, TResponse>(ItemAnswers<TRequest, TResponse> answers)
    where TRequest : OperationRequest
    where TResponse : OperationResponse
{
    private readonly ReadValue<BatchRequest> readBatch = ValueReaders.For<BatchRequest>();
    private readonly Limits limits = answers.Limits;

    public async Task ServeAsync(HttpContext context)
    {
        using HeldBytes bytes = await RequestBody.ReadAllAsync(context, limits, answers.Budgets);
        using OpenBatch open = answers.Open();
        BatchRequest batch = await open.PrepareAsync(
            terms =>
            {
                BatchRequest split = Split(bytes.Span, terms.Memory);
                split.Common?.Prepare(terms, answers.Footprint);
                return split;
            },
            context.RequestAborted);
        List<Range> places = batch.Requests.Places;

        context.Response.ContentType = "application/json; charset=utf-8";
        await context.Response.StartAsync(context.RequestAborted);
        context.Response.BodyWriter.Write("""{"results":["""u8);
        await using var pipeline = new BatchPipeline(context, open, limits);
        for (int next = 0; next < places.Count;)
        {
            await pipeline.ReserveAsync();
            var items = new BatchItem[Math.Min(pipeline.ItemsPerChunk, places.Count - next)];
            for (int i = 0; i < items.Length; i++)
                items[i] = new BatchItem(bytes.Memory[places[next++]]);
            pipeline.Start(
                new JsonChunk<TRequest, TResponse>(answers, batch.Common, items)
                {
                    Separator = ',',
                    EndsList = next == places.Count,
                });
        }

        await pipeline.FinishAsync("]}"u8.ToArray());
    }

    private BatchRequest Split(ReadOnlySpan<byte> json, Allowance memory)
    {
        try
        {
            return RequestReader.Read(json, limits, readBatch, memory);
        }
        catch (RefusalException refusal)
            when (refusal.Kind == ProblemKind.InvalidRequest && refusal.Path!.Split('.')[0] != Common<TRequest>.Name)
        {
            throw RefusalException.Invalid(
                refusal.Path!,
                $"{refusal.Message} A batch is {{\"requests\": [...]}}, "
                + $"or a request a line with Content-Type: {MediaTypes.Lines}.");
        }
    }

    private sealed class BatchRequest
    {
        public Common<TRequest>? Common { get; set; }

        public required ItemPlaces Requests { get; set; }
    }
}

/// <summary>Where each item lies in the body. The items themselves are read later, on all cores.</summary>
internal sealed class ItemPlaces(List<Range> places) : IWireValue<ItemPlaces>
{
    internal List<Range> Places => places;

    public static ItemPlaces Read(ref RequestReader reader)
    {
        if (reader.Token != JsonTokenType.StartArray)
            throw reader.Unexpected("a list of requests");
        int most = reader.Limits.MaxBatchItems;
        return new(reader.SkipItems(most)
            ?? throw RefusalException.OverLimit(
                reader.Path.Field(), $"more than {most} requests", most, nameof(Limits.MaxBatchItems)));
    }

    public static void Describe(OpenApiSchema schema) => schema.Type = JsonSchemaType.Array;
}
