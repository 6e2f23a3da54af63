using System.Buffers;
using System.Runtime.CompilerServices;
using RootService.Api.Pipeline.Capacity;

namespace RootService.Api.Pipeline.Bodies;

/// <summary>A growing run of bytes. Only small arrays are pooled, so that one large request leaves nothing behind.</summary>
internal sealed class ByteBuffer : IBufferWriter<byte>, IDisposable
{
    private const int LargestPooled = 1 << 20;

    private byte[] array = [];

    public int Length { get; private set; }

    public int Capacity => array.Length;

    public Memory<byte> Memory => array.AsMemory(0, Length);

    public ReadOnlySpan<byte> Span => array.AsSpan(0, Length);

    public void Advance(int count) => Length += count;

    public void Truncate(int length) => Length = length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<byte> GetSpan(int sizeHint = 0)
    {
        if (array.Length - Length < Math.Max(sizeHint, 1))
            Grow((long)Length + Math.Max(sizeHint, 1));
        return array.AsSpan(Length);
    }

    public Memory<byte> GetMemory(int sizeHint = 0)
    {
        GetSpan(sizeHint);
        return array.AsMemory(Length);
    }

    /// <summary>Makes room for this length in all.</summary>
    public void Reserve(int size)
    {
        if (size <= array.Length)
            return;
        Heap.MakeRoom(size);
        byte[] larger = size <= LargestPooled ? ArrayPool<byte>.Shared.Rent(size) : GC.AllocateUninitializedArray<byte>(size);
        Span.CopyTo(larger);
        Replace(larger);
    }

    public void Swap(ByteBuffer other) => (array, Length, other.array, other.Length) = (other.array, other.Length, array, Length);

    public void Dispose()
    {
        Replace([]);
        Length = 0;
    }

    private void Grow(long needed) =>
        Reserve(checked((int)Math.Max(needed, Math.Clamp(2L * array.Length, 4096, Array.MaxLength))));

    private void Replace(byte[] next)
    {
        if (array.Length is > 0 and <= LargestPooled)
            ArrayPool<byte>.Shared.Return(array);
        array = next;
    }
}
