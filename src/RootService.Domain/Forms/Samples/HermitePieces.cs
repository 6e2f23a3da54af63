using System.Diagnostics;
using System.Runtime.CompilerServices;
using RootService.Domain.Forms.Breaks;
using RootService.Domain.Forms.Reductions;
using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Samples;

/// <summary>The cubics between samples, from the value and the slope at each.</summary>
/// <param name="grid">The samples' x.</param>
/// <param name="y">Their values.</param>
/// <param name="slopes">Their slopes over 2^<paramref name="slopeExponent"/>, so that the units of x and y never matter.</param>
/// <param name="slopeExponent">That exponent.</param>
internal readonly struct HermitePieces(BreakGrid grid, double[] y, double[] slopes, int slopeExponent) : IPieces<HermitePieces>
{
    public int Degree => 3;

    public BreakGrid Grid => grid;

    public bool FromRight => false;

    public double SlopeAt(int sample) => Math.ScaleB(slopes[sample], slopeExponent);

    /// <summary>The value or a derivative, in doubles.</summary>
    public double ValueAt(double x, int derivative)
    {
        if (derivative > 3)
            return 0;
        int piece = KnotSpans.Find(grid.Breaks, 0, x);
        (double start, double end) = (grid.Breaks[piece], grid.Breaks[piece + 1]);
        (double left, double right) = (y[piece], y[piece + 1]);
        double third = double.IsFinite(end - start) ? (end - start) / 3 : (end / 3) - (start / 3);
        ReadOnlySpan<double> bezier = [left, left + Rise(piece, third), right - Rise(piece + 1, third), right];
        Span<double> values = stackalloc double[derivative + 1];
        DeBoor.Evaluate([start, start, start, start, end, end, end, end], bezier, 3, 3, x, values);
        return values[derivative];
    }

    public double? ConstantOver(int first, int count) =>
        y.AsSpan(first, count + 1).ContainsAnyExcept(y[first]) || slopes.AsSpan(first, count + 1).ContainsAnyExcept(0)
            ? null
            : y[first];

    /// <summary>The slopes' exponent rises only to zero, since it also multiplies the allowance for their underflow.</summary>
    public HermitePieces? Magnified(int exponent)
    {
        int raised = Math.Clamp(-slopeExponent, 0, exponent);
        return (Magnification.Of(y, exponent), Magnification.Of(slopes, exponent - raised)) is ({ } values, { } steeper)
            ? new HermitePieces(grid, values, steeper, slopeExponent + raised)
            : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Terms<T>(int piece, Span<T> terms)
        where T : struct, IArithmetic<T>
    {
        T width = grid.Width<T>(piece), rise = T.Difference(T.Read(y, piece + 1), T.Read(y, piece));
        (terms[0], terms[1]) = (T.Read(y, piece), Rise(piece, width));
        T left = terms[1] - rise;
        terms[3] = left + (Rise(piece + 1, width) - rise);
        terms[2] = terms[3] + left;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public unsafe double Estimate<T>(int first, int count, int derivative, CellRows rows)
        where T : struct, ILanes<T>
    {
        Debug.Assert(count <= CellRows.MostCells && first + count <= grid.Count, "The cells exist, and fit the rows.");
        (double narrowest, double widest) = rows.MeasureWidths<T>(grid.Breaks.AsSpan(first), count);
        double scale = RoughLanes.PowerOfTwo(slopeExponent), underflow = RoughLanes.Underflow * (1 + scale);
        if (!(narrowest > 1e-290 && widest < 1e290 && scale > 0))
            return rows.GiveUp(count);
        fixed (double* value = y.AsSpan(first, count + 1), slope = slopes.AsSpan(first, count + 1))
        {
            for (nint cell = 0; cell < count; cell += T.Count)
            {
                T third = T.Load(rows.Widths + cell) * (1.0 / 3), left = T.Load(value + cell), right = T.Load(value + cell + 1);
                T leftRise = T.Load(slope + cell) * third * scale, rightRise = T.Load(slope + cell + 1) * third * scale;
                T.Store(left, rows.Values(0) + cell);
                T.Store(left + leftRise, rows.Values(1) + cell);
                T.Store(right - rightRise, rows.Values(2) + cell);
                T.Store(right, rows.Values(3) + cell);
                T rises = T.Max(T.Abs(leftRise), T.Abs(rightRise)), ends = T.Max(T.Abs(left), T.Abs(right));
                T.Store(T.Fma(T.Fma(rises, 7, ends * 3), ErrorFree.Unit, underflow), rows.Errors + cell);
            }
        }

        return rows.Differentiate<T>(count, 3, derivative);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Values<T>(int piece, int derivative, double level, Span<T> row, CancellationToken cancellation)
        where T : struct, IArithmetic<T>
    {
        if (derivative > 0)
        {
            Derivative(piece, derivative, level, row);
            return;
        }

        T third = grid.Width<T>(piece) / T.From(3);
        row[0] = T.Difference(T.Read(y, piece), T.From(level));
        row[3] = T.Difference(T.Read(y, piece + 1), T.From(level));
        row[1] = row[0] + Rise(piece, third);
        row[2] = row[3] - Rise(piece + 1, third);
    }

    /// <summary>Written in how far each tangent leaves the chord, and divided last, so that a line gives exact zeros.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Derivative<T>(int piece, int derivative, double level, Span<T> row)
        where T : struct, IArithmetic<T>
    {
        T width = grid.Width<T>(piece), rise = T.Difference(T.Read(y, piece + 1), T.Read(y, piece));
        T left = Rise(piece, width) - rise, right = Rise(piece + 1, width) - rise;
        T both = left + right, power = width;
        for (int order = 1; order < derivative; order++)
            power *= width;
        if (derivative == 1)
            (row[0], row[1], row[2]) = (rise + left, rise - both, rise + right);
        else if (derivative == 2)
            (row[0], row[1]) = (T.From(-2) * (both + left), T.From(2) * (both + right));
        else
            row[0] = T.From(6) * both;
        T lift = T.From(level) * power;
        foreach (ref T coefficient in row)
            coefficient = (coefficient - lift) / power;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Rise<T>(int sample, T run)
        where T : struct, IArithmetic<T> => T.Scale(T.Read(slopes, sample) * run, slopeExponent);

    private double Rise(int sample, double run)
    {
        int exponent = Scalars.Exponent(run);
        return Math.ScaleB(slopes[sample] * Math.ScaleB(run, -exponent), slopeExponent + exponent);
    }
}
