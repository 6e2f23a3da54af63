using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.Options;
using Microsoft.OpenApi;
using RootService.Api.Hosting.Configuration;
using RootService.Api.Pipeline.Operations;
using RootService.Api.Pipeline.Problems;

namespace RootService.Api.Hosting;

/// <summary>The keys in the setting <c>ApiKeys</c>. Without any, the service is open.</summary>
internal sealed class ApiKeys(IConfiguration configuration, IOptions<MonitoringSettings> monitoring) : IOpenApiDocumentTransformer
{
    private const string Header = "X-Api-Key";
    private const string Bearer = "Bearer ";
    private const string Scheme = "apiKey";

    // Digests are all of one length, so comparing them does not give away even a key's length.
    private readonly byte[][] digests = [.. configuration.GetList(nameof(ApiKeys)).Select(Digest)];

    public int Count => digests.Length;

    public Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        if (Routes.IsOpen(context.Request.Path) || IsOpenScrape(context) || Knows(Offered(context.Request.Headers)))
            return next(context);
        context.Response.Headers.WWWAuthenticate = "Bearer";
        return context.RefuseAsync(new RefusalException(
            ProblemKind.Unauthorized, null, $"Expected a valid key in the header {Header}, or as Authorization: Bearer."));
    }

    /// <summary>Makes Swagger UI show its Authorize button.</summary>
    public Task TransformAsync(
        OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellationToken)
    {
        if (Count > 0)
        {
            document.AddComponent<IOpenApiSecurityScheme>(
                Scheme,
                new OpenApiSecurityScheme { Type = SecuritySchemeType.ApiKey, In = ParameterLocation.Header, Name = Header });
            document.Security = [new() { [new OpenApiSecuritySchemeReference(Scheme, document)] = [] }];
        }

        return Task.CompletedTask;
    }

    private static string Offered(IHeaderDictionary headers) =>
        headers[Header] is { Count: > 0 } key ? key.ToString()
        : headers.Authorization is [{ } value] && value.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase)
            ? value[Bearer.Length..]
        : "";

    private static byte[] Digest(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    /// <summary>The port is the socket's own, which no header can change.</summary>
    private bool IsOpenScrape(HttpContext context) =>
        context.Connection.LocalPort == monitoring.Value.OpenMetricsPort && context.Request.Path == "/metrics";

    private bool Knows(string key)
    {
        byte[] offered = Digest(key);
        bool known = false;
        foreach (byte[] digest in digests)
            known |= CryptographicOperations.FixedTimeEquals(digest, offered);
        return known;
    }
}
