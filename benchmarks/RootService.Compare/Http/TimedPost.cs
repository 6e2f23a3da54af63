using System.Diagnostics;
using System.Text;
using System.Text.Json;
using RootService.Compare.Timing;
using RootService.Workloads;

namespace RootService.Compare.Http;

/// <summary>Times one large request, from its first byte sent to the last byte of its response.</summary>
internal static class TimedPost
{
    public static Score Run(Server server, string route, string json, Problem[] problems, Effort effort)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        byte[] body = Encoding.UTF8.GetBytes(json);
        using var reply = new MemoryStream();
        double Post()
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, server.Url(route));
            request.Content = new ByteArrayContent(body) { Headers = { ContentType = new("application/json") } };
            reply.SetLength(0);
            long start = Stopwatch.GetTimestamp();
            using HttpResponseMessage response = client.Send(request, HttpCompletionOption.ResponseHeadersRead);
            response.EnsureSuccessStatusCode().Content.ReadAsStream().CopyTo(reply);
            return Stopwatch.GetElapsedTime(start).TotalSeconds;
        }

        // The best of all is kept, so the first posts, which warm the server, do no harm.
        List<double> times = [];
        while (times.Count <= effort.Rounds || times.Sum() < effort.PostSeconds)
            times.Add(Post());

        double[][] answers = ReadRoots(reply.GetBuffer().AsMemory(0, (int)reply.Length));
        return Score.Mark(answers, new AnswerKey(problems)) with { Seconds = times.Min() / problems.Length };
    }

    private static double[][] ReadRoots(ReadOnlyMemory<byte> json)
    {
        static double[] Roots(JsonElement result) => result.TryGetProperty("roots", out JsonElement roots)
            ? [.. roots.EnumerateArray().Select(root => root.GetProperty("x").GetDouble())]
            : throw new BenchmarkFailedException($"The server refused a problem: {result}");
        using var document = JsonDocument.Parse(json);
        return document.RootElement.TryGetProperty("results", out JsonElement results)
            ? [.. results.EnumerateArray().Select(Roots)]
            : [Roots(document.RootElement)];
    }
}
