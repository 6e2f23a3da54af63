using RootService.Api.Hosting.Configuration;

namespace RootService.Api.Hosting;

/// <summary>CORS, for the origins in the setting <c>Cors:Origins</c> only.</summary>
internal static class AllowedOrigins
{
    private const string Key = "Cors:Origins";

    public static void AddAllowedOrigins(this IServiceCollection services) => services.AddCors().Declare(new Setting(
        $"{Key}:**",
        new ValueRule("* or an origin with no path and no default port, such as https://example.com", IsOrigin)
            .ListedWith(',', "commas")));

    public static void UseAllowedOrigins(this WebApplication app)
    {
        if (app.Configuration.GetList(Key) is [_, ..] origins)
        {
            app.UseCors(policy => policy.WithOrigins(origins).AllowAnyHeader().WithMethods("GET", "POST")
                .WithExposedHeaders(RequestRecord.TraceHeader, "Retry-After", "Server-Timing"));
        }
    }

    /// <summary>An origin is compared as text, so it must be written as a browser sends it.</summary>
    private static bool IsOrigin(string text) => text == "*"
        || (Uri.TryCreate(text, UriKind.Absolute, out Uri? uri) && uri.Host != ""
            && text.Equals($"{uri.Scheme}://{uri.Authority}", StringComparison.OrdinalIgnoreCase));
}
