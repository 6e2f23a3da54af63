using System.Diagnostics;
using System.Globalization;
using System.IO.Pipelines;
using System.Text;
using Microsoft.Extensions.Options;
using RootService.Api.Pipeline.Bodies;
using RootService.Api.Pipeline.Capacity;
using RootService.Api.Pipeline.Json;
using RootService.Api.Pipeline.Settings;

namespace RootService.Api.Pipeline.Operations;

/// <summary>Serves one request: bytes, request, answer, bytes.</summary>
internal sealed class OperationEndpoint<TRequest, TResponse>(Operation<TRequest, TResponse> operation, IServiceProvider services)
    where TRequest : OperationRequest
    where TResponse : OperationResponse
{
    private readonly Limits limits = services.GetRequiredService<IOptions<Limits>>().Value;
    private readonly OperationRunner runner = services.GetRequiredService<OperationRunner>();
    private readonly Bulkheads bulkheads = services.GetRequiredService<Bulkheads>();
    private readonly Budgets budgets = services.GetRequiredService<Budgets>();
    private readonly ReadValue<TRequest> read = ValueReaders.For<TRequest>();
    private readonly string contentType = $"{operation.MediaType}; charset=utf-8";

    public async Task HandleAsync(HttpContext context)
    {
        long start = Stopwatch.GetTimestamp(), parsed, solved;
        using var outbox = new Outbox(new Allowance(budgets.Work));

        // The turn covers only the computing, so a client that sends or reads slowly keeps nobody from a thread.
        using (HeldBytes bytes = await RequestBody.ReadAllAsync(context, limits, budgets, limits.LongestList))
        using (var turn = new WorkTurn(bulkheads.ForOneRequest, outbox.Allowance, context.RequestAborted))
        {
            await turn.BeginAsync(bytes.Length);
            (parsed, solved) = await runner.RunAsync(
                static (job, terms) => job.Endpoint.Answer(job.Bytes, job.Outbox, terms),
                (Endpoint: this, Bytes: bytes, Outbox: outbox),
                turn);
        }

        outbox.Settle();
        HttpResponse response = context.Response;
        response.ContentType = contentType;
        response.ContentLength = outbox.Length;
        response.Headers["Server-Timing"] =
            Timing(Stopwatch.GetElapsedTime(start, parsed), Stopwatch.GetElapsedTime(parsed, solved));
        foreach (ReadOnlyMemory<byte> slice in outbox.Empty())
        {
            ValueTask<FlushResult> write = response.BodyWriter.WriteAsync(slice, context.RequestAborted);
            if (write.IsCompleted)
                await write;
            else
                await new Idleness(context, limits.IdleSeconds).FinishWriteAsync(write.AsTask());
        }
    }

    /// <summary>As decimals, since the runtime takes its slow, exact path for a double with a fixed number of places.</summary>
    private static string Timing(TimeSpan reading, TimeSpan solving) => string.Create(
        CultureInfo.InvariantCulture, $"read;dur={Milliseconds(reading)}, solve;dur={Milliseconds(solving)}");

    private static decimal Milliseconds(TimeSpan time) => time.Ticks / TimeSpan.TicksPerMicrosecond * 0.001m;

    private (long Parsed, long Solved) Answer(HeldBytes bytes, Outbox outbox, OperationContext context)
    {
        outbox.Truncate(0);
        TRequest request = RequestReader.Read(bytes.Span, limits, read, context.Memory);
        long parsed = Stopwatch.GetTimestamp();
        TResponse answer = runner.Answer(operation, request, context);
        long solved = Stopwatch.GetTimestamp();
        if (answer is TextResponse text)
            Encoding.UTF8.GetBytes(text.Text, outbox.Current);
        else
            ResponseWriter<TResponse>.Write(outbox, answer);
        return (parsed, solved);
    }
}
