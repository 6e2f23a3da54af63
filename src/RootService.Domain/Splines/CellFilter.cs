using System.Diagnostics;
using System.Runtime.CompilerServices;
using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;

namespace RootService.Domain.Splines;

/// <summary>Runs a formula in plain doubles: on all cells for its index, and on those that a level can reach.</summary>
internal static unsafe class CellFilter
{
    /// <summary>Fewer cells than this are not worth an index.</summary>
    private const int FewestIndexed = 128;

    /// <summary>As <see cref="BandedSpline.Sift"/>. The index serves every level, and is kept.</summary>
    public static List<CoefficientRange> Sift<TFormula>(
        TFormula formula, ref CoefficientIndex? index, double level, double? tolerance, CancellationToken cancellation)
        where TFormula : struct, ICellFormula => formula.CellCount < FewestIndexed
        ? [new(0, formula.CellCount * formula.CellLength)]
        : (index ??= BuildIndex(formula, cancellation)).Sift(level, tolerance ?? 0);

    /// <summary>Fills in rough coefficients for a range of whole cells.</summary>
    public static void Estimate<TFormula>(
        TFormula formula, double level, double? tolerance, CoefficientRange range, CoefficientRows rows,
        CancellationToken cancellation)
        where TFormula : struct, ICellFormula
    {
        int length = formula.CellLength;
        using var scratch = new RentedRows(1, (CellRows.OtherRows + formula.RowLength) * CellRows.RowLength);
        fixed (double* start = scratch[0])
        {
            var block = new CellRows(start);
            for (int done = 0; done < range.Length; done += CellRows.MostCells * length)
            {
                cancellation.ThrowIfCancellationRequested();
                int count = Math.Min(CellRows.MostCells, (range.Length - done) / length);
                (double least, double most) = Run(formula, (range.First + done) / length, count, block);
                double band = tolerance == 0 ? 0 : ((most * formula.Headroom) + (tolerance ?? 0)) * RoughLanes.RoundUp;
                least = tolerance == 0 ? 0 : Scalars.Saturate(least + (tolerance ?? 0)) / RoughLanes.RoundUp;
                rows.LeastBand.Slice(done, count * length).Fill(Math.Max(least - RoughLanes.Underflow, 0));
                rows.Band.Slice(done, count * length).Fill(double.IsNaN(band) ? double.PositiveInfinity : band);
                Spread(block, count, level, rows.High.Slice(done, count * length), rows.Radius.Slice(done, count * length));
            }
        }

        rows.Low[..range.Length].Fill(double.NaN);
    }

    /// <summary>Takes off the level, and puts the cells' coefficients in the spline's order.</summary>
    private static void Spread(CellRows block, int count, double level, Span<double> values, Span<double> radii)
    {
        Debug.Assert(count <= CellRows.MostCells && values.Length % count == 0 && radii.Length == values.Length, "Whole cells.");
        int length = values.Length / count;
        double levelError = ErrorFree.Unit * Math.Abs(level);
        fixed (double* value = values, radius = radii)
        {
            for (nint cell = 0, next = 0; cell < count; cell++)
            {
                double error = (block.Errors[cell] + levelError) * RoughLanes.RoundUp;
                error = error < double.PositiveInfinity ? error : double.PositiveInfinity;
                double* source = block.Values(0) + cell;
                for (nint end = next + length; next < end; next++, source += CellRows.RowLength)
                    (value[next], radius[next]) = (*source - level, error);
            }
        }
    }

    private static CoefficientIndex BuildIndex<TFormula>(TFormula formula, CancellationToken cancellation)
        where TFormula : struct, ICellFormula
    {
        var bounds = new Interval[(formula.CellCount + CellRows.MostCells - 1) / CellRows.MostCells];
        var constants = new double?[bounds.Length];
        using var scratch = new RentedRows(1, (CellRows.OtherRows + formula.RowLength) * CellRows.RowLength);
        fixed (double* start = scratch[0])
        {
            var block = new CellRows(start);
            for (int i = 0; i < bounds.Length; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                int first = i * CellRows.MostCells, count = Math.Min(CellRows.MostCells, formula.CellCount - first);
                constants[i] = formula.ConstantOver(first, count);
                double clearance = Run(formula, first, count, block).End;
                bounds[i] = count == CellRows.MostCells && Lanes.Widest >= Lanes4.Count
                    ? Bound<Lanes4>(block, count, formula.CellLength, clearance)
                    : Bound<Lanes1>(block, count, formula.CellLength, clearance);
            }
        }

        int length = formula.CellLength;
        return new CoefficientIndex(bounds, constants, CellRows.MostCells * length, formula.CellCount * length, formula.Degree);
    }

    private static Interval Run<TFormula>(TFormula formula, int first, int count, CellRows block)
        where TFormula : struct, ICellFormula =>
        first + Lanes.Padded(count) + Lanes.Stride > formula.CellCount ? formula.Estimate<Lanes1>(first, count, block)
        : Lanes.Widest >= Lanes4.Count ? formula.Estimate<Lanes4>(first, Lanes.Padded(count), block)
        : formula.Estimate<Lanes2>(first, Lanes.Padded(count), block);

    /// <summary>Holds each coefficient of a block with its clearance. The whole line if one overflowed.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Interval Bound<T>(CellRows block, int count, int length, double clearance)
        where T : struct, ILanes<T>
    {
        T highest = double.NegativeInfinity, lowest = highest, errors = 0;
        for (int i = 0; i < length; i++)
        {
            double* row = block.Values(i);
            for (nint cell = 0; cell < count; cell += T.Count)
            {
                highest = T.Max(highest, T.Load(row + cell));
                lowest = T.Max(lowest, -T.Load(row + cell));
                // A sum, unlike a native maximum, never drops a NaN.
                errors += T.Load(block.Errors + cell);
            }
        }

        double margin = (T.Largest(errors) + clearance) * RoughLanes.RoundUp;
        return T.Bits(errors < double.PositiveInfinity) == (1 << T.Count) - 1 && double.IsFinite(margin)
            ? new Interval(-T.Largest(lowest) - margin, T.Largest(highest) + margin)
            : new Interval(double.NegativeInfinity, double.PositiveInfinity);
    }
}
