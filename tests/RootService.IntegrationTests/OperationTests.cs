using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using RootService.Api.Features.Roots;
using RootService.Api.Pipeline.Bodies;
using RootService.Api.Pipeline.Capacity;
using RootService.Api.Pipeline.Json;
using RootService.Domain;

namespace RootService.IntegrationTests;

/// <summary>What every operation gets: the time limit, faults kept inside, all cores, and numbers that JSON can hold.</summary>
public sealed class OperationTests
{
    [Fact]
    public async Task The_time_limit_stops_a_request_and_only_the_slow_item_of_a_batch()
    {
        using var probe = new Probe(("Limits:TimeLimitSeconds", "0.1"));
        probe.Work = (request, cancellation) =>
        {
            if (request.Level == 1 && cancellation.WaitHandle.WaitOne(Probe.Patience))
                cancellation.ThrowIfCancellationRequested();
        };

        string message = await probe.Client.RefusalAsync(Probe.Route, """{"level":1}""", "$", 422);
        JsonNode batch = await probe.Client.AnswerAsync(Probe.BatchRoute, """{"requests":[{"level":1},{"level":2}]}""");

        Assert.Contains("0.1 s (the setting Limits:TimeLimitSeconds)", message);
        Assert.Equal("urn:rootservice:problem:time-limit", (string?)batch["results"]![0]!["error"]!["type"]);
        Assert.Equal([2], batch["results"]![1]!["jumps"].Numbers());
    }

    [Fact]
    public async Task A_fault_of_the_service_shows_nothing_of_its_insides_and_spares_the_other_items()
    {
        using var probe = new Probe(("Serilog:MinimumLevel:Default", "Fatal"));
        probe.Work = (request, _) => ArgumentOutOfRangeException.ThrowIfEqual(request.Level, 1, "secret");

        using HttpResponseMessage response = await probe.Client.PostJsonAsync(Probe.Route, """{"level":1}""");
        JsonNode batch = await probe.Client.AnswerAsync(Probe.BatchRoute, """{"requests":[{"level":1},{"level":2}]}""");

        JsonNode problem = await response.ProblemAsync(500);
        Assert.DoesNotContain("secret", problem.ToJsonString());
        Assert.True(JsonNode.DeepEquals(problem, batch["results"]![0]!["error"]));
        Assert.Equal([2], batch["results"]![1]!["jumps"].Numbers());
    }

    [Fact]
    public async Task Slow_items_run_side_by_side_and_keep_their_order()
    {
        using var secondBegun = new ManualResetEventSlim();
        using var probe = new Probe();
        probe.Work = (request, cancellation) =>
        {
            if (request.Level == 1)
                secondBegun.Wait(cancellation);
            else
                secondBegun.Set();
        };

        JsonNode batch = await probe.Client.AnswerAsync(Probe.BatchRoute, """{"requests":[{"level":1},{"level":2}]}""");

        Assert.Equal([1, 2], batch["results"]!.AsArray().SelectMany(result => result!["jumps"].Numbers()));
    }

    [Fact]
    public async Task A_list_over_its_limit_is_refused_while_the_rest_is_still_to_come()
    {
        using var probe = new Probe(("Limits:MaxCoefficients", "1000"));
        await using NetworkStream stream = await probe.OpenAsync("/v1/roots", 80_000_000, "application/json");
        using var reader = new StreamReader(stream);

        await stream.WriteAsync(
            Encoding.ASCII.GetBytes("""{"bspline":{"coefficients":[""" + string.Concat(Enumerable.Repeat("1,", 2000))));

        Assert.Equal("HTTP/1.1 400 Bad Request", await reader.ReadLineAsync().WaitAsync(Probe.Patience));
        stream.Socket.Shutdown(SocketShutdown.Send);
    }

    [Fact]
    public void A_number_that_is_not_finite_is_written_as_null_and_every_diagnostic_is_written()
    {
        var response = RootsResponse.From(new RootResult
        {
            Roots =
            [
                new Root(1e300, 1, RootKind.Rising, null, double.PositiveInfinity),
                new Root(2, 2, RootKind.Touching, new(1, 3), double.NaN),
            ],
            ZeroIntervals = [new(5, double.PositiveInfinity)],
            Jumps = [-0.5],
            Diagnostics = new()
            {
                Solver = Solver.KnotInsertion,
                Certified = false,
                Domain = new(double.NegativeInfinity, double.PositiveInfinity),
                SignChanges = 3,
                Disconnections = [new(4, 4)],
                Warnings = ["A \"remark\"."],
                Tiers = new(1, 2, 3, 4),
                Counts = new Dictionary<string, long> { ["iterations"] = 7 },
                Trace = [new("insert-knot", 0.25, null), new("split", null, new(0, 1))],
                TraceTruncated = true,
            },
        });

        using var outbox = new Outbox(new Allowance(new ByteBudget("", 1 << 20)));
        ResponseWriter<RootsResponse>.Write(outbox, response);
        ByteBuffer output = outbox.Current;
        JsonNode written = JsonNode.Parse(output.Span)!;

        JsonNode expected = JsonNode.Parse("""
            {
              "roots": [
                { "x": 1e300, "multiplicity": 1, "kind": "rising", "residual": null },
                { "x": 2, "multiplicity": 2, "kind": "touching", "interval": [1, 3], "residual": null }
              ],
              "zeroIntervals": [[5, null]], "jumps": [-0.5],
              "diagnostics": {
                "solver": "knot-insertion", "certified": false, "connected": false, "disconnections": [[4, 4]],
                "domain": [null, null], "signChanges": 3, "warnings": ["A \"remark\"."],
                "tiers": { "scan": 1, "doubles": 2, "doubleDoubles": 3, "exact": 4 }, "counts": { "iterations": 7 },
                "trace": [{ "action": "insert-knot", "x": 0.25 }, { "action": "split", "interval": [0, 1] }],
                "traceTruncated": true
              }
            }
            """)!;
        Assert.True(JsonNode.DeepEquals(expected, written), written.ToJsonString());

        // The OpenAPI document describes what the serializer would write.
        Assert.Equal(JsonSerializer.SerializeToUtf8Bytes(response, Wire.TypeInfo<RootsResponse>()), output.Span);
    }
}
