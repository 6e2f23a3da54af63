using System.Diagnostics;
using System.Runtime.CompilerServices;
using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;

namespace RootService.Domain.Splines;

/// <summary>
/// A low derivative of a B-spline, a coefficient to a cell, by the differentiation formula. Its band follows by the same
/// formula, with sums for differences. Every B-spline of the derivative must have some width.
/// </summary>
internal readonly unsafe struct SplineCells(BSpline spline, int derivative) : ICellFormula
{
    public int Degree => spline.Degree - derivative;

    public int CellCount => spline.Coefficients.Length - derivative;

    public int CellLength => 1;

    public int RowLength => derivative + 1;

    public double Headroom => 1;

    public double? ConstantOver(int first, int count) => null;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public Interval Estimate<T>(int first, int count, CellRows rows)
        where T : struct, ILanes<T>
    {
        ReadOnlySpan<double> coefficients = spline.Coefficients, knots = spline.Knots;
        if (!(knots[^1] - knots[0] < 1e300))
            return new Interval(0, rows.GiveUp(count));
        Range acting = Math.Max(first - 1, 0)..Math.Min(first + count + derivative + 1, coefficients.Length);
        double rounding = (Banded.RelativeRounding * Scalars.Largest(coefficients[acting])) + RoughLanes.Underflow;
        double* values = rows.Values(0), errors = rows.Errors;
        fixed (double* given = &coefficients[first], around = &knots[first])
        {
            for (int cell = 0; derivative == 0 && cell < count; cell += T.Count)
            {
                T.Store(T.Load(given + cell), values + cell);
                T.Store(T.Fma(T.Abs(T.Load(given + cell)), 2 * ErrorFree.Unit, RoughLanes.Underflow), errors + cell);
            }

            for (int round = 1; round <= derivative; round++)
            {
                int length = T.Count == 1 ? count + derivative - round : Lanes.Padded(count + derivative - round);
                Debug.Assert(first + length + round <= coefficients.Length, "Every lane reads a coefficient.");
                double* source = round == 1 ? given : values, left = around + round, right = around + spline.Degree + 1;
                T factor = spline.Degree - round + 1, fastest = 0;
                for (nint cell = 0; cell < length; cell += T.Count)
                {
                    T rate = factor / (T.Load(right + cell) - T.Load(left + cell));
                    T slope = (T.Load(source + cell + 1) - T.Load(source + cell)) * rate;
                    T error = T.Fma(T.Abs(slope), 6 * ErrorFree.Unit, RoughLanes.Underflow);
                    if (round > 1)
                        error = T.Fma(T.Load(errors + cell) + T.Load(errors + cell + 1), rate, error);
                    T.Store(slope, values + cell);
                    T.Store(error, errors + cell);
                    fastest = T.Max(fastest, rate);
                }

                rounding = (2 * rounding * T.Largest(fastest)) + RoughLanes.Underflow;
            }
        }

        return new Interval(0, rounding);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Values<T>(int cell, double level, Span<T> row)
        where T : struct, IArithmetic<T>
    {
        ReadOnlySpan<double> coefficients = spline.Coefficients;
        if (derivative == 0)
        {
            row[0] = T.Difference(T.Read(coefficients, cell), T.From(level));
            return;
        }

        for (int round = 1; round <= derivative; round++)
        {
            for (int i = 0; i <= derivative - round; i++)
            {
                T rise = round == 1
                    ? T.Difference(T.Read(coefficients, cell + i + 1), T.Read(coefficients, cell + i))
                    : row[i + 1] - row[i];
                row[i] = rise * Rate<T>(cell + i, round);
            }
        }

        if (level != 0)
            row[0] -= T.From(level);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Roundings<T>(int cell, Span<T> row)
        where T : struct, IBandArithmetic<T>
    {
        for (int i = 0; i <= derivative; i++)
            row[i] = T.Scale(Banded.Neighbourhood<T>(spline.Coefficients, cell + i), Banded.RoundingExponent);
        for (int round = 1; round <= derivative; round++)
        {
            for (int i = 0; i <= derivative - round; i++)
                row[i] = (row[i + 1] + row[i]) * Rate<T>(cell + i, round);
        }
    }

    public List<CoefficientRange> Sift(double level, double? tolerance, CancellationToken cancellation) =>
        CellFilter.Sift(this, ref spline.Indexes[derivative], level, tolerance, cancellation);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Rate<T>(int index, int round)
        where T : struct, IArithmetic<T> => T.From(spline.Degree - round + 1)
        / T.Difference(T.Read(spline.Knots, index + spline.Degree + 1), T.Read(spline.Knots, index + round));
}
