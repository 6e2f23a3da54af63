using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using RootService.IntegrationTests.Tables;

namespace RootService.IntegrationTests.Hosting;

/// <summary>The memory for work and answers. It is 8 MB here, so one request may take 6 MB.</summary>
public sealed class MemoryTests
{
    private const string NeverFits =
        "never fit; expected at most that, which is three quarters of the setting Capacity:WorkBytes";

    private static readonly (string, string) EightMegabytes = ("Capacity:WorkBytes", "8000000");
    private static readonly HttpClient Tight = new Service(EightMegabytes).CreateClient();

    [Theory]
    [InlineData("60", 200)]
    [InlineData("0.05", 429)]
    public async Task What_does_not_fit_now_waits_or_gets_429_and_small_requests_pass(string queueSeconds, int status)
    {
        using var letGo = new ManualResetEventSlim();
        using var probe = new Probe(EightMegabytes, ("Capacity:QueueSeconds", queueSeconds), ("Limits:TimeLimitSeconds", "120"));
        probe.Needs = request => request.Level;
        probe.Work = (request, cancellation) => letGo.Wait(request.Trace ? Timeout.Infinite : 0, cancellation);
        Task<JsonNode> large = probe.Client.AnswerAsync(Probe.Route, """{"level":5.9e6,"trace":true}""");
        Task<JsonNode> rest = probe.Client.AnswerAsync(Probe.Route, """{"level":1.95e6,"trace":true}""");
        await probe.Client.ShowsAsync("rootservice_long_running 2");

        Task<HttpResponseMessage> third = probe.Client.PostJsonAsync(Probe.Route, """{"level":2e6}""");
        await (status == 429 ? third : probe.Client.ShowsAsync("rootservice_memory_waiting 1"));
        await probe.Client.AnswerAsync(Probe.Route, """{"level":2e5}""");
        letGo.Set();

        using HttpResponseMessage response = await third;
        Assert.Equal(status, (int)response.StatusCode);
        Assert.Contains(status == 429 ? "Capacity:WorkBytes" : "jumps", await response.Content.ReadAsStringAsync());
        await Task.WhenAll(large, rest);
        await probe.Client.ShowsAsync("rootservice_work_bytes 0");
    }

    [Theory]
    [InlineData("/v1/splines/evaluate", """{"bernstein":{"coefficients":[1,2]},"derivatives":99,"x":[#]}""", "0.1", 10_000)]
    [InlineData("/v1/curves/extrema", """{"curve":{"degree":1,"points":[#]}}""", "[0,0]", 150_000)]
    [InlineData("/v1/curves/intersections", """{"curves":[#]}""", """{"degree":256,"periodic":true,"points":[[0,0]]}""", 700)]
    [InlineData("/v1/roots/batch", """{"requests":[#]}""", "{}", 800_000)]
    public async Task What_can_never_fit_is_told_so(string route, string form, string item, int count) => Assert.Contains(
        NeverFits, await Tight.RefusalAsync(route, form.Replace("#", string.Join(',', Enumerable.Repeat(item, count))), "$"));

    [Fact]
    public async Task An_estimate_is_no_reason_to_refuse_but_an_answer_that_is_too_long_is()
    {
        // 60,000 roots take over 7 MB with their text. At level 2 there are none.
        string common = Zigzag(60_000);

        JsonNode batch = await Tight.AnswerAsync(
            "/v1/roots/batch", $$"""{"common":{{common}},"requests":[{"level":2},{"id":7},{"level":2}]}""");

        Assert.Equal([0, null, 0], batch["results"]!.AsArray().Select(result => result!["roots"]?.AsArray().Count));
        Assert.Equal(7, (int)batch["results"]![1]!["id"]!);
        Assert.Contains(NeverFits, (string?)batch["results"]![1]!["error"]!["detail"]);
    }

    [Fact]
    public async Task Batches_whose_items_each_take_most_of_the_memory_slow_down_and_lose_nothing()
    {
        const int Roots = 15_000, Items = 6;
        string common = Zigzag(Roots + 1);
        string[] items = [.. Enumerable.Range(0, Items).Select(i => $$"""{"id":{{i}}}""")];

        Task<JsonNode> json =
            Tight.AnswerAsync("/v1/roots/batch", $$"""{"common":{{common}},"requests":[{{string.Join(',', items)}}]}""");
        Task<JsonNode[]> stream =
            BatchTests.StreamAsync(Tight, Encoding.ASCII.GetBytes($"{{\"common\":{common}}}\n{string.Join('\n', items)}"));

        IEnumerable<(int, int)> expected = Enumerable.Range(0, Items).Select(i => (i, Roots));
        Assert.Equal(expected, (await json)["results"]!.AsArray().Select(IdAndRoots));
        Assert.Equal(expected, (await stream).Select(IdAndRoots));

        static (int, int) IdAndRoots(JsonNode? result) => ((int)result!["id"]!, result["roots"]!.AsArray().Count);
    }

    [Fact]
    public async Task So_does_a_table()
    {
        const int Roots = 15_000, Rows = 18;
        byte[] table = ArrowTables.Write(Zigzag(Roots + 1), [[("level", ArrowTables.Numbers(new double?[Rows]))]]);

        List<JsonNode> rows = await Tight.AnswersAsync(table);

        Assert.Equal(Enumerable.Repeat(Roots, Rows), rows.Select(row => row["roots"]!.AsArray().Count));
    }

    [Theory]
    [InlineData(Probe.Route, "{}")]
    [InlineData(Probe.BatchRoute, """{"requests":[{},{},{},{},{},{},{},{}]}""")]
    public async Task An_unread_answer_stays_charged_until_its_client_leaves(string route, string body)
    {
        using var probe = new Probe(EightMegabytes, ("Capacity:QueueSeconds", "0.2"), ("Limits:IdleSeconds", "120"));
        probe.Jumps = (request, _) => [.. Enumerable.Repeat(Math.PI, request.Trace ? 1 : 200_000)];
        probe.Needs = request => request.Trace ? 6e6 : 0;
        NetworkStream unread = await probe.SendAsync(route, body);
        await unread.ReadExactlyAsync(new byte[1]);

        using HttpResponseMessage refused = await probe.Client.PostJsonAsync(Probe.Route, """{"trace":true}""");
        await unread.DisposeAsync();

        Assert.Contains("Capacity:WorkBytes", (string?)(await refused.ProblemAsync(429))["detail"]);
        await probe.Client.ShowsAsync("rootservice_work_bytes 0");
        await probe.Client.AnswerAsync(Probe.Route, """{"trace":true}""");
    }

    [Fact]
    public async Task Work_that_runs_out_of_heap_starts_again_with_more_until_there_is_no_more()
    {
        using var probe = new Probe(EightMegabytes, ("Serilog:MinimumLevel:Default", "Error"));
        probe.Work = (request, _) => GC.KeepAlive(probe.Calls == 1 || request.Trace ? new long[int.MaxValue] : null);

        await probe.Client.AnswerAsync(Probe.Route, "{}");

        Assert.Contains(NeverFits, await probe.Client.RefusalAsync(Probe.Route, """{"trace":true}""", "$"));
    }

    private static string Zigzag(int count) => $$$"""
        {"bspline":{"degree":1,"knots":[{{{string.Join(',', Enumerable.Range(0, count + 2))}}}],"coefficients":[{{{string.Join(
            ',', Enumerable.Range(0, count).Select(i => 1 - (2 * (i % 2))))}}}]}}
        """;
}
