using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using RootService.Api.Hosting.Configuration;
using RootService.Api.Pipeline.Settings;

namespace RootService.IntegrationTests.Hosting;

/// <summary>Settings that stop the start. tests/operations/test_start.py has those that need a real process.</summary>
public sealed class SettingsTests
{
    private static readonly Lazy<SettingNames> Names = new(() =>
    {
        using var service = new Service();
        return new SettingNames([.. service.Services.GetServices<Setting>()]);
    });

    [Theory]
    [InlineData("Limits:MaxDegree", "many", "expected a whole number from 1 to")]
    [InlineData("Limits:MaxDegree", "2.5", "expected a whole number")]
    [InlineData("Limits:MaxDegree", "", "is empty")]
    [InlineData("Limits:MaxBodyBytes", "99999999999999999999", "expected a whole number")]
    [InlineData("Limits:TimeLimitSeconds", "NaN", "expected a number from 0.001 to 86400")]
    [InlineData("Limits:TimeLimitSeconds", "1,5", "expected a number")]
    [InlineData("Limits:MaxDegre", "5", "Did you mean Limits:MaxDegree?")]
    [InlineData("Limit:MaxDegree", "5", "Did you mean Limits:MaxDegree?")]
    [InlineData("Capacity:MaxDegree", "5", "Did you mean Limits:MaxDegree?")]
    [InlineData("MaxDegree", "5", "Did you mean Limits:MaxDegree?")]
    [InlineData("Limits:MaxDegree:0", "5", "is no setting")]
    [InlineData("Limits", "5", "is no setting")]
    [InlineData("Capacity:BytesInFlight", "2048", "Limits:MaxBodyBytes")]
    [InlineData("Shutdown:DrainSeconds", "-1", "from 0 to 3600")]
    [InlineData("Monitoring:OpenMetricsPort", "9090", "none of the ports")]
    [InlineData("ApiKey", "sesame", "Did you mean ApiKeys?")]
    [InlineData("Cors:Origin", "*", "Did you mean Cors:Origins?")]
    [InlineData("Cors:Origins", "*, https://cad.example/", "no path")]
    [InlineData("Cors:Origins:0", "https://cad.example:443", "no default port")]
    [InlineData("url", "http://localhost:8080", "Did you mean urls?")]
    [InlineData("urls", "localhost:8080", "expected an address")]
    [InlineData("urls", "ftp://localhost:8080", "expected an address")]
    [InlineData("urls", "http://localhost:808O", "expected an address")]
    [InlineData("urls", "http://localhost:80800", "expected an address")]
    [InlineData("urls", "http://127.0.0.300:8080", "expected an address")]
    [InlineData("urls", "http://localhost:8080/roots", "no path")]
    [InlineData("urls", "http://localhost:8080,http://localhost:8081", "semicolons")]
    [InlineData("http_ports", "8080,9090", "semicolons")]
    [InlineData("contentRoot", "/elsewhere", "the program's own folder")]
    [InlineData("Kestrel:Endpoints:Main:Uri", "http://localhost:8080", "Did you mean Kestrel:Endpoints:Main:Url?")]
    [InlineData("Kestrel:EndpointDefaults:Protocols", "Http4", "expected one of")]
    [InlineData("Kestrel:Limits:MaxRequestBodySize", "1000", "use the sections Limits and Capacity")]
    [InlineData("Logging:LogLevel:Default", "Warning", "use Serilog:MinimumLevel")]
    [InlineData("Serilog:MinimumLevel:Default", "Trace", "expected one of Verbose, Debug")]
    [InlineData("Serilog:MinimumLevel:Override:System", "7", "expected one of Verbose, Debug")]
    [InlineData("Serilog:MinimumLevel:Defualt", "Debug", "Did you mean Serilog:MinimumLevel:Default?")]
    public void A_mistake_stops_the_start_and_is_named(string key, string value, string advice)
    {
        string refusal = Refusal((key, value));

        Assert.StartsWith(key, refusal);
        Assert.Contains(advice, refusal);
    }

    [Fact]
    public void Every_limit_and_capacity_is_checked_and_all_mistakes_are_named_at_once()
    {
        string[] keys = [.. Keys(typeof(Limits), "Limits"), .. Keys(typeof(CapacitySettings), "Capacity")];

        string refusal = Refusal([.. keys.Select(key => (key, "-1"))]);

        Assert.All(keys, key => Assert.Contains($"{key} is -1; expected", refusal));

        static IEnumerable<string> Keys(Type type, string section) =>
            type.GetProperties().Where(property => property.CanWrite).Select(property => $"{section}:{property.Name}");
    }

