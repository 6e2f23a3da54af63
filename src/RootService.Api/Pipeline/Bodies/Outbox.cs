using System.Runtime.CompilerServices;
using RootService.Api.Pipeline.Capacity;

namespace RootService.Api.Pipeline.Bodies;

/// <summary>
/// Answers as bytes, until they are sent. They lie in parts, each of which is paid for when it is full and given back when it
/// has left. The outbox owns the allowance, since the bytes are the last thing that a request holds.
/// </summary>
internal sealed class Outbox(Allowance allowance) : IDisposable
{
    private const int PartBytes = 256 << 10;

    /// <summary>What is written between two calls of <see cref="MakeRoom"/> nearly always fits in the rest of a part.</summary>
    private const int FullAt = PartBytes - (8 << 10);

    private readonly List<ByteBuffer> parts = [];
    private long partsLength, partsCapacity;

    public Allowance Allowance => allowance;

    /// <summary>Where to write.</summary>
    public ByteBuffer Current { get; } = new();

    public long Length => partsLength + Current.Length;

    public long Capacity => partsCapacity + Current.Capacity;

    /// <summary>Starts a new part if this one is full. What was written before can then no longer be looked at.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MakeRoom()
    {
        if (Current.Length >= FullAt)
            StartPart();
    }

    /// <summary>Drops what was written after this length.</summary>
    public void Truncate(long length)
    {
        while (length < partsLength)
        {
            using ByteBuffer last = parts[^1];
            parts.RemoveAt(parts.Count - 1);
            (partsLength, partsCapacity) = (partsLength - last.Length, partsCapacity - last.Capacity);
            Current.Swap(last);
        }

        Current.Truncate((int)(length - partsLength));
    }

    /// <summary>Gives back all memory but that of the bytes.</summary>
    public void Settle() => allowance.Settle(Capacity);

    /// <summary>Hands over the bytes in slices, and lets go of each part when the next slice is asked for.</summary>
    public IEnumerable<ReadOnlyMemory<byte>> Empty()
    {
        for (int i = 0; i <= parts.Count; i++)
        {
            ByteBuffer part = i < parts.Count ? parts[i] : Current;
            for (int start = 0; start < part.Length; start += PartBytes)
                yield return part.Memory.Slice(start, Math.Min(PartBytes, part.Length - start));
            partsCapacity -= i < parts.Count ? part.Capacity : 0;
            part.Dispose();
            Settle();
        }
    }

    public void Dispose()
    {
        parts.ForEach(part => part.Dispose());
        Current.Dispose();
        allowance.Dispose();
    }

    private void StartPart()
    {
        allowance.Charge(Current.Capacity);
        var full = new ByteBuffer();
        full.Reserve(PartBytes);
        full.Swap(Current);
        parts.Add(full);
        (partsLength, partsCapacity) = (partsLength + full.Length, partsCapacity + full.Capacity);
    }
}
