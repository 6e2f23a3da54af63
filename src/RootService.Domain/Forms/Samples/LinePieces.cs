using System.Diagnostics;
using System.Runtime.CompilerServices;
using RootService.Domain.Forms.Breaks;
using RootService.Domain.Forms.Reductions;
using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Samples;

/// <summary>The straight lines between samples, each from its value at its start and at its end.</summary>
internal readonly struct LinePieces(BreakGrid grid, double[] starts, double[] ends) : IPieces<LinePieces>
{
    public int Degree => 1;

    public BreakGrid Grid => grid;

    public bool FromRight => false;

    /// <summary>From samples in ascending order. An x that is given twice is a step.</summary>
    public static LinePieces Through(double[] x, double[] y)
    {
        if (SplineValidation.InOrder(x, 1))
            return new LinePieces(new BreakGrid(x), y[..^1], y[1..]);
        int[] lines = [.. Enumerable.Range(0, x.Length - 1).Where(i => x[i] < x[i + 1])];
        var grid = new BreakGrid(KnotConventions.Distinct(x));
        return new LinePieces(grid, Array.ConvertAll(lines, i => y[i]), Array.ConvertAll(lines, i => y[i + 1]));
    }

    /// <summary>The value or a derivative, in doubles.</summary>
    public double ValueAt(double x, int derivative)
    {
        if (derivative > 1)
            return 0;
        int piece = KnotSpans.Find(grid.Breaks, 0, x);
        (double start, double end) = (grid.Breaks[piece], grid.Breaks[piece + 1]);
        Span<double> values = stackalloc double[derivative + 1];
        DeBoor.Evaluate([start, start, end, end], [starts[piece], ends[piece]], 1, 1, x, values);
        return values[derivative];
    }

    public double? ConstantOver(int first, int count) =>
        starts.AsSpan(first, count).ContainsAnyExcept(starts[first]) || ends.AsSpan(first, count).ContainsAnyExcept(starts[first])
            ? null
            : starts[first];

    public LinePieces? Magnified(int exponent) =>
        (Magnification.Of(starts, exponent), Magnification.Of(ends, exponent)) is ({ } first, { } last)
            ? new LinePieces(grid, first, last)
            : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Terms<T>(int piece, Span<T> terms)
        where T : struct, IArithmetic<T> => (terms[0], terms[1]) = (T.Read(starts, piece), Rise<T>(piece));

    [MethodImpl(MethodImplOptions.NoInlining)]
    public unsafe double Estimate<T>(int first, int count, int derivative, CellRows rows)
        where T : struct, ILanes<T>
    {
        Debug.Assert(count <= CellRows.MostCells && first + count <= grid.Count, "The cells exist, and fit the rows.");
        (double narrowest, double widest) = rows.MeasureWidths<T>(grid.Breaks.AsSpan(first), count);
        if (!(narrowest > 1e-290 && widest < 1e290))
            return rows.GiveUp(count);
        starts.AsSpan(first, count).CopyTo(new Span<double>(rows.Values(0), count));
        ends.AsSpan(first, count).CopyTo(new Span<double>(rows.Values(1), count));
        for (nint cell = 0; cell < count; cell += T.Count)
        {
            T size = T.Max(T.Abs(T.Load(rows.Values(0) + cell)), T.Abs(T.Load(rows.Values(1) + cell)));
            T.Store(T.Fma(size, 2 * ErrorFree.Unit, RoughLanes.Underflow), rows.Errors + cell);
        }

        return rows.Differentiate<T>(count, 1, derivative);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Values<T>(int piece, int derivative, double level, Span<T> row, CancellationToken cancellation)
        where T : struct, IArithmetic<T>
    {
        if (derivative == 0)
        {
            row[0] = T.Difference(T.Read(starts, piece), T.From(level));
            row[1] = T.Difference(T.Read(ends, piece), T.From(level));
            return;
        }

        // Divided last, so that a line whose slope is the level gives an exact zero.
        T width = grid.Width<T>(piece);
        row[0] = (Rise<T>(piece) - (T.From(level) * width)) / width;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Rise<T>(int piece)
        where T : struct, IArithmetic<T> => T.Difference(T.Read(ends, piece), T.Read(starts, piece));
}
