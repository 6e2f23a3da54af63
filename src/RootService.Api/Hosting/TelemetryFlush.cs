using OpenTelemetry.Metrics;
using OpenTelemetry.Trace;

namespace RootService.Api.Hosting;

/// <summary>
/// Sends the last spans and metrics side by side, once the last request has ended. Left to itself, the SDK gives a silent
/// collector five seconds for each in turn.
/// </summary>
internal sealed class TelemetryFlush(TracerProvider? traces = null, MeterProvider? metrics = null) : IHostedLifecycleService
{
    private const int Milliseconds = 2000;

    public Task StoppedAsync(CancellationToken cancellationToken) =>
        Task.WhenAll(OnOwnThread(() => traces?.Shutdown(Milliseconds)), OnOwnThread(() => metrics?.Shutdown(Milliseconds)));

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    // Both block, and the export that they wait for needs the pool.
    private static Task OnOwnThread(Action flush) =>
        Task.Factory.StartNew(flush, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
