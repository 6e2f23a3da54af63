using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using RootService.Api.Pipeline.Batches;
using RootService.Api.Pipeline.Bodies;
using RootService.Api.Pipeline.Capacity;
using RootService.Api.Pipeline.Json;
using RootService.Api.Pipeline.Metrics;
using RootService.Api.Pipeline.OpenApi;
using RootService.Api.Pipeline.Operations;
using RootService.Api.Pipeline.Tables;

namespace RootService.Api.Pipeline;

internal static class PipelineSetup
{
    public static IServiceCollection AddPipeline(this IServiceCollection services)
    {
        // Otherwise a compressed body that breaks off reads as a complete, shorter one.
        AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

        // The limit is ours to enforce, after decompression. Kestrel's own would close the connection on a client that is still
        // sending, which would then never see a refusal, whatever its reason.
        services.Configure<KestrelServerOptions>(kestrel => kestrel.Limits.MaxRequestBodySize = null);
        services.AddSingleton<IMemoryPoolFactory<byte>, LargeBlocks>();
        services.AddSingleton<ServiceMetrics>();
        services.AddSingleton<Bulkheads>();
        services.AddSingleton<Budgets>();
        services.ConfigureHttpJsonOptions(json => Wire.Configure(json.SerializerOptions));
        return services.AddSingleton<OperationRunner>();
    }

    /// <summary>Maps an operation's routes. With <paramref name="newTable"/>, its batch route takes Arrow tables too.</summary>
    public static void MapOperation<TRequest, TResponse>(
        this IEndpointRouteBuilder routes,
        Operation<TRequest, TResponse> operation,
        Func<AnswerTable<TRequest, TResponse>>? newTable = null)
        where TRequest : OperationRequest
        where TResponse : OperationResponse
    {
        RequestDelegate single = new OperationEndpoint<TRequest, TResponse>(operation, routes.ServiceProvider).HandleAsync;
        routes.MapPost(operation.Route, single).WithMetadata(single.Method).Describe(operation);
        if (!operation.Batch)
            return;

        var answers = new ItemAnswers<TRequest, TResponse>(operation, routes.ServiceProvider);
        var json = new JsonBatch<TRequest, TResponse>(answers);
        var tables = new TableBatch<TRequest, TResponse>(answers, newTable);
        RequestDelegate batch = routes.ServiceProvider.GetRequiredService<Bulkheads>().AsBatch(context =>
            MediaTypes.HasLines(context.Request) ? StreamBatch<TRequest, TResponse>.ServeAsync(context, answers)
            : MediaTypes.HasTable(context.Request) ? tables.ServeAsync(context)
            : json.ServeAsync(context));
        routes.MapPost($"{operation.Route}/batch", batch).WithMetadata(batch.Method)
            .DescribeBatch(operation, takesTables: newTable is not null);
    }
}
