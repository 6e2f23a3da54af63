using System.Diagnostics;
using System.Reflection;
using Microsoft.Extensions.Options;

namespace RootService.Api.Hosting.Configuration;

/// <summary>
/// A wrong setting or a taken port is the operator's to mend, and gets a sentence in place of a crash. Some mistakes show only
/// when a library uses the setting, so the library that failed tells which settings to name.
/// </summary>
internal sealed class StartFailure
{
    private volatile bool started;

    public StartFailure() => AppDomain.CurrentDomain.UnhandledException += Explain;

    /// <summary>Null until the files have been read.</summary>
    public IConfiguration? Configuration { get; set; }

    public void Started()
    {
        started = true;
        AppDomain.CurrentDomain.UnhandledException -= Explain;
    }

    /// <summary>Null for a fault of the program's own, which keeps its stack trace.</summary>
    public string? Explanation(Exception failure) => failure switch
    {
        _ when started => null,
        OptionsValidationException refusal => string.Join(' ', refusal.Failures),
        _ when Suspects(failure) is { } settings => $"Check {settings}: {string.Join(' ', Reasons(failure).Distinct())}",
        AggregateException { InnerException: { } first } => Explanation(first),
        _ => null,
    };

    private static IEnumerable<string> Reasons(Exception? failure)
    {
        for (; failure is not null; failure = failure.InnerException)
        {
            if (failure is not TargetInvocationException)
                yield return $"{failure.Message.TrimEnd('.')}.";
        }
    }

    private string? Suspects(Exception failure) => new StackTrace(failure).GetFrames()
        .Select(frame => SettingsOf(frame.GetMethod()?.DeclaringType?.Namespace ?? ""))
        .LastOrDefault(settings => settings is not null);

    private string? SettingsOf(string library) => library.Split('.') switch
    {
        ["Microsoft", "AspNetCore", "Server", "Kestrel", ..] when Configuration is not null =>
            ServerSettings.Describe(Configuration),
        ["Microsoft", "Extensions", "Configuration", ..] => "the settings",
        ["Serilog", "Settings", ..] => "the section Serilog",
        ["OpenTelemetry", ..] => "the OTEL_* variables",
        _ => null,
    };

    private void Explain(object sender, UnhandledExceptionEventArgs failure)
    {
        if (failure.ExceptionObject is Exception exception && Explanation(exception) is { } explanation)
        {
            Console.Error.WriteLine($"RootService cannot start. {explanation.ReplaceLineEndings(" ")}");
            Environment.Exit(1);
        }
    }
}
