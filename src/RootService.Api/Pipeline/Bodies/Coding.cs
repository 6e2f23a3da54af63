using System.IO.Compression;
using RootService.Api.Pipeline.Problems;

namespace RootService.Api.Pipeline.Bodies;

/// <summary>A way to compress a body.</summary>
/// <param name="WindowBytes">How much of what it has put out a decoder may keep, outside the managed heap.</param>
/// <param name="Open">Wraps a stream, which it leaves open.</param>
internal sealed record Coding(int WindowBytes, Func<Stream, Stream> Open)
{
    public static readonly Coding Gzip = new(32 << 10, body => new GZipStream(body, CompressionMode.Decompress, leaveOpen: true));

    /// <summary>The most that RFC 9659 allows in HTTP. By default a header of a few bytes could claim 128 MiB.</summary>
    private const int ZstandardWindowLog2 = 23;

    private static readonly Dictionary<string, Coding> ByName = new(StringComparer.OrdinalIgnoreCase)
    {
        ["gzip"] = Gzip,
        ["x-gzip"] = Gzip,
        ["deflate"] = new(32 << 10, body => new ZLibStream(body, CompressionMode.Decompress, leaveOpen: true)),
        ["br"] = new(16 << 20, body => new BrotliStream(body, CompressionMode.Decompress, leaveOpen: true)),
        ["zstd"] = new(1 << ZstandardWindowLog2, body => new ZstandardStream(
            body, new ZstandardDecompressionOptions { MaxWindowLog2 = ZstandardWindowLog2 }, leaveOpen: true)),
    };

    /// <summary>The coding that a request names; null for none.</summary>
    public static Coding? Of(HttpRequest request)
    {
        if (request.Headers.ContentEncoding.Count == 0)
            return null;
        return request.Headers.GetCommaSeparatedValues("Content-Encoding")
            .Where(name => !name.Equals("identity", StringComparison.OrdinalIgnoreCase)).ToArray() switch
        {
            [] => null,
            [var name] when ByName.TryGetValue(name, out Coding? coding) => coding,
            _ => throw new RefusalException(
                ProblemKind.UnsupportedEncoding, null, "Expected one Content-Encoding of gzip, deflate, br and zstd, or none."),
        };
    }
}
