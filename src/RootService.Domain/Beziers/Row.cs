using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RootService.Domain.Beziers;

/// <summary>Coefficients that lie a stride apart: a curve's, the same backwards, or a column of a surface's net.</summary>
internal readonly ref struct Row<T>
{
    private readonly ref T first;
    private readonly nint stride;

    /// <summary>The first of <paramref name="items"/>, and from there each one that is a stride further on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Row(Span<T> items, int stride = 1)
        : this(ref MemoryMarshal.GetReference(items), stride, (items.Length + stride - 1) / stride) =>
        Debug.Assert(stride > 0, "Only Reversed runs backwards.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Row(ref T first, nint stride, int length)
    {
        this.first = ref first;
        this.stride = stride;
        Length = length;
    }

    public int Length { get; }

    public Row<T> Reversed
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(ref this[Length - 1], -stride, Length);
    }

    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert((uint)index < (uint)Length, "The item is in the row.");
            return ref Unsafe.Add(ref first, index * stride);
        }
    }
}
