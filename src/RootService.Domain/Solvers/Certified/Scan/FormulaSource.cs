using System.Diagnostics;
using System.Numerics;
using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;
using RootService.Domain.Splines;

namespace RootService.Domain.Solvers.Certified.Scan;

/// <summary>
/// The ranges of a formula's coefficients that its sieve kept, put end to end. That is a spline with the same roots and sign
/// changes (docs/internals/proofs.md). A long one is worked out in plain doubles, and in double-doubles only for a span in doubt.
/// </summary>
internal unsafe ref struct FormulaSource : ISplineSource, ICoefficientSigns
{
    private const double RoundUp = 1 + (8 * ErrorFree.Unit);

    private readonly BandedSpline formula;
    private readonly Excerpt excerpt;
    private readonly RentedRows storage, windowStorage;
    private readonly CoefficientRows rows, window;
    private readonly CancellationToken cancellation;
    private readonly bool isLong;

    /// <summary>The coefficients, not mirrored, that <see cref="window"/> holds in double-double.</summary>
    private CoefficientRange inWindow;
    private bool mirrored;

    public FormulaSource(BandedSpline formula, CancellationToken cancellation)
    {
        (this.formula, this.cancellation) = (formula, cancellation);
        Degree = formula.Degree;
        isLong = formula.Count >= PlainView.FewestCoefficients;
        excerpt = new Excerpt(formula.Sift(cancellation));
        storage = new RentedRows(CoefficientRows.RowCount, CoefficientRows.Length(excerpt.Count, Degree));
        windowStorage = new RentedRows(CoefficientRows.RowCount, isLong ? CoefficientRows.Length(WindowLength, Degree) : 0);
        rows = new CoefficientRows(storage);
        window = new CoefficientRows(windowStorage);
        excerpt.Approximate(formula, new CoefficientRange(0, excerpt.Count), rows, roughly: isLong, cancellation);
    }

    public int Degree { get; }

    public readonly PlainView View => isLong
        ? new PlainView(rows.High[..excerpt.Count], rows.Radius, rows.Band)
        {
            IsChain = formula.IsChain,
            LeastBands = rows.LeastBand,
        }
        : default;

    /// <summary>Lanes work out several pieces for the price of one.</summary>
    private readonly int WindowLength => (Degree + 1) * (formula.IsChain ? Vector<double>.Count : 1);

    public readonly ReadOnlySpan<double> Knots => rows.Knots[..(excerpt.Count + Degree + 1)];

    public readonly void Dispose()
    {
        storage.Dispose();
        windowStorage.Dispose();
    }

    /// <summary>Turns f(x) into f(−x). The signs must have been read before.</summary>
    public void Mirror()
    {
        mirrored = true;
        Excerpt.MirrorKnots(rows.Knots[..Knots.Length]);
        for (int row = 1; row < CoefficientRows.RowCount; row++)
            storage[row][..excerpt.Count].Reverse();
    }

    public readonly SideBits Signs(int first, int count)
    {
        (ulong above, ulong below) = Lanes.Widest >= Lanes4.Count
            ? Beyond<Lanes4>(first, count, withBand: false)
            : Beyond<Lanes2>(first, count, withBand: false);
        ulong doubts = ~(above | below) & (ulong.MaxValue >> (64 - count));
        for (ulong rest = doubts; rest != 0; rest &= rest - 1)
        {
            int bit = BitOperations.TrailingZeroCount(rest);
            doubts ^= rows.Radius[first + bit] == 0 ? 1UL << bit : 0;
        }

        if (doubts != 0)
            Settle<Ball>(first, ref doubts, ref above, ref below);
        if (doubts != 0)
            Settle<Rational>(first, ref doubts, ref above, ref below);
        return new SideBits(above, below);
    }

    public readonly SideBits Sides<T>(int first, int count)
        where T : struct, ILanes<T> => Beyond<T>(first, count, withBand: true);

    public SpanBounds Gather(int first, double* high, double* low)
    {
        double lows = 0;
        for (int i = first; i <= first + Degree; i++)
            lows += rows.Low[i];
        if (!double.IsNaN(lows))
            return Gather(in rows, first, 1, high, low);
        int original = mirrored ? excerpt.Count - first - Degree - 1 : first;
        if (original < inWindow.First || original + Degree >= inWindow.End)
        {
            inWindow = new CoefficientRange(original, Math.Min(original + WindowLength, excerpt.Count));
            excerpt.Approximate(formula, inWindow, window, roughly: false, cancellation);
        }

        return Gather(in window, original - inWindow.First + (mirrored ? Degree : 0), mirrored ? -1 : 1, high, low);
    }

    public readonly void Load<T>(int first, Span<Banded<T>> destination)
        where T : struct, IScalar<T>
    {
        excerpt.Load(formula, mirrored ? excerpt.Count - first - destination.Length : first, destination);
        if (mirrored)
            destination.Reverse();
    }

    private readonly SpanBounds Gather(in CoefficientRows from, int index, int step, double* high, double* low)
    {
        double size = 0, band = 0, radius = 0;
        bool flat = true;
        for (int i = 0; i <= Degree; i++, index += step)
        {
            double value = high[i * Lanes.Stride] = from.High[index];
            low[i * Lanes.Stride] = from.Low[index];
            size = double.MaxNative(size, Math.Abs(value));
            band = double.MaxNative(band, from.Band[index]);
            radius = double.MaxNative(radius, from.Radius[index]);
            flat &= (Math.Abs(value) + from.Radius[index]) * RoundUp <= from.LeastBand[index];
        }

        return new SpanBounds(size, band, radius, flat);
    }

    /// <summary>Which coefficients are proven to lie beyond zero, or beyond their δ.</summary>
    private readonly SideBits Beyond<T>(int first, int count, bool withBand)
        where T : struct, ILanes<T>
    {
        Debug.Assert(first + Lanes.Padded(count) <= rows.High.Length, "Whole vectors can be read.");
        ulong above = 0, below = 0, wanted = ulong.MaxValue >> (64 - count);
        fixed (double* high = &rows.High[first], radius = &rows.Radius[first], band = &rows.Band[first])
        {
            for (int i = 0; i < count; i += T.Count)
            {
                T margin = (withBand ? T.Load(radius + i) + T.Load(band + i) : T.Load(radius + i)) * RoundUp;
                above |= (ulong)T.Bits(T.Load(high + i) > margin) << i;
                below |= (ulong)T.Bits(T.Load(high + i) < -margin) << i;
            }
        }

        return new SideBits(above & wanted, below & wanted);
    }

    /// <summary>Takes the doubtful signs of a word from a finer arithmetic, as far as that can tell them.</summary>
    private readonly void Settle<T>(int first, ref ulong doubts, ref ulong above, ref ulong below)
        where T : struct, IScalar<T>
    {
        var loaded = new Banded<T>[BitOperations.PopCount(doubts)];
        for (ulong rest = doubts; rest != 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            int start = BitOperations.TrailingZeroCount(rest), length = BitOperations.TrailingZeroCount(~(rest >> start));
            excerpt.Load(formula.Values, first + start, loaded.AsSpan(0, length));
            for (int i = 0; i < length; i++, rest &= rest - 1)
            {
                int? sign = T.SignOf(loaded[i].Value);
                ulong bit = 1UL << (start + i);
                doubts ^= sign is null ? 0 : bit;
                if (sign == 0)
                    rows.StoreZero(first + start + i);
                above |= sign > 0 ? bit : 0;
                below |= sign < 0 ? bit : 0;
            }
        }
    }
}
