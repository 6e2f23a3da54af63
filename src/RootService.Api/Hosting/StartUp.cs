using Microsoft.Extensions.Options;
using RootService.Api.Hosting.Configuration;

namespace RootService.Api.Hosting;

/// <summary>Says where the service is, once it listens.</summary>
internal static partial class StartUp
{
    public static void Announce(WebApplication app, int keyCount)
    {
        app.Services.GetRequiredService<StartFailure>().Started();
        Uri[] addresses = [.. app.Urls.Select(BindingAddress.Parse).Where(IsTcp).Select(FromThisMachine)];
        foreach (string page in addresses.Select(address => $"{address}swagger"))
            LogSwagger(app.Logger, page);
        LogListening(app.Logger, app.Urls);
        LogKeyCount(app.Logger, keyCount);
        foreach (SettingWarning warning in app.Services.GetServices<SettingWarning>())
            LogSetting(app.Logger, warning.Text);

        string? file = app.Services.GetRequiredService<IOptions<MonitoringSettings>>().Value.AddressFile;
        if (!string.IsNullOrEmpty(file) && addresses.FirstOrDefault(address => address.Scheme == Uri.UriSchemeHttp) is { } plain)
            WriteAddress(app.Logger, file, plain);
    }

    private static bool IsTcp(BindingAddress address) => !address.IsUnixPipe && !address.IsNamedPipe;

    private static Uri FromThisMachine(BindingAddress address)
    {
        string host = address.Host is "[::]" or "0.0.0.0" ? "localhost" : address.Host;
        return new UriBuilder(address.Scheme, host, address.Port).Uri;
    }

    private static void WriteAddress(ILogger logger, string file, Uri address)
    {
        try
        {
            File.WriteAllText(file, $"{address.IdnHost} {address.Port}\n");
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            LogNotWritten(logger, exception.Message);
        }
    }

    [LoggerMessage(LogLevel.Information, "Swagger UI is at {Address}")]
    private static partial void LogSwagger(ILogger logger, string address);

    [LoggerMessage(LogLevel.Information, "Listening on {Addresses}")]
    private static partial void LogListening(ILogger logger, ICollection<string> addresses);

    [LoggerMessage(LogLevel.Information, "API keys set: {Count}. With none, anyone who reaches the port may call")]
    private static partial void LogKeyCount(ILogger logger, int count);

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private static partial void LogSetting(ILogger logger, string warning);

    [LoggerMessage(LogLevel.Warning, "Monitoring:AddressFile was not written. {Reason}")]
    private static partial void LogNotWritten(ILogger logger, string reason);
}
