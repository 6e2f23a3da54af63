using System.Diagnostics;
using System.Runtime.CompilerServices;
using RootService.Domain.Beziers;
using RootService.Domain.Forms.Breaks;
using RootService.Domain.Forms.Reductions;
using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Pieces;

/// <summary>Pieces in local power form, from left to right.</summary>
/// <param name="degree">Of each piece.</param>
/// <param name="grid">The breaks, ascending however they were given.</param>
/// <param name="powers">The constants of all pieces, then their linear terms, and so on.</param>
/// <param name="fromRight">True if the breaks were given descending, so that each piece is written about its right end.</param>
internal readonly struct PowerPieces(int degree, BreakGrid grid, double[] powers, bool fromRight) : IPieces<PowerPieces>
{
    public int Degree => degree;

    public BreakGrid Grid => grid;

    public bool FromRight => fromRight;

    /// <summary>Copies a valid matrix, highest power first, without its pieces of no width.</summary>
    public static PowerPieces Of(ReadOnlySpan<double> given, IReadOnlyList<double[]> matrix, int order, bool byColumns)
    {
        bool fromRight = given[0] > given[^1], plain = !fromRight && SplineValidation.InOrder(given, 1);
        double[] breaks = plain ? Scalars.Copy(given) : KnotConventions.Distinct(given);
        if (fromRight)
            Array.Reverse(breaks);
        int degree = order - 1, count = breaks.Length - 1;
        double[] powers = GC.AllocateUninitializedArray<double>(count * order);
        for (int i = 0; plain && byColumns && i < order; i++)
            matrix[degree - i].CopyTo(powers, i * count);
        for (int step = 0, next = 0; !(plain && byColumns) && step < given.Length - 1; step++)
        {
            int piece = fromRight ? given.Length - 2 - step : step;
            if (given[piece] == given[piece + 1])
                continue;
            double[]? row = byColumns ? null : matrix[piece];
            for (int i = 0; i < order; i++)
                powers[(i * count) + next] = row?[degree - i] ?? matrix[degree - i][piece];
            next++;
        }

        return new PowerPieces(degree, new BreakGrid(breaks), powers, fromRight);
    }

    /// <summary>The value or a derivative, in doubles.</summary>
    public double ValueAt(double x, int derivative)
    {
        int piece = KnotSpans.Find(grid.Breaks, 0, x);
        Span<double> terms = stackalloc double[degree + 1];
        for (int i = 0; i <= degree; i++)
            terms[i] = Powers(i)[piece];
        return Scalars.Horner(terms, x - grid.Breaks[fromRight ? piece + 1 : piece], derivative);
    }

    public double? ConstantOver(int first, int count)
    {
        for (int i = 0; i <= degree; i++)
        {
            if (Powers(i).Slice(first, count).ContainsAnyExcept(i == 0 ? powers[first] : 0))
                return null;
        }

        return powers[first];
    }

    public PowerPieces? Magnified(int exponent) =>
        Magnification.Of(powers, exponent) is { } larger ? new PowerPieces(degree, grid, larger, fromRight) : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Terms<T>(int piece, Span<T> terms)
        where T : struct, IArithmetic<T>
    {
        T width = grid.Width<T>(piece), power = width;
        terms[0] = T.Read(Powers(0), piece);
        for (int i = 1; i < terms.Length; i++, power *= width)
            terms[i] = T.Read(Powers(i), piece) * power;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public unsafe double Estimate<T>(int first, int count, int derivative, CellRows rows)
        where T : struct, ILanes<T>
    {
        Debug.Assert(count <= CellRows.MostCells && first + count <= grid.Count, "The cells exist, and fit the rows.");
        int top = degree - derivative;
        (double narrowest, double widest) = rows.MeasureWidths<T>(grid.Breaks.AsSpan(first), count);
        int widthExponent = Math.Max(-Scalars.Exponent(narrowest), Scalars.Exponent(widest) + 1);
        if (top > Binomials.MaxFloatingDegree || widthExponent * Math.Max(top, 1) > 960)
            return rows.GiveUp(count);

        // The error row holds the size at first. The last coefficient's holds the powers of the width until its turn.
        double* sizes = rows.Errors, widthPowers = Row(rows, top, top);
        new Span<double>(sizes, count).Clear();
        new Span<double>(widthPowers, count).Fill(1);
        for (int i = 0; i <= top; i++)
        {
            double factor = 1;
            for (int next = i + 1; next <= i + derivative; next++)
                factor *= next;
            T share = (fromRight && i % 2 == 1 ? -1 : 1) / Binomials.Row(top)[2 * i], multiple = factor;
            fixed (double* given = Powers(i + derivative).Slice(first, count))
            {
                double* row = Row(rows, top, i);
                for (nint cell = 0; cell < count; cell += T.Count)
                {
                    T power = T.Load(widthPowers + cell), term = T.Load(given + cell) * multiple * power;
                    T.Store(T.Load(sizes + cell) + T.Abs(term), sizes + cell);
                    T.Store(power * T.Load(rows.Widths + cell), widthPowers + cell);
                    T.Store(term * share, row + cell);
                }
            }
        }

        for (int round = 1; round <= top; round++)
        {
            for (int i = top; i >= round; i--)
            {
                double* row = Row(rows, top, i), below = Row(rows, top, i - 1);
                for (nint cell = 0; cell < count; cell += T.Count)
                    T.Store(T.Load(row + cell) + T.Load(below + cell), row + cell);
            }
        }

        double underflow = RoughLanes.Underflow * RoughLanes.PowerOfTwo(top);
        var all = new Span<double>(sizes, count);
        double largest = Scalars.AllFinite(all) ? Scalars.Largest(all) + underflow : double.PositiveInfinity;
        for (nint cell = 0; cell < count; cell += T.Count)
            T.Store(T.Fma(T.Load(sizes + cell) * ((3 * degree) + 6), ErrorFree.Unit, underflow), rows.Errors + cell);
        return largest;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Values<T>(int piece, int derivative, double level, Span<T> row, CancellationToken cancellation)
        where T : struct, IArithmetic<T>
    {
        for (int i = 0; i < row.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            row[i] = T.Read(Powers(i + derivative), piece);
            for (int factor = i + 1; factor <= i + derivative; factor++)
                row[i] *= T.From(factor);
        }

        if (level != 0)
            row[0] -= T.From(level);
        BezierAlgebra.FromPowers(row, fromRight ? -grid.Width<T>(piece) : grid.Width<T>(piece), cancellation);
        if (fromRight)
            row.Reverse();
    }

    /// <summary>One power's coefficient in each piece.</summary>
    private ReadOnlySpan<double> Powers(int power) => powers.AsSpan(power * grid.Count, grid.Count);

    /// <summary>The row of the i-th coefficient from the end that the pieces are written about.</summary>
    private unsafe double* Row(CellRows rows, int top, int i) => rows.Values(fromRight ? top - i : i);
}
