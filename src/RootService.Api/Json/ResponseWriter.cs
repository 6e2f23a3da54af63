using System.IO.Pipelines;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace RootService.Api.Json;

/// <summary>Writes a response as JSON.</summary>
internal static class ResponseWriter<T>
{
    private static readonly JsonTypeInfo<T> TypeInfo = Wire.TypeInfo<T>();

    /// <summary>Writes straight to the pipe. A short answer leaves in one packet; a long one in parts, as the client reads.</summary>
    public static async Task SendAsync(HttpResponse response, T value)
    {
        var pipe = new SeldomFlushedPipe(response.BodyWriter);
        await JsonSerializer.SerializeAsync(pipe, value, TypeInfo, response.HttpContext.RequestAborted);
        if (!response.HasStarted)
            response.ContentLength = pipe.UnflushedBytes;
        await response.BodyWriter.FlushAsync();
    }

    public static void Write(Utf8JsonWriter writer, T value) => JsonSerializer.Serialize(writer, value, TypeInfo);
}

/// <summary>Holds back the serializer's flushes of a few bytes, since the first flush sends the headers, without a length.</summary>
file sealed class SeldomFlushedPipe(PipeWriter inner) : PipeWriter
{
    private const int LeastFlush = 8 << 10;

    private long unflushed;

    public override bool CanGetUnflushedBytes => true;

    public override long UnflushedBytes => unflushed;

    public override Memory<byte> GetMemory(int sizeHint = 0) => inner.GetMemory(sizeHint);

    public override Span<byte> GetSpan(int sizeHint = 0) => inner.GetSpan(sizeHint);

    public override void Advance(int bytes)
    {
        inner.Advance(bytes);
        unflushed += bytes;
    }

    public override ValueTask<FlushResult> FlushAsync(CancellationToken cancellationToken = default)
    {
        if (unflushed < LeastFlush)
            return default;
        unflushed = 0;
        return inner.FlushAsync(cancellationToken);
    }

    public override void CancelPendingFlush() => inner.CancelPendingFlush();

    public override void Complete(Exception? exception = null) => inner.Complete(exception);
}
