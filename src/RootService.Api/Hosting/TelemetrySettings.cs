using System.Globalization;
using System.Net.Http.Headers;
using Quickenshtein;
using RootService.Api.Hosting.Configuration;

namespace RootService.Api.Hosting;

/// <summary>
/// The OTEL_* variables, with the values that OpenTelemetry's specification allows. The SDK skips some of those, and fails on
/// others, so they are put in its terms.
/// </summary>
internal static class TelemetrySettings
{
    private const int DefaultQueueSize = 2048, DefaultBatchSize = 512;
    private const string QueueSize = "OTEL_BSP_MAX_QUEUE_SIZE", BatchSize = "OTEL_BSP_MAX_EXPORT_BATCH_SIZE";
    private const string Sampler = "OTEL_TRACES_SAMPLER";

    private static readonly string[] Exporters =
        ["OTEL_EXPORTER_OTLP", "OTEL_EXPORTER_OTLP_TRACES", "OTEL_EXPORTER_OTLP_METRICS"];
    private static readonly string[] Signals = ["OTEL_TRACES_EXPORTER", "OTEL_METRICS_EXPORTER"];
    private static readonly string[] Protocols = [.. Exporters.Select(exporter => $"{exporter}_PROTOCOL")];
    private static readonly string[] Delays = ["OTEL_BSP_SCHEDULE_DELAY", "OTEL_METRIC_EXPORT_INTERVAL"];
    private static readonly string[] Timeouts =
        [.. Exporters.Select(exporter => $"{exporter}_TIMEOUT"), "OTEL_BSP_EXPORT_TIMEOUT", "OTEL_METRIC_EXPORT_TIMEOUT"];

    private static readonly string[] RemoteSamplers = ["jaeger_remote", "parentbased_jaeger_remote", "xray"];

    private static readonly ValueRule Pairs =
        new ValueRule("name=value", pair => pair.IndexOf('=') > 0).ListedWith(',', "commas");

    private static readonly ValueRule Header = new(
        "a header's name=value", pair => pair.Split('=') is [string name, _, ..] && NameValueHeaderValue.TryParse(name, out _));

    private static readonly ValueRule Endpoint = new(
        "an http or https address",
        text => Uri.TryCreate(text, UriKind.Absolute, out Uri? uri) && uri.Scheme is "http" or "https");

    /// <summary>Vendors name exporters of their own, so only a slip in ours is refused.</summary>
    private static readonly ValueRule ExporterNames = new ValueRule(
        "otlp, none or another exporter's name",
        name => Levenshtein.GetDistance(name.ToLowerInvariant(), "otlp") is 0 or > 2).ListedWith(',', "commas");

    private static readonly ValueRule Ratio = new(
        "a number from 0 to 1",
        text => double.TryParse(text, CultureInfo.InvariantCulture, out double ratio) && ratio is >= 0 and <= 1);

    private static readonly ValueRule ExistingFile = new("the path of a file", File.Exists);

    public static void DeclareTelemetrySettings(this WebApplicationBuilder builder) => builder.Services.Declare(
    [
        new("OTEL_SDK_DISABLED", ValueRule.TrueOrFalse),
        new("OTEL_SERVICE_NAME"),
        new("OTEL_RESOURCE_ATTRIBUTES", Pairs),
        .. Signals.Select(name => new Setting(name, ExporterNames)),
        .. Protocols.Select(name => new Setting(name, ValueRule.OneOf("grpc", "http/protobuf", "http/json"))),
        .. Timeouts.Concat(Delays).Select(name => new Setting(name, ValueRule.WholeNumber(0))),
        .. Exporters.SelectMany(exporter => new Setting[]
        {
            new($"{exporter}_ENDPOINT", Endpoint),
            new($"{exporter}_HEADERS", Header.ListedWith(',', "commas") with { IsSecret = true }),
            new($"{exporter}_COMPRESSION", ValueRule.OneOf("gzip", "none")),
        }),
        new("OTEL_EXPORTER_OTLP_CERTIFICATE", ExistingFile),
        new("OTEL_EXPORTER_OTLP_CLIENT_CERTIFICATE", ExistingFile),
        new("OTEL_EXPORTER_OTLP_CLIENT_KEY", ExistingFile),
        new("OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE", ValueRule.OneOf("cumulative", "delta", "lowmemory")),
        new(
            "OTEL_EXPORTER_OTLP_METRICS_DEFAULT_HISTOGRAM_AGGREGATION",
            ValueRule.OneOf("explicit_bucket_histogram", "base2_exponential_bucket_histogram")),
        new("OTEL_METRICS_EXEMPLAR_FILTER", ValueRule.OneOf("always_on", "always_off", "trace_based")),
        new(QueueSize, ValueRule.WholeNumber(1)),
        new(BatchSize, ValueRule.WholeNumber(1)),
        new("OTEL_METRIC_EXPORT_MAX_BATCH_SIZE", ValueRule.WholeNumber(1)),
        new(Sampler, ValueRule.OneOf(
        [
            "always_on", "always_off", "traceidratio", "parentbased_always_on", "parentbased_always_off",
            "parentbased_traceidratio", .. RemoteSamplers,
        ])),
        new(
            $"{Sampler}_ARG",
            Value(builder.Configuration, Sampler) is "traceidratio" or "parentbased_traceidratio" ? Ratio : null),
        new("OTEL_*_COUNT_LIMIT", ValueRule.WholeNumber(0)),
        new("OTEL_*_LENGTH_LIMIT", ValueRule.WholeNumber(0)),

        // These are left to the SDK. Platforms set them for every program, whatever it exports.
        new("OTEL_LOGS_EXPORTER"), new("OTEL_EXPORTER_OTLP_LOGS_*"), new("OTEL_BLRP_*"), new("OTEL_LOG_LEVEL"),
        new("OTEL_PROPAGATORS"), new("OTEL_DOTNET_*"), new("OTEL_INSTRUMENTATION_*"),
    ]);

    /// <summary>Overrides each checked value that the SDK would not take as the specification means it.</summary>
    public static void TranslateForSdk(this WebApplicationBuilder builder)
    {
        ConfigurationManager configuration = builder.Configuration;
        Dictionary<string, string?> translated = [];
        foreach (string name in Protocols)
        {
            translated[name] = Value(configuration, name);
            if (translated[name] == "http/json")
            {
                translated[name] = "http/protobuf";
                builder.Services.WarnAtStart($"{name} is http/json, which is not built in. http/protobuf is sent instead.");
            }
        }

        // A timeout of 0 means none, and a delay of 0 means at once.
        foreach (string name in Timeouts.Where(name => Number(name) == 0))
            translated[name] = $"{int.MaxValue}";
        foreach (string name in Delays.Where(name => Number(name) == 0))
            translated[name] = "1";
        translated[BatchSize] = $"{Math.Min(Number(BatchSize) ?? DefaultBatchSize, Number(QueueSize) ?? DefaultQueueSize)}";

        if (RemoteSamplers.Contains(Value(configuration, Sampler)))
            builder.Services.WarnAtStart($"{Sampler} names a sampler that is not built in. The default is used instead.");
        foreach (string name in Signals)
        {
            foreach (string other in configuration.GetList(name).Except(["otlp", "none"], StringComparer.OrdinalIgnoreCase))
                builder.Services.WarnAtStart($"{name} names {other}, which is not built in. Only otlp is.");
        }

        configuration.AddInMemoryCollection(translated);

        int? Number(string name) => Value(configuration, name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;
    }

    private static string? Value(ConfigurationManager configuration, string name) =>
        configuration[name]?.Trim().ToLowerInvariant() is [_, ..] value ? value : null;
}
