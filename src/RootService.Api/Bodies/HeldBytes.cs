using System.Buffers;

namespace RootService.Api.Bodies;

/// <summary>
/// Request bytes in memory, after decompression: a whole body, or some lines of a stream. Every byte that the service
/// keeps comes in through <see cref="Append"/> and is let go by <see cref="Dispose"/>.
/// </summary>
internal sealed class HeldBytes(int expectedLength) : IDisposable
{
    private readonly ByteBuffer buffer = new() { ExpectedLength = expectedLength };

    public int Length => buffer.Length;

    public ReadOnlyMemory<byte> Memory => buffer.Memory;

    public ReadOnlySpan<byte> Span => buffer.Span;

    public void Append(in ReadOnlySequence<byte> bytes)
    {
        int count = (int)bytes.Length;
        if (count == 0)
            return;
        bytes.CopyTo(buffer.GetSpan(count));
        buffer.Advance(count);
    }

    public void Dispose() => buffer.Dispose();
}
