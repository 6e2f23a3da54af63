using System.Collections;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using RootService.IntegrationTests.Tables;

namespace RootService.IntegrationTests.Hosting;

/// <summary>Time, from a request's first byte to its answer's last: nothing stalls for ever, and what is said arrives.</summary>
public sealed class ProgressTests
{
    private const string Periodic = """{"degree":256,"periodic":true,"points":[[0,0],[1,0],[0,1]]}""";

    private static readonly double[] LongAnswer = [.. Enumerable.Repeat(Math.PI, 200_000)];

    [Theory]
    [InlineData(Probe.Route, "application/json", false)]
    [InlineData(Probe.Route, "application/json", true)]
    [InlineData(Probe.BatchRoute, "application/json", false)]
    [InlineData(ArrowTables.Route, ArrowTables.MediaType, false)]
    public async Task An_upload_that_starts_fast_and_then_stalls_or_trickles_gets_408(string route, string type, bool trickles)
    {
        using var probe = new Probe(("Limits:IdleSeconds", "0.5"));
        await using NetworkStream stream = await probe.OpenAsync(route, 2_000_000, type);
        await stream.WriteAsync(Encoding.ASCII.GetBytes(new string(' ', 1_000_000)));

        Task<string?> status = new StreamReader(stream).ReadLineAsync().WaitAsync(Probe.Patience);
        for (; trickles && !status.IsCompleted; await Task.Delay(20))
            await stream.WriteAsync(" "u8.ToArray());

        Assert.Equal("HTTP/1.1 408 Request Timeout", await status);
        await probe.Client.ShowsAsync("rootservice_bytes_in_flight 0");
    }

    [Fact]
    public async Task A_client_that_stops_reading_loses_its_connection_and_its_memory()
    {
        using var probe = new Probe(("Limits:IdleSeconds", "0.3")) { Jumps = (_, _) => LongAnswer };
        await using NetworkStream stream = await probe.SendAsync(Probe.Route, "{}");
        await stream.ReadExactlyAsync(new byte[1]);

        await probe.Client.ShowsAsync("rootservice_work_bytes 0");

        await Assert.ThrowsAsync<IOException>(() => stream.CopyToAsync(Stream.Null));
    }

    [Fact]
    public async Task A_client_that_sends_and_reads_slowly_for_longer_than_that_gets_everything()
    {
        const int Parts = 25;
        using var probe = new Probe(("Limits:IdleSeconds", "2")) { Jumps = (_, _) => LongAnswer };
        byte[] body = Encoding.ASCII.GetBytes("{}".PadRight(Parts * 5000));
        await using NetworkStream stream = await probe.OpenAsync(Probe.Route, body.Length, "application/json");
        using var answer = new MemoryStream();

        foreach (byte[] part in body.Chunk(body.Length / Parts))
            await Task.WhenAll(stream.WriteAsync(part).AsTask(), Task.Delay(100));
        for (byte[] part = new byte[20_000]; answer.Length < Parts * part.Length; answer.Write(part))
            await Task.WhenAll(stream.ReadExactlyAsync(part).AsTask(), Task.Delay(100));
        await stream.CopyToAsync(answer);

        string json = Encoding.ASCII.GetString(answer.ToArray()).Split("\r\n\r\n")[1];
        Assert.Equal(LongAnswer, JsonNode.Parse(json)!["jumps"].Numbers());
    }

    [Fact]
    public async Task Writing_an_answer_counts_against_the_time_limit()
    {
        using var probe = new Probe(("Limits:TimeLimitSeconds", "0.2")) { Jumps = (_, stop) => new SlowList(stop) };

        await probe.Client.RefusalAsync(Probe.Route, "{}", "$", 422);
        JsonNode batch = await probe.Client.AnswerAsync(Probe.BatchRoute, """{"requests":[{}]}""");

        Assert.Equal(422, (int)batch["results"]![0]!["error"]!["status"]!);
    }

    /// <summary>Each body ends with a fault, which gets 400 if the work goes on that far.</summary>
    [Theory]
    [InlineData("/v1/roots", """{"id":[#]}""", "[]", 10_000_000)]
    [InlineData("/v1/roots/batch", """{"requests":[[#]],"oops":1}""", "[]", 10_000_000)]
    [InlineData("/v1/curves/intersections", """{"curves":[#,{"points":[]}]}""", Periodic, 10_000)]
    [InlineData(
        "/v1/curves/intersections/batch", """{"common":{"curves":[#,{"points":[]}]},"requests":[]}""", Periodic, 10_000)]
    public async Task So_do_reading_a_request_and_building_its_curves(string route, string form, string item, int count)
    {
        using var service = new Service(("Limits:TimeLimitSeconds", "0.05"));
        string body = form.Replace("#", string.Join(',', Enumerable.Repeat(item, count)));

        Assert.Contains("TimeLimitSeconds", await service.CreateClient().RefusalAsync(route, body, "$", 422));
    }

