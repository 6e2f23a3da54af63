using System.Runtime.CompilerServices;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Spans;

/// <summary>
/// A part of a span. Positions in a span are whole numbers from 0 to <see cref="One"/>: they compare exactly, and are finer
/// than doubles at both ends.
/// </summary>
internal readonly record struct SpanSection(long Start, long End)
{
    public const long One = 1L << 62;

    /// <summary>One position, as a share of the span.</summary>
    public const double Step = 1.0 / One;

    public static SpanSection Whole => new(0, One);

    public long Length => End - Start;

    public long Middle => Start + (Length / 2);

    public SpanSection Left => new(Start, Middle);

    public SpanSection Right => new(Middle, End);

    public long Clamp(long at) => Math.Clamp(at, Start, End);

    /// <summary>The position a share <paramref name="by"/> of the span on from <paramref name="at"/>, kept inside.</summary>
    public long Move(long at, double by) => Clamp(at + (long)Math.Clamp(by * One, Start - at, End - at));

    public SpanSection Hull(SpanSection other) => new(Math.Min(Start, other.Start), Math.Max(End, other.End));

    /// <summary>Holds the shares <paramref name="kept"/> of this section, with room for their rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SpanSection Keep(Interval kept)
    {
        const double Rounding = 1.0 / (1L << 36);
        long start = Start + (long)(Math.Max(kept.Start - Rounding, 0) * Length) - 1;
        long end = End - (long)(Math.Max(1 - kept.End - Rounding, 0) * Length) + 1;
        return new SpanSection(Clamp(start), Clamp(end));
    }

    /// <summary>The smallest section that repeated halving makes of this one, and that holds <paramref name="part"/>.</summary>
    public SpanSection HalvedTo(SpanSection part)
    {
        SpanSection cover = this;
        while (cover.Length > 1 && (part.End <= cover.Middle || part.Start >= cover.Middle))
            cover = part.End <= cover.Middle ? cover.Left : cover.Right;
        return cover;
    }

    /// <summary>A position as a share of the span, exactly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Ball Share(long at)
    {
        double high = at;
        return new Ball(high * Step, (at - double.ConvertToIntegerNative<long>(high)) * Step, 0);
    }
}
