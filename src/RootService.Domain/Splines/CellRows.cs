using System.Diagnostics;
using System.Runtime.CompilerServices;
using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;

namespace RootService.Domain.Splines;

/// <summary>
/// A block of cells in plain doubles, a lane to each: a row for each coefficient, and one for the cell's error. That bound holds
/// once multiplied by <see cref="RoughLanes.RoundUp"/>, leaves 2u of each coefficient to spare,
/// and is not finite after an overflow.
/// </summary>
internal readonly unsafe struct CellRows(double* start)
{
    public const int MostCells = 64;

    /// <summary>Room for the cells, and for lanes past the last one.</summary>
    public const int RowLength = MostCells + (2 * Lanes.Stride);

    /// <summary>The rows besides those of the coefficients.</summary>
    public const int OtherRows = 2;

    public double* Errors => start;

    public double* Widths => start + RowLength;

    public double* Values(int coefficient) => start + ((OtherRows + coefficient) * RowLength);

    /// <summary>Fills in the widths of pieces, and returns their range.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public Interval MeasureWidths<T>(ReadOnlySpan<double> breaks, int count)
        where T : struct, ILanes<T>
    {
        Debug.Assert(count <= MostCells && count % T.Count == 0, "Whole vectors fit the rows.");
        T widest = 0, narrowest = double.NegativeInfinity;
        fixed (double* ends = breaks[..(count + 1)])
        {
            for (int cell = 0; cell < count; cell += T.Count)
            {
                T width = T.Load(ends + cell + 1) - T.Load(ends + cell);
                T.Store(width, Widths + cell);
                widest = T.Max(widest, width);
                narrowest = T.Max(narrowest, -width);
            }
        }

        return new Interval(-T.Largest(narrowest), T.Largest(widest));
    }

    /// <summary>
    /// Differentiates Bézier pieces. Returns a bound on the size Σ|a[i]|·hⁱ of each in powers, which at degree n is at most 3ⁿ
    /// times its largest coefficient.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public double Differentiate<T>(int count, int degree, int order)
        where T : struct, ILanes<T>
    {
        for (; order > 0; order--, degree--)
        {
            for (int cell = 0; cell < count; cell += T.Count)
            {
                T rate = degree / T.Load(Widths + cell), size = 0;
                for (int i = 0; i < degree; i++)
                {
                    T slope = (T.Load(Values(i + 1) + cell) - T.Load(Values(i) + cell)) * rate;
                    T.Store(slope, Values(i) + cell);
                    size = T.Max(size, T.Abs(slope));
                }

                T own = T.Fma(size, 6 * ErrorFree.Unit, RoughLanes.Underflow);
                T.Store(T.Fma(T.Load(Errors + cell), rate + rate, own), Errors + cell);
            }
        }

        var errors = new Span<double>(Errors, count);
        double largest = 0, growth = 1;
        for (int i = 0; i <= degree; i++)
            (largest, growth) = (Math.Max(largest, Scalars.Largest(new Span<double>(Values(i), count))), i > 0 ? 3 * growth : 1);
        return Scalars.AllFinite(errors) ? (largest + Scalars.Largest(errors)) * growth : double.PositiveInfinity;
    }

    /// <summary>Leaves every cell to the finer arithmetics, and returns a bound that says so.</summary>
    public double GiveUp(int count)
    {
        new Span<double>(Errors, count).Fill(double.PositiveInfinity);
        return double.PositiveInfinity;
    }
}
