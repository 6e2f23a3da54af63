using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;

namespace RootService.IntegrationTests;

/// <summary>Bodies as people and their tools send them.</summary>
public sealed class BodyTests
{
    /// <summary>−1 + 4x on [0, 1], whose zero is 0.25.</summary>
    private const string Plain = """{"id":"é€𝑥","bspline":{"degree":1,"knots":[0,0,1,1],"coefficients":[-1,3]}}""";

    public static byte[] Compress(byte[] bytes, string format = "gzip")
    {
        var packed = new MemoryStream();
        using (Stream packer = format switch
        {
            "br" => new BrotliStream(packed, CompressionLevel.Fastest),
            "deflate" => new ZLibStream(packed, CompressionLevel.Fastest),
            "zstd" => new ZstandardStream(packed, CompressionLevel.Fastest),
            _ => new GZipStream(packed, CompressionLevel.Fastest),
        })
        {
            packer.Write(bytes);
        }

        return packed.ToArray();
    }

    public static async Task<HttpResponseMessage> PostAsync(
        HttpClient client, string route, byte[] body, string? mediaType = null, string? encoding = null)
    {
        using var content = new ByteArrayContent(body);
        if (mediaType is not null)
            content.Headers.TryAddWithoutValidation("Content-Type", mediaType);
        if (encoding is not null)
            content.Headers.TryAddWithoutValidation("Content-Encoding", encoding);
        return await client.PostAsync(route, content);
    }

    [Theory]
    [InlineData("""
        {"BSPLINE":{"Degree":1,"Knots":[0,0,1,1],"COEFFICIENTS":[-1,3],"full_support":false},"Find":"FIRST","solver":"Auto"}
        """)]
    [InlineData("""
        {"bspline":{"degree":"1","knots":["0","0","1.0","1e0"],"coefficients":["-1"," 3 "]},"level":"0","trace":"False"}
        """)]
    [InlineData("""
        {"bspline":{"degree":1.0,"knots":[0,0,1,1],"coefficients":[-1,3],"fullSupport":null},"bernstein":null,"tolerance":null}
        """)]
    [InlineData("""{"bspline":{"degree":1,"knots":[0,0,/* ] */1,1,],"coefficients":[-1,/* ,,, */3],},} // done""")]
    [InlineData("// a line\r\n{\"\\u0062ernstein\":\t{\"coefficients\":[\"\\u002d1\",3]},\"interval\":[\"0\",1,]}\r\n")]
    public async Task Other_spellings_mean_the_same(string body) =>
        Assert.Equal(
            0.25, (double)Assert.Single((await Service.Client.AnswerAsync("/v1/roots", body))["roots"]!.AsArray())!["x"]!);

    [Fact]
    public async Task A_long_body_reads_the_same_wherever_its_parts_are_cut()
    {
        const string Fields = """ "id":{"a":[1,]},/* c */"piecewise":{"breaks":["0",1,],"coefficients":[[4,-1],],}, // d"""
            + "\r\n}";
        for (int shift = 0; shift <= Fields.Length; shift++)
        {
            JsonNode answer = await Service.Client.AnswerAsync("/v1/roots", "{".PadRight((64 << 10) - shift) + Fields);

            Assert.Equal(("""{"a":[1]}""", 0.25), (answer["id"]!.ToJsonString(), (double)answer["roots"]![0]!["x"]!));
        }
    }

