using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using RootService.Api.Hosting.Configuration;
using RootService.Api.Pipeline.Json;
using RootService.Api.Pipeline.Problems;
using RootService.Api.Pipeline.Settings;

namespace RootService.IntegrationTests;

public sealed class LimitTests
{
    private const int MaxBodyBytes = 200_000;

    private static readonly HttpClient Small = new Service(
        ("Limits:MaxBodyBytes", $"{MaxBodyBytes}"),
        ("Limits:MaxDegree", "3"),
        ("Limits:MaxCoefficients", "10"),
        ("Limits:MaxBatchItems", "2"),
        ("Limits:MaxNesting", "8")).CreateClient();

    [Fact]
    public async Task What_is_just_within_every_limit_is_answered()
    {
        string spline =
            $$$"""{"id":[[[[[[[1]]]]]]],"bspline":{"degree":3,"knots":{{{Numbers(14)}}},"coefficients":{{{Numbers(10)}}}}}""";
        string bernstein = $$$"""{"bernstein":{"coefficients":{{{Numbers(4)}}}}}""";

        JsonNode single = await Small.AnswerAsync("/v1/roots", spline.PadRight(MaxBodyBytes));
        JsonNode batch = await Small.AnswerAsync("/v1/roots/batch", $$"""{"requests":[{{bernstein}},{{bernstein}}]}""");

        Assert.Equal([4, 11], single["diagnostics"]!["domain"].Numbers());
        Assert.Empty(batch["results"]![1]!["roots"]!.AsArray());
    }

    [Theory]
    [InlineData("/v1/roots", """{"bspline":{"degree":4}}""", "bspline.degree", "at most 3 (the setting Limits:MaxDegree)")]
    [InlineData(
        "/v1/roots",
        """{"bernstein":{"coefficients":[1,2,3,4,5]}}""",
        "bernstein.coefficients",
        "at most 4 (the setting Limits:MaxDegree")]
    [InlineData(
        "/v1/roots",
        """{"bspline":{"coefficients":[1,2,3,4,5,6,7,8,9,10,11]}}""",
        "bspline.coefficients",
        "Limits:MaxCoefficients")]
    [InlineData("/v1/roots", """{"bspline":{"knots":[1,2,3,4,5,6,7,8,9,10,11,12,13,14,15]}}""", "bspline.knots", "at most 14")]
    [InlineData("/v1/roots", """{"id":[[[[[[[[1]]]]]]]]}""", "id", "Limits:MaxNesting")]
    [InlineData("/v1/roots/batch", """{"requests":[{},{},{}]}""", "requests", "Limits:MaxBatchItems")]
    public async Task One_more_is_refused_and_the_setting_named(string route, string body, string field, string teaching) =>
        Assert.Contains(teaching, await Small.RefusalAsync(route, body, field));

    [Theory]
    [InlineData("/v1/roots", false)]
    [InlineData("/v1/roots", true)]
    [InlineData("/v1/roots/batch", true)]
    public async Task The_size_of_a_body_counts_after_decompression(string route, bool compressed)
    {
        byte[] body = Encoding.ASCII.GetBytes("{}".PadRight(MaxBodyBytes + 1));

        using HttpResponseMessage response =
            await BodyTests.PostAsync(Small, route, compressed ? BodyTests.Compress(body) : body);

        Assert.Equal("urn:rootservice:problem:body-too-large", (string?)(await response.ProblemAsync(413))["type"]);
    }

    [Theory]
    [InlineData(MaxBodyBytes + 1)]
    [InlineData(5 * MaxBodyBytes)]
    public async Task In_a_stream_the_size_counts_for_each_line(int length)
    {
        string[] lines =
            [BatchTests.RootAt(1).PadRight(MaxBodyBytes), BatchTests.RootAt(2).PadRight(length), BatchTests.RootAt(3), "!"];

        JsonNode[] results = await BatchTests.StreamAsync(Small, Encoding.ASCII.GetBytes(string.Join('\n', lines)));

        Assert.Equal([null, 413, null, 400], results.Select(result => (int?)result["error"]?["status"]));
        Assert.Contains("line 2", (string?)results[1]["error"]!["detail"]);
        Assert.Contains("line 4", (string?)results[3]["error"]!["detail"]);
    }

    [Theory]
    [InlineData("/v1/roots", "", "$")]
    [InlineData("/v1/roots", """{"id":""", "id")]
    [InlineData("/v1/roots/batch", """{"requests":""", "requests[0]")]
    public async Task Very_deep_nesting_is_refused(string route, string start, string field) =>
        Assert.StartsWith("Found", await Service.Client.RefusalAsync(route, start + new string('[', 200_000), field));

    [Theory]
    [InlineData("[[1,2],[3,4],[5]]")]
    [InlineData("[[],[],[],[],[]]")]
    public void A_list_of_lists_is_limited_as_a_whole(string json)
    {
        var limits = new Limits { MaxCoefficients = 4 };
        ReadValue<double[][]> read = ValueReaders.For<double[][]>();

        Assert.Equal([[1, 2], [3, 4]], RequestReader.Read("[[1,2],[3,4]]"u8, limits, read));
        RefusalException refusal =
            Assert.Throws<RefusalException>(() => RequestReader.Read(Encoding.ASCII.GetBytes(json), limits, read));
        Assert.Equal(ProblemKind.LimitExceeded, refusal.Kind);
    }

    [Theory]
    [InlineData("MaxDegree", "1025")]
    [InlineData("MaxCoefficients", "0")]
    [InlineData("TimeLimitSeconds", "-1")]
    [InlineData("TimeLimitSeconds", "0,5")]
    [InlineData("MaxBodyBytes", "lots")]
    [InlineData("MaxDegre", "3")]
    public async Task A_bad_setting_stops_the_start_and_is_named(string setting, string value)
    {
        using ServiceProvider services = new ServiceCollection()
            .AddSingleton<IConfiguration>(new ConfigurationBuilder().AddCommandLine([$"--Limits:{setting}={value}"]).Build())
            .AddCheckedSettings<Limits>(nameof(Limits)).Services
            .BuildServiceProvider();

        Exception failure =
            await Assert.ThrowsAnyAsync<Exception>(() => services.GetRequiredService<IAsyncStartupValidator>().ValidateAsync());

        Assert.Contains(setting, failure.Message);
    }

    [Fact]
    public void Every_limit_is_documented()
    {
        string page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "reference", "settings.md"));

        Assert.All(typeof(Limits).GetProperties(), limit => Assert.Contains($"| `{limit.Name}` |", page));
    }

    [Theory]
    [InlineData("--unrelated=1", "http://localhost:8080")]
    [InlineData("--urls=http://127.0.0.1:5199", "http://127.0.0.1:5199")]
    [InlineData("--http_ports=5199", null)]
    public void The_default_address_gives_way_to_any_that_is_named(string argument, string? expected)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { Args = [argument] });

        builder.ListenOnLocalhostByDefault();

        Assert.Equal(expected, builder.WebHost.GetSetting(WebHostDefaults.ServerUrlsKey));
    }

    private static string Numbers(int count) => $"[{string.Join(',', Enumerable.Range(1, count))}]";
}