    [Fact]
    public async Task A_batch_that_is_at_work_is_not_silent()
    {
        using var letGo = new ManualResetEventSlim();
        using var probe = new Probe(("Limits:HeartbeatSeconds", "0.05"), ("Limits:TimeLimitSeconds", "120"));
        probe.Work = (_, cancellation) => letGo.Wait(cancellation);
        await using NetworkStream stream = await probe.SendAsync(Probe.BatchRoute, """{"requests":[{"level":3}]}""");
        using var reader = new StreamReader(stream);
        while (await reader.ReadLineAsync().WaitAsync(Probe.Patience) != "")
        {
        }

        char[] start = new char[15];
        await reader.ReadBlockAsync(start).AsTask().WaitAsync(Probe.Patience);
        letGo.Set();

        Assert.Equal("""{"results":[   """, new string(start));
        string whole = new string(start) + await reader.ReadToEndAsync();
        Assert.Equal([3], JsonNode.Parse(whole)!["results"]![0]!["jumps"].Numbers());
    }

    [Fact]
    public async Task Nor_is_a_table_whose_rows_wait_for_a_place()
    {
        using var letGo = new ManualResetEventSlim();
        using var probe = new Probe(
            ("Limits:HeartbeatSeconds", "0.05"), ("Limits:TimeLimitSeconds", "120"), ("Capacity:LongSolves", "1"),
            ("Capacity:QuickSeconds", "120"));
        probe.Work = (_, cancellation) => letGo.Wait(cancellation);
        Task<JsonNode> holding = probe.Client.AnswerAsync(Probe.Route, "{}".PadRight(300_000));
        await probe.Client.ShowsAsync("rootservice_long_running 1");

        // A row this long needs a long place. The samples rise through zero once.
        double?[] rising = [.. Enumerable.Range(-20_000, 40_000).Select(i => (double?)i + 0.5)];
        byte[] table = ArrowTables.Write(("samples.x", ArrowTables.Lists([rising])), ("samples.y", ArrowTables.Lists([rising])));
        using var request = new HttpRequestMessage(HttpMethod.Post, ArrowTables.Route);
        request.Content = new ByteArrayContent(table) { Headers = { ContentType = new(ArrowTables.MediaType) } };
        using HttpResponseMessage response = await probe.Client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        letGo.Set();

        Assert.Equal(0, (double)Assert.Single(await ArrowTables.ReadAsync(response))["roots"]![0]!["x"]!);
        await holding;
    }

    [Theory]
    [InlineData("/v1/roots", "ApiKeys", "secret", "401 Unauthorized")]
    [InlineData("/v1/nothing", "ApiKeys", "", "404 Not Found")]
    [InlineData("/v1/solvers", "ApiKeys", "", "405 Method Not Allowed")]
    [InlineData("/v1/roots/batch", "Capacity:Batches", "1", "429 Too Many Requests")]
    public async Task An_early_refusal_reaches_a_client_that_sends_31_MB(string route, string key, string value, string status)
    {
        using var probe = new Probe((key, value), ("Capacity:BatchQueue", "0"));
        await using NetworkStream otherBatch = await probe.OpenAsync(Probe.BatchRoute, 1000);
        if (route.EndsWith("batch", StringComparison.Ordinal))
            await probe.Client.ShowsAsync("rootservice_batch_running 1");

        await using NetworkStream stream = await probe.SendAsync(route, new string(' ', 31_000_000));

        Assert.Equal($"HTTP/1.1 {status}", await new StreamReader(stream).ReadLineAsync().WaitAsync(Probe.Patience));
    }

    /// <summary>Its first item comes only when the time is up.</summary>
    private sealed class SlowList(CancellationToken stop) : IReadOnlyList<double>
    {
        public int Count => LongAnswer.Length;

        public double this[int index] => index > 0 || stop.WaitHandle.WaitOne(Probe.Patience) ? Math.PI : 0;

        public IEnumerator<double> GetEnumerator() => throw new NotSupportedException();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
