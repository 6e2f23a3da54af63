using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RootService.Domain.Beziers;
using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Breaks;

/// <summary>S at a break, and H: the width of the widest piece that reaches it.</summary>
internal readonly record struct BreakScale<T>(T Size, T Widest);

/// <summary>
/// A derivative of some pieces in Bézier form, and its band: rule 3 of docs/internals/contract-forms.md. The band is linear even
/// where the derivative is constant, so the degree is at least 1.
/// </summary>
internal readonly unsafe struct PieceCells<TPieces>(
    TPieces pieces, BreakSizes sizes, int derivative, CancellationToken cancellation) : ICellFormula
    where TPieces : struct, IPieces<TPieces>
{
    private const int BandExponent = -46;
    private const double BandShare = 1.0 / (1L << -BandExponent);

    public int Degree => Math.Max(pieces.Degree - derivative, 1);

    public int CellCount => pieces.Grid.Count;

    public int CellLength => Degree + 1;

    public int RowLength => Math.Max(pieces.Degree, 1) + 1;

    /// <summary>From one derivative to the next, S grows by 2d/H, with the degree d of the function itself.</summary>
    public double Headroom => 1 + ((double)pieces.Degree / Degree);

    private bool IsConstant => derivative == pieces.Degree;

    public double? ConstantOver(int first, int count) =>
        pieces.ConstantOver(first, count) is { } constant ? (derivative == 0 ? constant : 0) : null;

    public Interval Estimate<T>(int first, int count, CellRows rows)
        where T : struct, ILanes<T>
    {
        double terms = pieces.Estimate<T>(first, count, derivative, rows);
        if (IsConstant)
            new Span<double>(rows.Values(0), count).CopyTo(new Span<double>(rows.Values(1), count));
        (double least, double most) = Range(sizes.Plain.AsSpan(first, count + 1));
        Interval widest = derivative > 0 ? Range(pieces.Grid.WidestWidths.AsSpan(first, count + 1)) : default;
        for (int round = 0; round < derivative; round++)
        {
            least *= 2 * pieces.Degree / widest.End;
            most = (most * (2 * pieces.Degree / widest.Start)) + RoughLanes.Underflow;
        }

        most = (BandShare * (terms + most)) + RoughLanes.Underflow;
        return double.IsFinite(most) ? new Interval(BandShare * least, most) : new Interval(0, double.PositiveInfinity);
    }

    public void Values<T>(int cell, double level, Span<T> row)
        where T : struct, IArithmetic<T>
    {
        pieces.Values(cell, derivative, level, row[..(pieces.Degree - derivative + 1)], cancellation);
        if (IsConstant)
            row[1] = row[0];
    }

    /// <summary>For lanes, which leave a piece in doubt where S or H is out of their range.</summary>
    public void Roundings<T>(int cell, Span<T> row)
        where T : struct, IBandArithmetic<T> => Band(cell, 0, ReadScale<T>(cell), ReadScale<T>(cell + 1), row);

    public BreakScale<T> ScaleAt<T>(int index, int order)
        where T : struct, IScalar<T> =>
        new(sizes.At<T>(index), derivative + order > 0 ? pieces.Grid.WidestAt<T>(index) : default);

    /// <summary>The Bézier coefficients of the band of the cell's differences of some order, at the start of the row.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Band<T>(int cell, int order, BreakScale<T> start, BreakScale<T> end, Span<T> row)
        where T : struct, IBandArithmetic<T>
    {
        int degree = Degree - order;
        T width = pieces.Grid.Width<T>(cell), unit = T.From(1);
        for (int round = 0; round < order; round++)
            unit *= width / T.From(Degree - round);
        TermsBand(cell, order, row);
        T atStart = BreakBand(start, order, unit), atEnd = BreakBand(end, order, unit);
        for (int i = 0; i <= degree && degree > 0; i++)
            row[i] += ((atStart * T.From(degree - i)) + (atEnd * T.From(i))) / T.From(degree);
    }

    /// <summary>As <see cref="Band"/>, for the part that Σ|a[i]|·|x − break|ⁱ makes.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void TermsBand<T>(int cell, int order, Span<T> row)
        where T : struct, IBandArithmetic<T>
    {
        row[1] = default;
        pieces.Terms(cell, row[..(pieces.Degree + 1)]);
        foreach (ref T term in row)
            term = T.Scale(T.Abs(term), BandExponent);
        for (int round = 0; round < derivative + order; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            T divisor = round < derivative ? pieces.Grid.Width<T>(cell) : T.From(Degree + derivative - round);
            for (int i = 1; i < row.Length; i++)
                row[i - 1] = row[i] * T.From(i) / divisor;
            row[^1] = default;
        }

        row = row[..(CellLength - order)];
        BezierAlgebra.FromPowers(row, T.From(1), cancellation);
        if (pieces.FromRight)
            row.Reverse();
    }

    /// <summary>The part that S makes at a break, for a further derivative, times <paramref name="unit"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T BreakBand<T>(BreakScale<T> scale, int order, T unit)
        where T : struct, IArithmetic<T>
    {
        T band = T.Scale(scale.Size, BandExponent) * unit;
        for (int round = 0; round < derivative + order; round++)
            band = band * T.From(2 * pieces.Degree) / scale.Widest;
        return band;
    }

    /// <summary>The least and the largest of some sizes; NaN if one is.</summary>
    private static Interval Range(ReadOnlySpan<double> values)
    {
        if (!Scalars.AllFinite(values))
            return new Interval(double.NaN, double.NaN);
        ReadOnlySpan<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        var lanes = new Vector<double>(values[0]);
        foreach (Vector<double> vector in vectors)
            lanes = Vector.MinNative(lanes, vector);
        double least = values[0];
        for (int lane = 0; lane < Vector<double>.Count; lane++)
            least = double.MinNative(least, lanes[lane]);
        foreach (double value in values[(vectors.Length * Vector<double>.Count)..])
            least = double.MinNative(least, value);
        return new Interval(least, Scalars.Largest(values));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private BreakScale<T> ReadScale<T>(int index)
        where T : struct, IArithmetic<T> =>
        new(T.Read(sizes.Plain, index), derivative > 0 ? T.Read(pieces.Grid.WidestWidths, index) : default);
}
