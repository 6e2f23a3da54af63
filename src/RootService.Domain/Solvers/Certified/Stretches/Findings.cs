using System.Runtime.CompilerServices;

namespace RootService.Domain.Certified;

internal enum Tier
{
    Scan,
    Doubles,
    DoubleDoubles,
    Exact,
}

/// <summary>What a search has found so far.</summary>
internal sealed class Findings
{
    private TierTally tally;
    private bool firstOnly;
    private int promotedSpan;

    public Buffer<Root> Roots { get; } = new();

    public Buffer<Interval> ZeroIntervals { get; } = new();

    public Buffer<double> Jumps { get; } = new();

    /// <summary>True once a search for the first root has its answer. Later findings are then ignored.</summary>
    public bool Complete => firstOnly && Roots.Count + ZeroIntervals.Count > 0;

    public TierCounts Tiers => new(tally[0], tally[1], tally[2], tally[3]);

    public void Clear(bool stopAtFirst) =>
        (Roots.Count, ZeroIntervals.Count, Jumps.Count, tally, firstOnly, promotedSpan) = (0, 0, 0, default, stopAtFirst, -1);

    public void Count(Tier tier, int pieces = 1) => tally[(int)tier] += pieces;

    /// <summary>Counts a piece as exact after all. It may be asked twice, for a stretch at each of its ends.</summary>
    public void Promote(int span, Tier from)
    {
        if (span == promotedSpan)
            return;
        promotedSpan = span;
        Count(from, -1);
        Count(Tier.Exact);
    }

    /// <summary>Adds a root that tier 2 has proven.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Leaf leaf, in Place place)
    {
        // Rising is 0 and Falling 1. Adding zero turns a residual of −0 into 0.
        Roots.Append() = new Root(leaf.X, 1, (RootKind)((leaf.SignBefore + 1) >> 1), Neighbours(leaf.X, place), leaf.Residual + 0.0);
    }

    /// <summary>The doubles on either side of <paramref name="x"/>, which is finite and not zero, within the piece.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval Neighbours(double x, in Place place)
    {
        long bits = BitConverter.DoubleToInt64Bits(x), upwards = (bits >> 63) | 1;
        return new Interval(
            double.MaxNative(BitConverter.Int64BitsToDouble(bits - upwards), place.Start),
            double.MinNative(BitConverter.Int64BitsToDouble(bits + upwards), place.End));
    }

    public void Release()
    {
        Roots.Release();
        ZeroIntervals.Release();
        Jumps.Release();
    }

    [InlineArray(4)]
    private struct TierTally
    {
        private int first;
    }
}
