using System.Text.RegularExpressions;

namespace RootService.Compare.Http;

/// <summary>Request rates, measured by wrk.</summary>
internal static partial class Wrk
{
    public const int Connections = 32;

    /// <param name="url">Where to send the requests.</param>
    /// <param name="seconds">For how long.</param>
    /// <param name="json">The body to post, or null for a GET.</param>
    public static double RequestsPerSecond(string url, int seconds, string? json = null)
    {
        string[] post = json is null ? [] : ["--script", "benchmarks/peers/post.lua"];
        string[] body = json is null ? [] : ["--", json];
        string output = Tools.Run(
            ["wrk", "--threads", "1", "--connections", $"{Connections}", "--duration", $"{seconds}s", .. post, url, .. body]);
        return Rate().Match(output) is { Success: true } rate && !Failures().IsMatch(output)
            ? double.Parse(rate.Groups[1].Value)
            : throw new BenchmarkFailedException($"Not every request succeeded:\n{output}");
    }

    [GeneratedRegex(@"Requests/sec:\s+([\d.]+)")]
    private static partial Regex Rate();

    [GeneratedRegex("Non-2xx|Socket errors")]
    private static partial Regex Failures();
}
