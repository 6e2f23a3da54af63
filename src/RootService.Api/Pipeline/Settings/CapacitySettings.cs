using System.ComponentModel.DataAnnotations;

namespace RootService.Api.Pipeline.Settings;

/// <summary>
/// What all requests together may use: the configuration section <c>Capacity</c>. docs/reference/settings.md lists them.
/// </summary>
internal sealed class CapacitySettings
{
    [Range(1, 4096)]
    public int QuickSolves { get; set; } = 4 * Environment.ProcessorCount;

    [Range(0, 1_000_000)]
    public int QuickQueue { get; set; } = 512;

    /// <summary>Work that takes longer than this is a long solve.</summary>
    [Range(0.001, 86_400)]
    public double QuickSeconds { get; set; } = 0.05;

    [Range(1, 4096)]
    public int LongSolves { get; set; } = 2 * Environment.ProcessorCount;

    [Range(0, 1_000_000)]
    public int LongQueue { get; set; } = 8 * Environment.ProcessorCount;

    /// <summary>JSON batches and streams that are open at once.</summary>
    [Range(1, 1_000_000)]
    public int Batches { get; set; } = 64;

    [Range(0, 1_000_000)]
    public int BatchQueue { get; set; } = 64;

    /// <summary>The longest wait in any one queue.</summary>
    [Range(0.001, 86_400)]
    public double QueueSeconds { get; set; } = 10;

    /// <summary>
    /// Request bytes in memory, after decompression. By default, two of the largest bodies, and 256 MiB or more.
    /// </summary>
    [Range(1024, 1L << 40)]
    public long? BytesInFlight { get; set; }

    /// <summary>
    /// Memory for work and for unsent answers. By default four fifths of the heap that bodies leave, and half the heap or more.
    /// </summary>
    [Range(4 << 20, 1L << 44)]
    public long? WorkBytes { get; set; }
}
