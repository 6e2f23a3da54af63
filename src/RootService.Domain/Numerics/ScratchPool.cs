using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace RootService.Domain.Numerics;

/// <summary>
/// Scratch arrays, which start with whatever was there. The shared pool would keep one of each size on every thread, so a large
/// array is only remembered weakly: it serves the next call, unless the garbage collector has needed its memory first.
/// </summary>
internal static class ScratchPool<T>
    where T : struct
{
    private const int MostSharedBytes = 1 << 20, SparesOfOneSize = 2;

    /// <summary>By the logarithm of the length.</summary>
    private static readonly WeakReference<T[]>?[] Spares = new WeakReference<T[]>?[32 * SparesOfOneSize];

    private static int LongestShared => 1 << BitOperations.Log2((uint)(MostSharedBytes / Unsafe.SizeOf<T>()));

    public static T[] Rent(int length) => length <= LongestShared ? ArrayPool<T>.Shared.Rent(length) : RentLarge(length);

    public static void Return(T[] array)
    {
        if (array.Length <= LongestShared)
        {
            ArrayPool<T>.Shared.Return(array);
            return;
        }

        var spare = new WeakReference<T[]>(array);
        foreach (ref WeakReference<T[]>? slot in SlotsFor(array.Length))
            spare = spare is null ? null : Interlocked.Exchange(ref slot, spare);
    }

    private static T[] RentLarge(int length)
    {
        foreach (ref WeakReference<T[]>? slot in SlotsFor(length))
        {
            if (Volatile.Read(ref slot) is { } spare && spare.TryGetTarget(out T[]? array) && array.Length >= length
                && Interlocked.CompareExchange(ref slot, null, spare) == spare)
            {
                return array;
            }
        }

        return GC.AllocateUninitializedArray<T>(length);
    }

    private static Span<WeakReference<T[]>?> SlotsFor(int length) =>
        Spares.AsSpan(BitOperations.Log2((uint)length) * SparesOfOneSize, SparesOfOneSize);
}
