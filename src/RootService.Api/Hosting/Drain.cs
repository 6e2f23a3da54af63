using System.ComponentModel.DataAnnotations;
using System.Runtime.InteropServices;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Options;

namespace RootService.Api.Hosting;

internal sealed class ShutdownSettings
{
    /// <summary>How long after SIGTERM new requests are still taken, while readiness fails.</summary>
    [Range(0.0, 3600.0)]
    public double DrainSeconds { get; set; } = 2;

    /// <summary>How long requests in flight may then take to finish.</summary>
    [Range(0.0, 3600.0)]
    public double GraceSeconds { get; set; } = 30;
}

/// <summary>
/// Keeps the port open for a moment after SIGTERM, with readiness failing, so that a load balancer can look away first.
/// Ctrl+C skips the wait.
/// </summary>
internal sealed class Drain(IOptions<ShutdownSettings> settings) : IHostedLifecycleService, IHealthCheck, IDisposable
{
    private PosixSignalRegistration? signal;
    private volatile bool started;

    public bool Started => started;

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
        Task.FromResult(started ? HealthCheckResult.Unhealthy("The service is shutting down.") : HealthCheckResult.Healthy());

    public Task StartAsync(CancellationToken cancellationToken)
    {
        // The latest registration hears a signal first, so this runs before the host begins to stop.
        signal = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => started = true);
        return Task.CompletedTask;
    }

    public Task StoppingAsync(CancellationToken cancellationToken) =>
        started ? Task.Delay(TimeSpan.FromSeconds(settings.Value.DrainSeconds), CancellationToken.None) : Task.CompletedTask;

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose() => signal?.Dispose();
}
