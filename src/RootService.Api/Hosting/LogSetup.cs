using RootService.Api.Hosting.Configuration;
using RootService.Api.Pipeline.Metrics;
using Serilog;
using Serilog.Configuration;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting;
using Serilog.Formatting.Compact;
using Serilog.Sinks.Async;

namespace RootService.Api.Hosting;

/// <summary>The log goes to standard output: as sentences on a terminal, and as JSON anywhere else.</summary>
internal static class LogSetup
{
    public const int QueuedLines = 20_000;

    public static void AddLog(this IServiceCollection services, IConfiguration configuration)
    {
        services.DeclareLogSettings(configuration);
        services.AddSerilog((provider, log) => Configure(log, configuration, provider), preserveStaticLogger: true);
    }

    /// <summary>If the output stalls, lines are dropped and counted; a request never waits.</summary>
    public static LoggerConfiguration Queued(
        this LoggerSinkConfiguration sinks, Action<LoggerSinkConfiguration> output, ServiceMetrics metrics)
    {
        var watch = new QueueWatch(metrics);
        return sinks.Async(output + (last => last.Sink(watch)), QueuedLines, blockWhenFull: false, watch);
    }

    private static void Configure(LoggerConfiguration log, IConfiguration configuration, IServiceProvider provider)
    {
        bool terminal = !Console.IsOutputRedirected;

        // The host's own lines would come before the address of Swagger UI.
        if (terminal)
            log.MinimumLevel.Override("Microsoft.Hosting.Lifetime", LogEventLevel.Warning);
        ITextFormatter format = terminal ? new TerminalFormatter() : new CompactJsonFormatter();

        // The host logs a failure to start, with its stack trace, before it is explained.
        StartFailure failure = provider.GetRequiredService<StartFailure>();
        log.ReadChecked(configuration)
            .ReadFrom.Services(provider)
            .Filter.ByExcluding(line => line.Exception is { } exception && failure.Explanation(exception) is not null)
            .WriteTo.Queued(output => output.Console(format), provider.GetRequiredService<ServiceMetrics>());
    }

    private sealed class QueueWatch(ServiceMetrics metrics) : IAsyncLogEventSinkMonitor, ILogEventSink
    {
        private IAsyncLogEventSinkInspector? queue;

        /// <summary>Lets lines gather. The queue's thread would spin for each, which costs more than a small request.</summary>
        public void Emit(LogEvent logEvent)
        {
            if (queue is { Count: 0 })
                Thread.Sleep(5);
        }

        public void StartMonitoring(IAsyncLogEventSinkInspector inspector)
        {
            queue = inspector;
            metrics.Registry.AddBeforeCollectCallback(() => metrics.DroppedLines.IncTo(inspector.DroppedMessagesCount));
        }

        public void StopMonitoring(IAsyncLogEventSinkInspector inspector)
        {
        }
    }
}
