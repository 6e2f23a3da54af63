using System.Diagnostics;
using System.Text;
using System.Text.Json;
using RootService.Compare.Timing;
using RootService.Workloads;

namespace RootService.Compare.Http;

/// <summary>Times one large request, from its first byte sent to the last byte of its response.</summary>
internal sealed class TimedPost(Server server, string route, string json) : IDisposable
{
    private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = false });
    private readonly byte[] body = Encoding.UTF8.GetBytes(json);
    private readonly MemoryStream reply = new();

    /// <summary>The best of all posts is kept, so the first ones, which warm the server, do no harm.</summary>
    public double BestSeconds { get; private set; } = double.PositiveInfinity;

    public static Score Run(Server server, string route, string json, Problem[] problems, Effort effort)
    {
        using var post = new TimedPost(server, route, json);
        TakeTurns(effort, post);
        return Score.Mark(post.Roots(), new AnswerKey(problems)) with { Seconds = post.BestSeconds / problems.Length };
    }

    public static void TakeTurns(Effort effort, params TimedPost[] posts)
    {
        var clock = Stopwatch.StartNew();
        for (int round = 0; round <= effort.Rounds || clock.Elapsed.TotalSeconds < effort.PostSeconds; round++)
            Array.ForEach(posts, post => post.Post());
    }

    /// <summary>The roots in the last response, for each of its results.</summary>
    public double[][] Roots()
    {
        static double[] Of(JsonElement result) => result.TryGetProperty("roots", out JsonElement roots)
            ? [.. roots.EnumerateArray().Select(root => root.GetProperty("x").GetDouble())]
            : throw new BenchmarkFailedException($"The server refused a problem: {result}");
        using var document = JsonDocument.Parse(reply.GetBuffer().AsMemory(0, (int)reply.Length));
        return document.RootElement.TryGetProperty("results", out JsonElement results)
            ? [.. results.EnumerateArray().Select(Of)]
            : [Of(document.RootElement)];
    }

    /// <summary>Both ends of each root and each zero interval in the last response.</summary>
    public double[] Ranges()
    {
        using var document = JsonDocument.Parse(reply.GetBuffer().AsMemory(0, (int)reply.Length));
        double[][] intervals = document.RootElement.GetProperty("zeroIntervals").Deserialize<double[][]>()!;
        return [.. Roots()[0].SelectMany(x => (double[])[x, x]), .. intervals.SelectMany(ends => ends)];
    }

    public void Dispose()
    {
        client.Dispose();
        reply.Dispose();
    }

    private void Post()
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, server.Url(route));
        request.Content = new ByteArrayContent(body) { Headers = { ContentType = new("application/json") } };
        reply.SetLength(0);
        long start = Stopwatch.GetTimestamp();
        using HttpResponseMessage response = client.Send(request, HttpCompletionOption.ResponseHeadersRead);
        response.EnsureSuccessStatusCode().Content.ReadAsStream().CopyTo(reply);
        BestSeconds = Math.Min(BestSeconds, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }
}
