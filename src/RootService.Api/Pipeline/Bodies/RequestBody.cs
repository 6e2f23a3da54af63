using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using RootService.Api.Pipeline.Capacity;
using RootService.Api.Pipeline.Problems;
using RootService.Api.Pipeline.Settings;

namespace RootService.Api.Pipeline.Bodies;

/// <summary>A request's body as plain UTF-8, however it was compressed or encoded.</summary>
internal sealed class RequestBody(HttpRequest request) : IAsyncDisposable
{
    private const int MarkLength = 4;

    private static readonly StreamPipeReaderOptions DecodedOptions = new(bufferSize: 64 << 10);

    private readonly Coding? coding = Coding.Of(request);
    private PipeReader reader = request.BodyReader;
    private bool decoded;
    private bool opened;

    /// <summary>The memory that decompression may take.</summary>
    public int WindowBytes => coding?.WindowBytes ?? 0;

    public static RefusalException TooLarge(string what, Limits limits) => new(
        ProblemKind.BodyTooLarge,
        RefusalException.WholeBody,
        $"Found that {what} has more than {limits.MaxBodyBytes} bytes, the most allowed after decompression "
        + $"(the setting Limits:{nameof(Limits.MaxBodyBytes)}).");

    /// <summary>The next bytes, which stay valid until <see cref="AdvanceTo"/>.</summary>
    public async ValueTask<ReadResult> ReadAsync(CancellationToken cancellation = default)
    {
        try
        {
            if (!opened)
                await OpenAsync(cancellation);

            // A few compressed bytes can yield gigabytes without ever waiting, and must not keep the thread for that long.
            else if (decoded)
                await Task.Yield();
            return await reader.ReadAsync(cancellation);
        }
        catch (Exception exception) when (decoded && IsFromDecoder(exception))
        {
            throw new RefusalException(
                ProblemKind.MalformedBody,
                RefusalException.WholeBody,
                "The body cannot be decompressed; expected complete data in the format that Content-Encoding names, "
                + "and for zstd a window of 8 MiB at most.");
        }
    }

    public void AdvanceTo(SequencePosition consumed) => reader.AdvanceTo(consumed);

    /// <summary>
    /// Reads the whole body, or up to the point where a list has grown longer than <paramref name="longestList"/>.
    /// </summary>
    public static async ValueTask<HeldBytes> ReadAllAsync(
        HttpContext context, Limits limits, Budgets budgets, int? longestList = null)
    {
        long declared = context.Request.ContentLength ?? 0;
        if (declared > limits.MaxBodyBytes)
            throw TooLarge("the body", limits);
        await using var source = new RequestBody(context.Request);
        using var pace = new Pace(limits);
        var body = new HeldBytes((int)declared, limits.MaxBodyBytes, budgets);
        try
        {
            for (int commas = 0; ;)
            {
                ReadResult result = await pace.WatchAsync(source.ReadAsync(pace.Token));
                pace.Count(result.Buffer.Length);
                int start = body.Length;
                try
                {
                    if (start + result.Buffer.Length > limits.MaxBodyBytes)
                        throw TooLarge("the body", limits);
                    body.Append(result.Buffer);
                }
                finally
                {
                    source.AdvanceTo(result.Buffer.End);
                }

                if (result.IsCompleted)
                    return body;

                // With this many commas in one list, the request reader is sure to refuse what has come so far.
                commas = longestList is null ? 0 : CommasInOpenList(body.Span[start..], commas);
                if (commas > longestList)
                    return body;
            }
        }
        catch
        {
            body.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Passes over the rest of a refused body. Most clients read only once they have sent it all, and lose the refusal if the
    /// connection closes before. Kestrel would wait for five seconds.
    /// </summary>
    public static async Task DiscardAsync(HttpRequest request, Limits limits)
    {
        using var pace = new Pace(limits);
        for (long left = 2L * limits.MaxBodyBytes; left > 0;)
        {
            ReadResult result = await pace.WatchAsync(request.BodyReader.ReadAsync(pace.Token));
            pace.Count(result.Buffer.Length);
            left = result.IsCompleted ? 0 : left - result.Buffer.Length;
            request.BodyReader.AdvanceTo(result.Buffer.End);
        }
    }

    public ValueTask DisposeAsync() => decoded ? reader.CompleteAsync() : default;

    /// <summary>For a window that is too large, zstd throws a plain IOException; Kestrel's are more specific.</summary>
    private static bool IsFromDecoder(Exception exception) =>
        exception is InvalidDataException or InvalidOperationException || exception.GetType() == typeof(IOException);

    private static int CommasInOpenList(ReadOnlySpan<byte> added, int before)
    {
        int last = added.LastIndexOfAny("[]{}"u8);
        return (last < 0 ? before : 0) + added[(last + 1)..].Count((byte)',');
    }

    /// <summary>
    /// JSON starts with ASCII, so the places of the zero bytes tell the encoding where no byte-order mark does.
    /// </summary>
    private static (Encoding? Encoding, int MarkLength) Detect(uint first) => first switch
    {
        _ when first >> 8 == 0xEFBBBF => (null, 3),
        0xFFFE0000 => (Encoding.UTF32, 4),
        0x0000FEFF => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
        _ when first >> 16 == 0xFFFE => (Encoding.Unicode, 2),
        _ when first >> 16 == 0xFEFF => (Encoding.BigEndianUnicode, 2),
        _ when (first & 0x00FF00FF) == 0 => (Encoding.Unicode, 0),
        _ when (first & 0xFF00FF00) == 0 => (Encoding.BigEndianUnicode, 0),
        _ => (null, 0),
    };

    private async ValueTask OpenAsync(CancellationToken cancellation)
    {
        opened = true;
        if (coding is not null)
            Decode(coding.Open(request.Body));
        uint first = await PeekAsync(cancellation);
        if (!decoded && first >> 16 == 0x1F8B)
        {
            Decode(Coding.Gzip.Open(reader.AsStream(leaveOpen: true)));
            first = await PeekAsync(cancellation);
        }

        (Encoding? encoding, int markLength) = Detect(first);
        if (markLength > 0)
            reader.AdvanceTo((await reader.ReadAsync(cancellation)).Buffer.GetPosition(markLength));
        if (encoding is not null)
            Decode(Encoding.CreateTranscodingStream(reader.AsStream(leaveOpen: !decoded), encoding, Encoding.UTF8));
    }

    private void Decode(Stream stream)
    {
        reader = PipeReader.Create(stream, DecodedOptions);
        decoded = true;
    }

    /// <summary>The first four bytes, big-endian, left unread. A shorter body reads as padded with spaces.</summary>
    private async ValueTask<uint> PeekAsync(CancellationToken cancellation)
    {
        ReadOnlySequence<byte> buffer = (await reader.ReadAtLeastAsync(MarkLength, cancellation)).Buffer;
        Span<byte> first = [32, 32, 32, 32];
        buffer.Slice(0, Math.Min(buffer.Length, MarkLength)).CopyTo(first);
        reader.AdvanceTo(buffer.Start);
        return System.Buffers.Binary.BinaryPrimitives.ReadUInt32BigEndian(first);
    }
}
