namespace RootService.Api.Pipeline.Capacity;

/// <summary>
/// Keeps garbage from standing in the way of memory that was granted. The collector lets it pile up to the heap's limit, and
/// there a large allocation now and then fails although nearly nothing is alive.
/// </summary>
internal static class Heap
{
    private static long allocatedAtReclaim;

    public static long Limit { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>Collects now if this much more would come near the limit, and there can be enough garbage to matter.</summary>
    public static void MakeRoom(long bytes)
    {
        if (bytes > Limit / 32
            && GC.GetTotalAllocatedBytes() - Volatile.Read(ref allocatedAtReclaim) > Limit / 4
            && Math.Max(GC.GetTotalMemory(false), GC.GetGCMemoryInfo().TotalCommittedBytes) + bytes > Limit / 8 * 7)
        {
            Reclaim();
        }
    }

    /// <summary>Collects everything, and gives the free regions back so that they can serve any size.</summary>
    public static void Reclaim()
    {
        Volatile.Write(ref allocatedAtReclaim, GC.GetTotalAllocatedBytes());
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }
}
