using System.Runtime.CompilerServices;

namespace RootService.Domain.Certified;

/// <summary>
/// The part of [0, 1] from <c>Ratio·End</c> to <c>End</c>. Both numbers are multiples of 2^-53, so that de Casteljau's
/// weights are exact and the part's ends are known exactly.
/// </summary>
internal readonly record struct Zoom(double Ratio, double End)
{
    private const double Grid = 1L << 53;

    [ThreadStatic]
    private static DoublePair[]? threadScratch;

    private static DoublePair[] Scratch => threadScratch ??= new DoublePair[2 * (PieceBlock.MaxDegree + 1)];

    /// <summary>Holds <paramref name="wanted"/>, and reaches less than 2^-50 beyond it.</summary>
    public static Zoom Onto(Interval wanted)
    {
        double end = Math.Max(Math.Ceiling(wanted.End * Grid), 1) / Grid;
        return new Zoom(Math.Max(Math.Floor(wanted.Start / end * Grid) - 1, 0) / Grid, end);
    }

    /// <summary>Replaces Bézier coefficients by those of the part, in double-double.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Restrict(Span<Ball> values)
    {
        Span<DoublePair> scratch = Scratch;
        Span<DoublePair> sizes = MixSizes(values, scratch), sums = scratch.Slice(values.Length, values.Length);
        for (int i = 0; i < values.Length; i++)
            sums[i] = new DoublePair(values[i].High, values[i].Low);
        Mix<DoubleDoubleStep>(sums);
        double rounding = 16 * values.Length * ErrorFree.Unit * ErrorFree.Unit;
        for ((int i, int last) = Inexact(values); i <= last; i++)
            values[i] = new Ball(sums[i].First, sums[i].Second, Radius(sizes[i], rounding));
    }

    /// <summary>The same for a band. It is not negative, so nothing cancels and doubles keep its relative accuracy.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void RestrictBand(Span<Ball> band)
    {
        Span<DoublePair> sizes = MixSizes(band, Scratch);
        for ((int i, int last) = Inexact(band); i <= last; i++)
            band[i] = new Ball(sizes[i].First, 0, Radius(sizes[i], 4 * band.Length * ErrorFree.Unit));
    }

    /// <summary>An interval of the part's own parameter, in the outer one, rounded outwards.</summary>
    public Interval Outward(Interval inner) => new(
        End * Math.FusedMultiplyAdd(1 - Ratio, inner.Start, Ratio) * (1 - (4 * ErrorFree.Unit)),
        Math.Min(End * Math.FusedMultiplyAdd(1 - Ratio, inner.End, Ratio) * (1 + (4 * ErrorFree.Unit)), 1));

    private static double Radius(DoublePair size, double rounding) => (2 * size.Second) + (rounding * size.First) + Ball.Underflow;

    /// <summary>Each coefficient's size and radius, mixed with the same weights as the coefficients, bound its error.</summary>
    private Span<DoublePair> MixSizes(ReadOnlySpan<Ball> values, Span<DoublePair> scratch)
    {
        Span<DoublePair> sizes = scratch[..values.Length];
        for (int i = 0; i < values.Length; i++)
            sizes[i] = new DoublePair(Math.Abs(values[i].High), values[i].Radius);
        Mix<SideBySideStep>(sizes);
        return sizes;
    }

    /// <summary>All but the exact zeros at an end that is kept, which stay exact. Any other zero may be an underflow.</summary>
    private (int First, int Last) Inexact(ReadOnlySpan<Ball> values)
    {
        int first = 0, last = values.Length - 1;
        while (Ratio == 0 && first <= last && values[first].IsZero)
            first++;
        while (End == 1 && first <= last && values[last].IsZero)
            last--;
        return (first, last);
    }

    /// <summary>De Casteljau's algorithm twice: keep what is left of End, then what is right of Ratio.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private unsafe void Mix<TStep>(Span<DoublePair> values)
        where TStep : struct, IMixStep
    {
        (double end, double ratio) = (End, Ratio);
        fixed (DoublePair* first = values)
        {
            DoublePair* last = first + values.Length - 1;
            for (DoublePair* done = first; end < 1 && done < last; done++)
            {
                for (DoublePair* value = last; value > done; value--)
                    *value = TStep.Mix(value[-1], 1 - end, *value, end);
            }

            for (DoublePair* done = last; ratio > 0 && done > first; done--)
            {
                for (DoublePair* value = first; value < done; value++)
                    *value = TStep.Mix(*value, 1 - ratio, value[1], ratio);
            }
        }
    }
}
