using System.Diagnostics;
using System.Text.RegularExpressions;
using RootService.Compare.Timing;

namespace RootService.Compare.Http;

/// <summary>The Release build of the service, with its default settings, on a loopback port of its own.</summary>
internal sealed partial class Server : IDisposable
{
    private const string Folder = "src/RootService.Api/bin/Release/net11.0";

    private static readonly TimeSpan StartLimit = TimeSpan.FromSeconds(30);

    private readonly string log = Path.GetTempFileName();
    private readonly Process process;

    /// <param name="cores">How many cores it may use; null for all.</param>
    /// <param name="root">The tree that it was built in.</param>
    public Server(int? cores = null, string root = ".")
    {
        string[] pinning = cores is { } count ? ["taskset", "--cpu-list", $"0-{count - 1}"] : [];
        string[] command = [.. pinning, "dotnet", "RootService.Api.dll", "--urls", "http://127.0.0.1:0"];
        // The log goes to a file: a pipe would make this process do work during the measurement.
        var start = new ProcessStartInfo("sh", ["-c", "exec \"$@\" >\"$0\"", log, .. command]);
        start.WorkingDirectory = Path.Combine(root, Folder);
        start.Environment[Host.PromptJit.Name] = Host.PromptJit.Value;
        process = Tools.Start(start);
        try
        {
            Address = AwaitAddress();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Uri Address { get; }

    /// <summary>The most resident memory that the process has held.</summary>
    public long PeakBytes
    {
        get
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
    }

    public string Url(string route) => new Uri(Address, route).ToString();

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        File.Delete(log);
    }

    /// <summary>The address is read from the server's own log, so load never goes to another program's port.</summary>
    private Uri AwaitAddress()
    {
        for (var waited = Stopwatch.StartNew(); waited.Elapsed < StartLimit && !process.HasExited; Thread.Sleep(20))
        {
            if (ListeningAddress().Match(File.ReadAllText(log)) is { Success: true } match)
                return new Uri(match.Value);
        }
        throw new BenchmarkFailedException($"The server did not start. Its log:\n{File.ReadAllText(log)}");
    }

    [GeneratedRegex(@"http://127\.0\.0\.1:[1-9]\d*(?=\D)")]
    private static partial Regex ListeningAddress();
}
