using System.Net;
using System.Security.Authentication;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace RootService.Api.Hosting.Configuration;

/// <summary>
/// The settings of ASP.NET Core and its web server. Left alone, they skip a value that they cannot read, and take an address
/// that they cannot read for port 80 of every interface.
/// </summary>
internal static class ServerSettings
{
    private const string Endpoint = "Kestrel:Endpoints:*";

    private static readonly ValueRule Address = new("an address such as http://localhost:8080, with no path", IsAddress);
    private static readonly ValueRule Ports = ValueRule.WholeNumber(0, IPEndPoint.MaxPort).ListedWith(';', "semicolons");
    private static readonly ValueRule Switch = ValueRule.OneOf("true", "false", "1", "0");

    private static readonly Setting[] Addresses =
    [
        new(WebHostDefaults.ServerUrlsKey, Address.ListedWith(';', "semicolons")),
        new(WebHostDefaults.HttpPortsKey, Ports),
        new(WebHostDefaults.HttpsPortsKey, Ports),
        new($"{Endpoint}:Url", Address),
    ];

    public static void DeclareServerSettings(this WebApplicationBuilder builder)
    {
        builder.Services.Declare(
        [
            .. Addresses,
            new(WebHostDefaults.EnvironmentKey),
            new(WebHostDefaults.ApplicationKey, ValueRule.OneOf(typeof(ServerSettings).Assembly.GetName().Name!)),
            new(WebHostDefaults.ContentRootKey, new("the program's own folder, where its settings are", IsOwnFolder)),
            new(WebHostDefaults.PreferHostingUrlsKey, Switch),
            new(WebHostDefaults.SuppressStatusMessagesKey, Switch),
            new(WebHostDefaults.PreventHostingStartupKey, Switch),
            new(WebHostDefaults.HostingStartupAssembliesKey),
            new(WebHostDefaults.HostingStartupExcludeAssembliesKey),
            new("hostBuilder:reloadConfigOnChange", ValueRule.TrueOrFalse),
            new("forwardedHeaders_enabled", ValueRule.TrueOrFalse),

            // Some hosts set this beside https_ports, for programs that redirect to HTTPS.
            new("https_port"),
            new("allowedHosts"),
            .. Connection("Kestrel:EndpointDefaults"),
            .. Connection(Endpoint),
            .. Connection($"{Endpoint}:Sni:*"),
            .. Connection("Kestrel:EndpointDefaults:Sni:*"),
            .. Certificate("Kestrel:Certificates:Default"),
            .. Certificate("Kestrel:Certificates:Development"),
            .. Certificate($"{Endpoint}:Certificate"),
            .. Certificate($"{Endpoint}:Sni:*:Certificate"),
            .. Certificate("Kestrel:EndpointDefaults:Sni:*:Certificate"),
        ]);
        foreach ((string key, string address) in Listed(builder.Configuration))
        {
            if (IsAddress(address) && BindingAddress.Parse(address) is { IsUnixPipe: false, IsNamedPipe: false, Host: var host }
                && !IsLocalhost(host) && Uri.CheckHostName(host) == UriHostNameType.Dns)
            {
                builder.Services.WarnAtStart($"{key} names the host {host}. That is no IP address, so all interfaces listen.");
            }
        }
    }

    /// <summary>Any of the usual ways to name an address, such as <c>--urls</c>, wins over the default.</summary>
    public static void ListenOnLocalhostByDefault(this WebApplicationBuilder builder)
    {
        if (!Listed(builder.Configuration).Any() && !builder.Configuration.GetSection("Kestrel:Endpoints").Exists())
            builder.WebHost.UseUrls("http://localhost:8080");
    }

    public static bool NamesPort(IConfiguration configuration, int port) => Listed(configuration).Any(entry =>
        (int.TryParse(entry.Address, out int named) ? named : BindingAddress.Parse(entry.Address).Port) == port);

    /// <summary>The settings that say where to listen and with which certificate, for a failure of the server.</summary>
    public static string Describe(IConfiguration configuration) => string.Join(", ", [
        .. Listed(configuration).Select(entry => $"{entry.Key}={entry.Address}"),
        .. configuration.GetSection("Kestrel").AsEnumerable()
            .Where(entry => entry.Value is not null && !Addresses.Any(address => address.Matches(entry.Key)))
            .Select(entry => entry.Key).Order(),
    ]);

    private static IEnumerable<(string Key, string Address)> Listed(IConfiguration configuration) =>
        from entry in configuration.AsEnumerable()
        where Addresses.Any(setting => setting.Matches(entry.Key))
        from address in entry.Value?.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? []
        select (entry.Key, address);

    private static Setting[] Connection(string section) =>
    [
        new($"{section}:Protocols", Flags<HttpProtocols>()),
        new($"{section}:SslProtocols:*", Flags<SslProtocols>()),
        new($"{section}:ClientCertificateMode", ValueRule.OneOf(Enum.GetNames<ClientCertificateMode>())),
    ];

    private static ValueRule Flags<T>()
        where T : struct, Enum => ValueRule.OneOf(Enum.GetNames<T>()).ListedWith(',', "commas");

    private static Setting[] Certificate(string section) =>
    [
        new($"{section}:Path"), new($"{section}:KeyPath"), new($"{section}:Password"), new($"{section}:Subject"),
        new($"{section}:Store"), new($"{section}:Location"), new($"{section}:AllowInvalid", ValueRule.TrueOrFalse),
    ];

    private static bool IsOwnFolder(string path) => Path.GetRelativePath(AppContext.BaseDirectory, Path.GetFullPath(path)) == ".";

    private static bool IsLocalhost(string host) => $".{host}".EndsWith(".localhost", StringComparison.OrdinalIgnoreCase);

    private static bool IsAddress(string text)
    {
        try
        {
            BindingAddress address = BindingAddress.Parse(text);
            return address.Scheme.ToLowerInvariant() is "http" or "https" && address.PathBase == ""
                && (address.IsUnixPipe || address.IsNamedPipe || (IsHost(address.Host) && address.Port is >= 0 and <= 65_535));
        }
        catch (FormatException)
        {
            return false;
        }

        static bool IsHost(string host) => host is "*" or "+" || IPAddress.TryParse(host, out _)
            || (Uri.CheckHostName(host) == UriHostNameType.Dns && host.Any(char.IsLetter));
    }
}
