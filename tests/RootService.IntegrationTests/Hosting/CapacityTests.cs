using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;

namespace RootService.IntegrationTests.Hosting;

/// <summary>The bulkheads and the byte budget. Work at level 1 lasts until the test lets it go.</summary>
public sealed class CapacityTests : IDisposable
{
    private const string Slow = """{"level":1}""";
    private const string Quick = """{"level":0}""";

    private readonly ManualResetEventSlim letGo = new();

    public void Dispose() => letGo.Dispose();

    [Fact]
    public async Task Long_solves_queue_then_get_429_and_never_keep_a_quick_one_out()
    {
        using Probe probe = Start(("Capacity:LongQueue", "1"));
        HttpClient client = probe.Client;

        Task<JsonNode> running = client.AnswerAsync(Probe.Route, Slow);
        await client.ShowsAsync("rootservice_long_running 1");
        Task<JsonNode> queued = client.AnswerAsync(Probe.Route, Slow);
        await client.ShowsAsync("rootservice_long_waiting 1");
        await OverloadedAsync(client.PostJsonAsync(Probe.Route, Slow), "Capacity:LongSolves");
        Task<JsonNode> batch = client.AnswerAsync(Probe.BatchRoute, $$"""{"requests":[{{Slow}},{{Quick}}]}""");
        Assert.Equal(0, (int)(await client.AnswerAsync(Probe.Route, Quick))["jumps"]![0]!);
        Assert.Equal(
            0, (int)(await client.AnswerAsync(Probe.BatchRoute, $$"""{"requests":[{{Quick}}]}"""))["results"]![0]!["jumps"]![0]!);
        letGo.Set();

        Assert.Equal(1, (int)(await running)["jumps"]![0]!);
        Assert.Equal(1, (int)(await queued)["jumps"]![0]!);
        Assert.Equal([1, 0], (await batch)["results"]!.AsArray().SelectMany(result => result!["jumps"].Numbers()));
        await client.ShowsAsync("rootservice_long_running 0");
        await client.ShowsAsync("rootservice_quick_running 0");
    }

    [Fact]
    public async Task Quick_work_that_is_held_up_once_is_not_taken_for_a_long_solve()
    {
        using Probe probe = Start(("Capacity:LongQueue", "0"), ("Capacity:QuickSeconds", "0.3"));
        Task<JsonNode> running = probe.Client.AnswerAsync(Probe.Route, Slow);
        await probe.Client.ShowsAsync("rootservice_long_running 1");
        probe.Work = (_, cancellation) =>
        {
            if (probe.Calls == 2)
                letGo.Wait(cancellation);
        };

        await probe.Client.AnswerAsync(Probe.Route, Quick);

        Assert.Equal(3, probe.Calls);
        letGo.Set();
        await running;
    }

    [Fact]
    public async Task A_wait_in_a_queue_is_bounded_and_a_client_that_leaves_frees_its_place()
    {
        using Probe probe = Start(("Capacity:QueueSeconds", "0.05"));
        NetworkStream leaving = await probe.OpenAsync(Probe.Route, Slow.Length, "application/json");
        await leaving.WriteAsync(Encoding.ASCII.GetBytes(Slow));
        await probe.Client.ShowsAsync("rootservice_long_running 1");

        await OverloadedAsync(probe.Client.PostJsonAsync(Probe.Route, Slow), "none came free in time");
        await leaving.DisposeAsync();

        await probe.Client.ShowsAsync("rootservice_long_running 0");
    }

    [Fact]
    public async Task Large_bodies_share_a_budget_that_leaves_room_for_small_ones()
    {
        using Probe probe = Start(("Limits:MaxBodyBytes", "500000"), ("Capacity:BytesInFlight", "500000"));
        Task<JsonNode> holding = probe.Client.AnswerAsync(Probe.Route, Slow.PadRight(500_000));
        await probe.Client.ShowsAsync("rootservice_long_running 1");

        await OverloadedAsync(probe.Client.PostJsonAsync(Probe.Route, Quick.PadRight(300_000)), "Capacity:BytesInFlight");
        await probe.Client.AnswerAsync(Probe.Route, Quick);
        letGo.Set();
        await holding;

        await probe.Client.ShowsAsync("rootservice_bytes_in_flight 0");
        await probe.Client.AnswerAsync(Probe.Route, Quick.PadRight(300_000));
    }

