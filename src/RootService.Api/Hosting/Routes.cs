namespace RootService.Api.Hosting;

internal static class Routes
{
    /// <summary>What machines ask every few seconds, and nobody wants in a log or a trace.</summary>
    public static bool IsProbe(PathString path) => path.StartsWithSegments("/health") || path.StartsWithSegments("/metrics");

    /// <summary>What never needs a key. Swagger UI is among them, since that is where a key is typed in.</summary>
    public static bool IsOpen(PathString path) =>
        path.StartsWithSegments("/health") || path.StartsWithSegments("/swagger") || path.StartsWithSegments("/openapi")
        || path.StartsWithSegments("/manual") || path == "/";
}
