using System.Text.Json;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.Options;
using RootService.Api.Pipeline.Bodies;
using RootService.Api.Pipeline.Json;
using RootService.Api.Pipeline.Problems;
using RootService.Api.Pipeline.Settings;

namespace RootService.Api.Pipeline.Operations;

/// <summary>Turns whatever ends a request early into <c>application/problem+json</c>.</summary>
internal static partial class ProblemResponses
{
    public const string MediaType = "application/problem+json";

    /// <summary>Later middleware and endpoints refuse by throwing a <see cref="RefusalException"/>.</summary>
    public static void UseProblems(this IApplicationBuilder app) => app.Use(next => context => GuardAsync(context, next));

    /// <summary>Sends the refusal, and leaves its <see cref="ProblemKind"/> among the features for logs and metrics.</summary>
    public static Task RefuseAsync(this HttpContext context, RefusalException refusal)
    {
        byte[] body = JsonSerializer.SerializeToUtf8Bytes(refusal.ToProblem(), Wire.TypeInfo<Problem>());
        context.Features.Set(refusal.Kind);
        HttpResponse response = context.Response;
        response.StatusCode = refusal.Kind.Status;
        response.ContentType = MediaType;
        response.ContentLength = body.Length;
        if (refusal.Kind == ProblemKind.Overloaded && response.Headers.RetryAfter.Count == 0)
            response.Headers.RetryAfter = "1";
        return response.Body.WriteAsync(body).AsTask();
    }

    /// <summary>
    /// What to tell the client. A fault of the service is logged, and the client learns nothing of its insides.
    /// </summary>
    public static RefusalException Explain(Exception exception, IServiceProvider services)
    {
        if (RefusalException.From(exception) is { } refusal)
            return refusal;
        LogFault(services.GetRequiredService<ILogger<Problem>>(), exception);
        return new(ProblemKind.InternalError, null, "The fault is in the service, and its log has the details.");
    }

    /// <summary>Kestrel may fail a read a moment before it signals <see cref="HttpContext.RequestAborted"/>.</summary>
    public static bool MeansClientLeft(this Exception exception, CancellationToken aborted) =>
        exception is ConnectionResetException or ConnectionAbortedException
        || (exception is OperationCanceledException or IOException && aborted.IsCancellationRequested);

    private static async Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            if (!context.Response.HasStarted && Unrouted(context) is { } refusal)
                await context.RefuseAsync(refusal);
        }
        catch (Exception exception) when (exception.MeansClientLeft(context.RequestAborted))
        {
            if (!context.Response.HasStarted)
                context.Response.StatusCode = StatusCodes.Status499ClientClosedRequest;
            context.Abort();
        }
        catch (Exception exception) when (!context.Response.HasStarted)
        {
            await context.RefuseAsync(Explain(exception, context.RequestServices));
        }

        if (context.Response is { HasStarted: true, StatusCode: >= 400 and not StatusCodes.Status408RequestTimeout })
        {
            Limits limits = context.RequestServices.GetRequiredService<IOptions<Limits>>().Value;
            await RequestBody.DiscardAsync(context.Request, limits).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static RefusalException? Unrouted(HttpContext context) => context.Response.StatusCode switch
    {
        StatusCodes.Status404NotFound => new(ProblemKind.NotFound, null, "The routes are listed at /swagger."),
        StatusCodes.Status405MethodNotAllowed => new(
            ProblemKind.MethodNotAllowed, null, $"Found {context.Request.Method}; expected {context.Response.Headers.Allow}."),
        _ => null,
    };

    [LoggerMessage(LogLevel.Error, "A request failed")]
    private static partial void LogFault(ILogger logger, Exception exception);
}
