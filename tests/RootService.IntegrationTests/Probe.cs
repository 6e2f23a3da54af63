using System.Net.Sockets;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Mvc.Testing;
using Microsoft.Extensions.DependencyInjection;
using RootService.Api.Features.Roots;
using RootService.Api.Pipeline;
using RootService.Api.Pipeline.Operations;
using RootService.Domain;

namespace RootService.IntegrationTests;

/// <summary>
/// The service on real Kestrel, with one more operation whose work a test controls. Its answer holds the request's
/// <c>level</c> as the only jump.
/// </summary>
internal sealed class Probe : IStartupFilter, IDisposable
{
    public const string Route = "/probe/work";
    public const string BatchRoute = "/probe/work/batch";

    private readonly Service service;
    private readonly WebApplicationFactory<Program> factory;
    private int calls;

    public Probe(params (string Key, string Value)[] settings)
    {
        service = new Service(settings);
        factory = service.WithWebHostBuilder(host => host
            .ConfigureServices(services => services.AddSingleton<IStartupFilter>(this))

            // Small socket buffers fill after a few lines, where the system's own would take megabytes.
            .UseSockets(sockets => sockets.CreateBoundListenSocket = endpoint =>
            {
                Socket socket = SmallSocket();
                socket.Bind(endpoint);
                return socket;
            }));
        factory.UseKestrel(kestrel => kestrel.Listen(System.Net.IPAddress.Loopback, 0));
        factory.StartServer();
        Client = factory.CreateClient();
        Client.Timeout = Patience;
    }

    /// <summary>How long a test waits for what must happen, before it calls that a hang.</summary>
    public static TimeSpan Patience => TimeSpan.FromSeconds(60);

    public HttpClient Client { get; }

    public int Calls => Volatile.Read(ref calls);

    public Action<RootsRequest, CancellationToken> Work { get; set; } = (_, _) => { };

    /// <summary>The memory that the work expects to need.</summary>
    public Func<RootsRequest, double> Needs { get; set; } = _ => 0;

    public Func<RootsRequest, CancellationToken, IReadOnlyList<double>> Jumps { get; set; } = (request, _) => [request.Level];

    public static RootsResponse Answer(IReadOnlyList<double> jumps) => RootsResponse.From(new RootResult
    {
        Roots = [],
        ZeroIntervals = [],
        Jumps = jumps,
        Diagnostics = new() { Solver = Solver.Auto, Certified = false, Domain = new(0, 1), SignChanges = 0, Disconnections = [] },
    });

    /// <summary>
    /// Opens a stream by hand. HTTP/1.0 leaves the response without chunk headers; it ends when the socket closes.
    /// </summary>
    public async Task<NetworkStream> OpenAsync(string route, long length, string mediaType = "application/x-ndjson")
    {
        Socket socket = SmallSocket();
        await socket.ConnectAsync(System.Net.IPAddress.Loopback, Client.BaseAddress!.Port);
        var stream = new NetworkStream(socket, ownsSocket: true);
        await stream.WriteAsync(
            Encoding.ASCII.GetBytes($"POST {route} HTTP/1.0\r\nContent-Type: {mediaType}\r\nContent-Length: {length}\r\n\r\n"));
        return stream;
    }

    /// <summary>Sends a whole request by hand, and leaves its answer unread.</summary>
    public async Task<NetworkStream> SendAsync(string route, string json)
    {
        NetworkStream stream = await OpenAsync(route, json.Length, "application/json");
        await stream.WriteAsync(Encoding.ASCII.GetBytes(json)).AsTask().WaitAsync(Patience);
        return stream;
    }

    public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) => app =>
    {
        app.Map("/probe", branch =>
        {
            branch.UseProblems();
            branch.UseRouting();
            branch.UseEndpoints(routes => routes.MapOperation(Operation()));
        });
        next(app);
    };

    public void Dispose()
    {
        factory.Dispose();
        service.Dispose();
    }

    private static Socket SmallSocket() => new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp)
    {
        SendBufferSize = 128 << 10,
        ReceiveBufferSize = 128 << 10,
    };

    private Operation<RootsRequest, RootsResponse> Operation() => new()
    {
        Route = "/work",
        Name = "probe",
        Tag = "",
        Summary = "",
        Description = "",
        Examples = [],
        Batch = true,
        Answer = (request, context) =>
        {
            context.Memory.Expect(Needs(request));
            Interlocked.Increment(ref calls);
            Work(request, context.Cancellation);
            return Answer(Jumps(request, context.Cancellation));
        },
    };
}
