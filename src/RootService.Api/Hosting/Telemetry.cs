using System.Globalization;
using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using RootService.Api.Hosting.Configuration;

namespace RootService.Api.Hosting;

/// <summary>OpenTelemetry export, set up by the standard OTEL_* variables. Without an endpoint none of it is loaded.</summary>
/// <remarks>
/// The SDK's <c>UseOtlpExporter</c> cannot leave a signal out, and its exporter for one signal reads only the variables
/// that all signals share. So those of one signal are read here.
/// </remarks>
internal static class Telemetry
{
    private const string Traces = "TRACES", Metrics = "METRICS";

    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        builder.TranslateForSdk();
        (IServiceCollection services, IConfiguration configuration) = (builder.Services, builder.Configuration);
        if (IsExported(configuration, Traces))
        {
            AddSdk(services).WithTracing(traces => traces
                .AddAspNetCoreInstrumentation(options => options.Filter = context => !Routes.IsProbe(context.Request.Path))
                .AddOtlpExporter(Traces, exporter => ReadOwnVariables(configuration, Traces, exporter)));
        }

        if (IsExported(configuration, Metrics))
        {
            AddSdk(services).WithMetrics(metrics => metrics
                .AddAspNetCoreInstrumentation()
                .AddMeter("System.Runtime")
                .AddOtlpExporter(Metrics, exporter => ReadOwnVariables(configuration, Metrics, exporter)));
        }
    }

    private static OpenTelemetryBuilder AddSdk(IServiceCollection services) => services
        .AddHostedService<TelemetryFlush>()
        .AddOpenTelemetry()
        .ConfigureResource(resource => resource.AddService("rootservice").AddEnvironmentVariableDetector());

    private static bool IsExported(IConfiguration configuration, string signal)
    {
        string[] endpoints = ["OTEL_EXPORTER_OTLP_ENDPOINT", $"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT"];
        string[] exporters = configuration.GetList($"OTEL_{signal}_EXPORTER");
        return endpoints.Any(name => !string.IsNullOrWhiteSpace(configuration[name]))
            && (exporters is [] || exporters.Contains("otlp", StringComparer.OrdinalIgnoreCase));
    }

    private static void ReadOwnVariables(IConfiguration configuration, string signal, OtlpExporterOptions exporter)
    {
        if (Value("ENDPOINT") is { } endpoint)
            exporter.Endpoint = new Uri(endpoint);
        if (Value("TIMEOUT") is { } timeout)
            exporter.TimeoutMilliseconds = int.Parse(timeout, CultureInfo.InvariantCulture);
        if (Value("PROTOCOL") is { } protocol)
            exporter.Protocol = protocol == "grpc" ? OtlpExportProtocol.Grpc : OtlpExportProtocol.HttpProtobuf;
        if (Value("COMPRESSION") is { } compression)
            exporter.Compression = Enum.Parse<OtlpExportCompression>(compression, ignoreCase: true);
        exporter.Headers = Value("HEADERS") ?? exporter.Headers;

        string? Value(string option) =>
            configuration[$"OTEL_EXPORTER_OTLP_{signal}_{option}"]?.Trim() is [_, ..] value ? value : null;
    }
}