    [Theory]
    [InlineData("Limits__MaxDegre", "Limits__MaxDegree")]
    [InlineData("LIMIT__MAXDEGREE", "Limits__MaxDegree")]
    [InlineData("Limits_MaxDegree", "Limits__MaxDegree")]
    [InlineData("LIMITS_MAX_DEGREE", "Limits__MaxDegree")]
    [InlineData("DOTNET_Capacity__LongSolve", "DOTNET_Capacity__LongSolves")]
    [InlineData("ApiKey", "ApiKeys")]
    [InlineData("APIKEY__0", "ApiKeys__0")]
    [InlineData("API_KEYS", "ApiKeys")]
    [InlineData("Serilg__MinimumLevel__Override__System", "Serilog__MinimumLevel__Override__System")]
    [InlineData("ASPNETCORE_URL", "ASPNETCORE_urls")]
    [InlineData("ASPNETCORE_HTTP_PORT", "ASPNETCORE_http_ports")]
    [InlineData("OTEL_EXPORTER_OLTP_ENDPOINT", "OTEL_EXPORTER_OTLP_ENDPOINT")]
    public void A_misspelt_variable_is_refused(string variable, string meant) =>
        Assert.Equal($"The variable {variable} is no setting. Did you mean {meant}?", Names.Value.MistakeInEnvironment(variable));

    [Fact]
    public void The_variables_of_platforms_and_other_programs_are_left_alone()
    {
        string[] services =
            ["KUBERNETES", "ROOTSERVICE", "LIMITS", "CAPACITY", "MONITORING", "CORS", "OTEL", "OTEL_COLLECTOR", "API"];
        string[] links = ["SERVICE_HOST", "SERVICE_PORT", "SERVICE_PORT_HTTP", "PORT", "PORT_80_TCP", "PORT_80_TCP_ADDR"];
        string[] variables =
        [
            .. services.SelectMany(service => links.Select(link => $"{service}_{link}")),
            "PATH", "PORT", "URL", "HOSTNAME", "HTTP_PORT", "HTTP_PROXY", "https_proxy", "API_KEY", "MONITORING", "_",
            "ASPNETCORE_VERSION", "ASPNETCORE_PORT", "ASPNETCORE_HTTPS_PORT", "ASPNETCORE_FORWARDEDHEADERS_ENABLED", "APP_UID",
            "DOTNET_", "DOTNET_RUNNING_IN_CONTAINER", "DOTNET_GCHeapHardLimit", "Logging__Console__FormatterName", "Core__Mode",
            "ConnectionStrings__Main", "OTEL_RESOURCE_ATTRIBUTES_POD_NAME", "OTEL_BLRP_SCHEDULE_DELAY", "OTEL_JAVAAGENT_ENABLED",
        ];

        Assert.All(variables, variable => Assert.Null(Names.Value.MistakeInEnvironment(variable)));
    }

    [Theory]
    [InlineData("--urls http://localhost:1 --a=b /c d e=f --g -1 --h=", null)]
    [InlineData("--a=b serve", "The argument serve is no setting")]
    [InlineData("-p 8080", "The argument -p is no setting")]
    [InlineData("-p=8080", "The argument -p is no setting")]
    [InlineData("--help", "The argument --help has no value")]
    [InlineData("--ApiKeys --urls=http://localhost:1", "The argument --ApiKeys has no value")]
    [InlineData("--ApiKeys first second", "The argument after the value of --ApiKeys is no setting")]
    public void No_argument_is_skipped(string line, string? refusal) =>
        Assert.Equal(refusal, CommandLine.Mistake(line.Split(' '))?.Split(';')[0]);

    [Fact]
    public void Unusual_settings_that_have_an_effect_are_taken()
    {
        using var service = new Service(
            ("urls", "http://[::1]:0; http://*:8080/;https://+:8443;http://unix:/run/roots.sock;http://roots.example:81"),
            ("Monitoring:OpenMetricsPort", "81"),
            ("Capacity:BytesInFlight", ""),
            ("limits:maxdegree", " 64 "),
            ("AllowedHosts", "*"),
            ("Kestrel:EndpointDefaults:Protocols", "http1, http2"),
            ("Serilog:LevelSwitches:$quiet", "Error"),
            ("Serilog:MinimumLevel:Override:RootService", "$quiet"),
            ("Serilog:Enrich:0", "FromLogContext"),
            ("Serilog:Properties:Site", "harbour"));

        Assert.Equal(64, service.Services.GetRequiredService<IOptions<Limits>>().Value.MaxDegree);
        Assert.Contains("host roots.example.", Assert.Single(service.Services.GetServices<SettingWarning>()).Text);
    }

    private static string Refusal(params (string Key, string Value)[] settings)
    {
        using var service = new Service(settings);
        return Assert.Throws<OptionsValidationException>(service.CreateClient).Message;
    }
}
