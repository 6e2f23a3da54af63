using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.Options;
using Prometheus;
using RootService.Api.Hosting.Configuration;
using RootService.Api.Pipeline.Metrics;
using RootService.Api.Pipeline.Operations;
using RootService.Api.Pipeline.Settings;

namespace RootService.Api.Hosting;

/// <summary>Everything around the routes that an operator sees or sets. docs/guide/deploy.md is its manual.</summary>
internal static class HostingSetup
{
    /// <summary>Settings come from beside the program, so that it behaves alike in whatever folder it is started.</summary>
    public static WebApplicationBuilder CreateBuilder(string[] args)
    {
        var failure = new StartFailure();
        Settings.Refuse(CommandLine.Mistake(args));
        WebApplicationBuilder builder = WebApplication.CreateBuilder(
            new WebApplicationOptions { Args = args, ContentRootPath = AppContext.BaseDirectory });
        failure.Configuration = builder.Configuration;
        builder.ListenOnLocalhostByDefault();
        builder.DeclareServerSettings();
        builder.DeclareTelemetrySettings();
        IServiceCollection services = builder.Services;
        services.AddSingleton(failure);
        services.AddLog(builder.Configuration);
        services.AddHealth();

        services.AddCheckedSettings<Limits>(nameof(Limits));
        services.AddCheckedSettings<CapacitySettings>("Capacity").Validate<IOptions<Limits>>(
            (capacity, limits) => !(capacity.BytesInFlight < limits.Value.MaxBodyBytes),
            "Capacity:BytesInFlight is less than Limits:MaxBodyBytes, so the largest bodies could never be served.");

        services.AddAllowedOrigins();
        services.AddCheckedSettings<MonitoringSettings>("Monitoring").Validate<IConfiguration>(
            (monitoring, all) => monitoring.OpenMetricsPort is not { } port || ServerSettings.NamesPort(all, port),
            "Monitoring:OpenMetricsPort is none of the ports that the service listens on. Add it to urls or http_ports.");
        services.AddSingleton<ApiKeys>().Declare(new Setting($"{nameof(ApiKeys)}:**"));
        services.AddOptions<OpenApiOptions>("v1")
            .Configure<ApiKeys>((document, keys) => document.AddDocumentTransformer(keys));

        builder.CheckSettings(args);
        builder.AddTelemetry();
        return builder;
    }

    public static void UseHosting(this WebApplication app)
    {
        app.UseMiddleware<RequestRecord>();
        app.UseAllowedOrigins();
        app.UseProblems();
        ApiKeys keys = app.Services.GetRequiredService<ApiKeys>();
        app.Lifetime.ApplicationStarted.Register(() => StartUp.Announce(app, keys.Count));
        if (keys.Count > 0)
            app.Use(keys.GuardAsync);
        app.MapHealth();
        ServiceMetrics metrics = app.Services.GetRequiredService<ServiceMetrics>();
        metrics.WatchProcess();
        app.MapMetrics("/metrics", metrics.Registry);
    }
}
