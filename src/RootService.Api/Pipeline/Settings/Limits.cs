using System.ComponentModel.DataAnnotations;
using RootService.Domain;

namespace RootService.Api.Pipeline.Settings;

/// <summary>What one request may ask for: the configuration section <c>Limits</c>. See docs/reference/settings.md.</summary>
internal sealed class Limits
{
    private const int Mebibyte = 1 << 20;

    private int? maxKnots;

    /// <summary>A body, or one line of a stream, after decompression.</summary>
    [Range(1024, 1024 * Mebibyte)]
    public int MaxBodyBytes { get; set; } = 128 * Mebibyte;

    [Range(8, 256)]
    public int MaxNesting { get; set; } = 32;

    [Range(1, BSpline.MaxDegree)]
    public int MaxDegree { get; set; } = 256;

    /// <summary>The numbers in any one field that names no other limit.</summary>
    [Range(1, 100_000_000)]
    public int MaxCoefficients { get; set; } = 2_000_000;

    [Range(1, 200_000_000)]
    public int MaxKnots
    {
        get => maxKnots ?? MaxCoefficients + MaxDegree + 1;
        set => maxKnots = value;
    }

    [Range(0, 1_000_000)]
    public int MaxTraceSteps { get; set; } = 1000;

    /// <summary>Steps of de Boor's algorithm in a toolbox request or a plot, such as points × (degree + 1)².</summary>
    [Range(1000, 1L << 50)]
    public long MaxWorkSteps { get; set; } = 1_000_000_000;

    /// <summary>The numbers in a toolbox answer.</summary>
    [Range(100, 200_000_000)]
    public int MaxOutputNumbers { get; set; } = 8_000_000;

    [Range(1, 100_000_000)]
    public int MaxInsertedKnots { get; set; } = 1_000_000;

    /// <summary>The curves that one request intersects with each other.</summary>
    [Range(1, 10_000_000)]
    public int MaxCurves { get; set; } = 200_000;

    /// <summary>The intersections and overlaps in its answer.</summary>
    [Range(1, 100_000_000)]
    public int MaxIntersections { get; set; } = 500_000;

    /// <summary>Each side of a plot. The width bounds the size of its SVG.</summary>
    [Range(880, 32_768)]
    public int MaxPlotPixels { get; set; } = 4096;

    /// <summary>For one request, or one item of a batch.</summary>
    [Range(0.001, 86_400)]
    public double TimeLimitSeconds { get; set; } = 10;

    /// <summary>How long the upload of a whole body, or the reading of a single answer, may make no progress.</summary>
    [Range(0.001, 86_400)]
    public double IdleSeconds { get; set; } = 30;

    /// <summary>How long a batch that is at work may send nothing.</summary>
    [Range(0.001, 86_400)]
    public double HeartbeatSeconds { get; set; } = 5;

    /// <summary>For a JSON batch or a table. A stream has no such limit.</summary>
    [Range(1, 100_000_000)]
    public int MaxBatchItems { get; set; } = 1_000_000;

    /// <summary>How much of a stream is set aside on disk while its client sends without reading.</summary>
    [Range(0, 1L << 40)]
    public long MaxStreamBacklogBytes { get; set; } = 256 * Mebibyte;

    /// <summary>How long a client with a full backlog may read nothing before the rest of its stream is refused.</summary>
    [Range(0.001, 86_400)]
    public double StreamStallSeconds { get; set; } = 10;

    /// <summary>How long a stream may wait for its client to send.</summary>
    [Range(0.001, 86_400)]
    public double StreamIdleSeconds { get; set; } = 120;

    /// <summary>No list is longer than this, whatever its own limit.</summary>
    internal int LongestList => Math.Max(MaxCoefficients, MaxKnots);
}
