using System.Buffers;
using RootService.Api.Pipeline.Capacity;

namespace RootService.Api.Pipeline.Bodies;

/// <summary>
/// Request bytes in memory, after decompression: a whole body, or some lines of a stream. Every byte that the service
/// keeps comes in through <see cref="Append"/> and is let go by <see cref="Dispose"/>. The room for them is what counts.
/// </summary>
/// <param name="expectedLength">The final length, if it is known. It is a claim, and is believed only as bytes arrive.</param>
/// <param name="longest">Room is not made in advance beyond this length.</param>
/// <param name="budgets">Where the room comes from.</param>
internal sealed class HeldBytes(int expectedLength, int longest, Budgets budgets) : IDisposable
{
    private readonly ByteBuffer buffer = new();
    private readonly ByteBudget.Share room = budgets.Bodies.NewShare();

    public int Length => buffer.Length;

    public Memory<byte> Memory => buffer.Memory;

    public ReadOnlySpan<byte> Span => buffer.Span;

    /// <summary>Waits for the room to append so many bytes, which would otherwise be refused if there is none.</summary>
    public Task MakeRoomAsync(int count, CancellationToken cancellation) =>
        room.ResizeAsync(RoomFor(count), budgets.Patience, cancellation);

    public void Append(in ReadOnlySequence<byte> bytes)
    {
        int count = (int)bytes.Length;
        if (count == 0)
            return;
        if (!room.TryResize(RoomFor(count)))
            throw budgets.Bodies.Full();
        buffer.Reserve((int)room.Bytes);
        bytes.CopyTo(buffer.GetSpan(count));
        buffer.Advance(count);
    }

    public void Dispose()
    {
        buffer.Dispose();
        room.Dispose();
    }

    private long RoomFor(int count)
    {
        long needed = (long)Length + count;
        return needed <= room.Bytes ? room.Bytes
            : needed <= expectedLength ? Math.Min(expectedLength, 8 * needed)
            : Math.Max(needed, Math.Min(2 * room.Bytes, needed <= Budgets.SmallBody ? Budgets.SmallBody : longest));
    }
}
