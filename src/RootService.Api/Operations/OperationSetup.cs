using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.Options;
using RootService.Api.Batches;
using RootService.Api.Bodies;
using RootService.Api.Hosting;
using RootService.Api.Json;
using RootService.Api.OpenApi;

namespace RootService.Api.Operations;

internal static class OperationSetup
{
    /// <summary>Any of the usual ways to name an address, such as <c>--urls</c>, wins over the default.</summary>
    public static void ListenOnLocalhostByDefault(this WebApplicationBuilder builder)
    {
        string[] keys = [WebHostDefaults.ServerUrlsKey, WebHostDefaults.HttpPortsKey, WebHostDefaults.HttpsPortsKey];
        bool named = keys.Any(key => !string.IsNullOrEmpty(builder.Configuration[key]));
        if (!named && !builder.Configuration.GetSection("Kestrel:Endpoints").Exists())
            builder.WebHost.UseUrls("http://localhost:8080");
    }

    public static IServiceCollection AddOperations(this IServiceCollection services)
    {
        // Otherwise a compressed body that breaks off reads as a complete, shorter one.
        AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);
        services.AddRequestDecompression();
        services.AddSingleton<IMemoryPoolFactory<byte>, LargeBlocks>();
        services.AddCheckedSettings<Limits>(nameof(Limits));
        services.ConfigureHttpJsonOptions(json => Wire.Configure(json.SerializerOptions));
        return services.AddSingleton<OperationRunner>();
    }

    public static void MapOperation<TRequest, TResponse>(
        this IEndpointRouteBuilder routes, Operation<TRequest, TResponse> operation)
        where TRequest : OperationRequest
        where TResponse : OperationResponse
    {
        RequestDelegate single = new OperationEndpoint<TRequest, TResponse>(operation, routes.ServiceProvider).HandleAsync;
        routes.MapPost(operation.Route, single).WithMetadata(single.Method).Describe(operation);
        if (!operation.Batch)
            return;

        Limits limits = routes.ServiceProvider.GetRequiredService<IOptions<Limits>>().Value;
        ByteBudget budget = routes.ServiceProvider.GetRequiredService<ByteBudget>();
        AnswerItems answer = new ItemAnswers<TRequest, TResponse>(operation, routes.ServiceProvider).WriteAsync;
        WorkLanes lanes = routes.ServiceProvider.GetRequiredService<WorkLanes>();
        RequestDelegate batch = lanes.AsBatch(context => StreamBatch.IsAskedFor(context.Request)
            ? StreamBatch.ServeAsync(context, limits, budget, answer)
            : JsonBatch.ServeAsync(context, limits, budget, answer));
        routes.MapPost($"{operation.Route}/batch", batch).WithMetadata(batch.Method).DescribeBatch(operation);
    }
}