    [Fact]
    public async Task An_idle_stream_counts_as_a_batch_but_keeps_no_single_request_out()
    {
        using Probe probe = Start(("Capacity:Batches", "1"), ("Capacity:BatchQueue", "0"));
        await using NetworkStream idle = await probe.OpenAsync(Probe.BatchRoute, 1000);
        await probe.Client.ShowsAsync("rootservice_batch_running 1");

        await OverloadedAsync(probe.Client.PostJsonAsync(Probe.BatchRoute, """{"requests":[]}"""), "Capacity:Batches");
        await probe.Client.AnswerAsync(Probe.Route, Quick);
    }

    [Fact]
    public async Task One_batch_takes_half_of_the_long_places_and_all_batches_leave_one()
    {
        using Probe probe = Start(("Capacity:LongSolves", "4"));
        HttpClient client = probe.Client;
        string slowItems = $$"""{"requests":[{{string.Join(',', Enumerable.Repeat(Slow, 8))}}]}""";
        List<Task<JsonNode>> batches = [];

        foreach (int taken in new[] { 2, 3, 3 })
        {
            batches.Add(client.AnswerAsync(Probe.BatchRoute, slowItems));
            await Task.Delay(600);
            await client.ShowsAsync($"rootservice_long_running {taken}");
        }

        await client.AnswerAsync(Probe.Route, Quick.PadRight(300_000));
        letGo.Set();
        Assert.All(await Task.WhenAll(batches), batch => Assert.Equal(
            Enumerable.Repeat(1.0, 8), batch["results"]!.AsArray().SelectMany(result => result!["jumps"].Numbers())));
    }

    [Fact]
    public async Task A_batch_that_is_abandoned_while_it_waits_keeps_no_place()
    {
        using Probe probe = Start();
        Task<JsonNode> running = probe.Client.AnswerAsync(Probe.Route, Slow);
        await probe.Client.ShowsAsync("rootservice_long_running 1");
        string batch = $$"""{"requests":[{{Quick.Insert(1, new string(' ', 300_000))}}]}""";

        await using (await probe.SendAsync(Probe.BatchRoute, batch))
            await probe.Client.ShowsAsync("rootservice_long_waiting 1");
        await probe.Client.ShowsAsync("rootservice_batch_running 0");
        letGo.Set();

        await running;
        Assert.Equal(0, (int)(await probe.Client.AnswerAsync(Probe.BatchRoute, batch))["results"]![0]!["jumps"]![0]!);
    }

    [Fact]
    public async Task A_stream_waits_for_the_memory_that_a_body_holds()
    {
        using Probe probe = Start(("Limits:MaxBodyBytes", "500000"), ("Capacity:BytesInFlight", "500000"));
        Task<JsonNode> holding = probe.Client.AnswerAsync(Probe.Route, Slow.PadRight(500_000));
        await probe.Client.ShowsAsync("rootservice_long_running 1");

        Task<HttpResponseMessage> stream = BodyTests.PostAsync(
            probe.Client, Probe.BatchRoute, Encoding.ASCII.GetBytes(Quick.PadRight(300_000)), "application/x-ndjson");
        await probe.Client.ShowsAsync("rootservice_memory_waiting 1");
        letGo.Set();

        await holding;
        string result = await (await stream).Content.ReadAsStringAsync();
        Assert.Equal([0], JsonNode.Parse(result)!["jumps"].Numbers());
    }

    private static async Task OverloadedAsync(Task<HttpResponseMessage> call, string reason)
    {
        using HttpResponseMessage response = await call;
        Assert.Contains(reason, (string?)(await response.ProblemAsync(429))["detail"]);
        Assert.True(response.Headers.RetryAfter?.Delta > TimeSpan.Zero);
    }

    private Probe Start(params (string Key, string Value)[] settings) => new(
        [
            ("Capacity:QuickSolves", "1"), ("Capacity:LongSolves", "1"), ("Capacity:QueueSeconds", "60"),
            ("Limits:TimeLimitSeconds", "120"), .. settings,
        ])
    {
        Work = (request, cancellation) =>
        {
            if (request.Level == 1)
                letGo.Wait(cancellation);
        },
    };
}