    [Theory]
    [InlineData(null)]
    [InlineData("application/x-www-form-urlencoded")]
    [InlineData("text/plain; charset=ISO-8859-1")]
    [InlineData("not a type")]
    public async Task The_content_type_does_not_matter(string? mediaType) =>
        await AssertPlainAnswerAsync(PostAsync(Service.Client, "/v1/roots", Encoding.UTF8.GetBytes(Plain), mediaType));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("utf-32BE", true)]
    public async Task Any_Unicode_encoding_is_read_plain_or_compressed_alone_or_in_a_stream(string name, bool mark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] body = [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Plain + "\r\n")];

        await AssertPlainAnswerAsync(PostAsync(Service.Client, "/v1/roots", body));
        await AssertPlainAnswerAsync(PostAsync(Service.Client, "/v1/roots", Compress(body)));
        await AssertPlainAnswerAsync(
            PostAsync(Service.Client, "/v1/roots/batch", Compress(body), "application/x-ndjson", "gzip"));
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("deflate")]
    [InlineData("br")]
    [InlineData("zstd")]
    [InlineData("x-gzip")]
    [InlineData("GZIP")]
    public async Task A_compressed_body_is_read_and_a_broken_one_refused(string format)
    {
        byte[] body = Compress(Encoding.UTF8.GetBytes(Plain), format);

        await AssertPlainAnswerAsync(PostAsync(Service.Client, "/v1/roots", body, encoding: format));
        foreach (byte[] broken in new[] { body[..^1], Encoding.UTF8.GetBytes(Plain) })
        {
            using HttpResponseMessage response = await PostAsync(Service.Client, "/v1/roots", broken, encoding: format);
            Assert.Contains("decompressed", (string?)(await response.ProblemAsync(400))["detail"]);
        }
    }

    [Theory]
    [InlineData("identity")]
    [InlineData("Identity")]
    [InlineData("")]
    public async Task Identity_means_no_compression(string name) =>
        await AssertPlainAnswerAsync(PostAsync(Service.Client, "/v1/roots", Encoding.UTF8.GetBytes(Plain), encoding: name));

    [Theory]
    [InlineData(23, 200)]
    [InlineData(24, 400)]
    public async Task A_zstd_window_may_have_8_MiB(int windowLog2, int status)
    {
        // RFC 8878: the magic number, no flags, the window's exponent, and one last block that is not compressed.
        byte[] json = Encoding.UTF8.GetBytes(Plain);
        int block = (json.Length << 3) | 1;
        byte[] frame = [0x28, 0xB5, 0x2F, 0xFD, 0, (byte)((windowLog2 - 10) << 3), (byte)block, (byte)(block >> 8), 0, .. json];

        using HttpResponseMessage single = await PostAsync(Service.Client, "/v1/roots", frame, encoding: "zstd");
        using HttpResponseMessage stream =
            await PostAsync(Service.Client, "/v1/roots/batch", frame, "application/x-ndjson", "zstd");

        Assert.Equal((status, status), ((int)single.StatusCode, (int)stream.StatusCode));
    }

    [Theory]
    [InlineData("compress")]
    [InlineData("gzip, br")]
    public async Task An_unknown_or_double_compression_is_refused(string name)
    {
        using HttpResponseMessage response = await PostAsync(Service.Client, "/v1/roots", [1, 2, 3], encoding: name);

        Assert.Contains("gzip", (string?)(await response.ProblemAsync(415))["detail"]);
    }

    [Fact]
    public async Task A_bare_number_is_a_list_of_one()
    {
        JsonNode answer = await Service.Client.AnswerAsync(
            "/v1/roots", """{"bspline": {"degree": 0, "knots": [2, 5], "coefficients": 3, "weights": "2"}, "level": 3}""");

        Assert.Equal([2, 5], answer["zeroIntervals"]![0].Numbers());
    }

    [Fact]
    public async Task Text_in_a_legacy_code_page_is_refused_and_not_garbled()
    {
        using HttpResponseMessage response = await PostAsync(Service.Client, "/v1/roots", Encoding.Latin1.GetBytes(Plain));

        Assert.Contains("UTF-8", (string?)(await response.ProblemAsync(400))["errors"]!["id"]![0]);
    }

    private static async Task AssertPlainAnswerAsync(Task<HttpResponseMessage> posting)
    {
        using HttpResponseMessage response = await posting;
        JsonNode answer = JsonNode.Parse(await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync())!;
        Assert.Equal("é€𝑥", (string?)answer["id"]);
        Assert.Equal(0.25, (double)Assert.Single(answer["roots"]!.AsArray())!["x"]!);
    }
}
