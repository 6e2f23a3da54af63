using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;

namespace RootService.Domain.Splines;

/// <summary>Works out a formula's cells in vector double-doubles, with running error bounds.</summary>
internal static unsafe class CellLanes
{
    private const int MostOnStack = 16;

    /// <summary>As <see cref="BandedSpline.Approximate"/>, for a range of whole cells.</summary>
    public static void Approximate<TFormula>(
        TFormula formula, double level, double? tolerance, CoefficientRange range, CoefficientRows rows, bool roughly,
        CancellationToken cancellation)
        where TFormula : struct, ICellFormula
    {
        if (roughly)
        {
            CellFilter.Estimate(formula, level, tolerance, range, rows, cancellation);
            return;
        }

        int length = formula.CellLength, rowLength = formula.RowLength;
        double headroom = formula.Headroom;
        Debug.Assert(rows.High.Length >= range.Length + (length * (Vector<double>.Count - 1)), "Whole vectors fit.");
        Span<FineLanes> values = rowLength <= MostOnStack ? stackalloc FineLanes[rowLength] : new FineLanes[rowLength];
        Span<RoughLanes> roundings = rowLength <= MostOnStack ? stackalloc RoughLanes[rowLength] : new RoughLanes[rowLength];
        fixed (double* high = rows.High, low = rows.Low, radius = rows.Radius)
        {
            fixed (double* band = rows.Band, least = rows.LeastBand)
            {
                for (int cell = range.First / length, done = 0; done < range.Length; cell += Vector<double>.Count)
                {
                    cancellation.ThrowIfCancellationRequested();
                    formula.Values(cell, level, values);
                    if (tolerance != 0)
                        formula.Roundings(cell, roundings);
                    for (int i = 0; i < length; i++)
                    {
                        StoreValue(in values[i], high + done + i, low + done + i, radius + done + i, length);
                        StoreBand(in roundings[i], headroom, tolerance ?? 0, band + done + i, least + done + i, length);
                    }

                    done += length * Vector<double>.Count;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreValue(in FineLanes value, double* high, double* low, double* radius, int stride)
    {
        Vector<double> infinity = new(double.PositiveInfinity), bound = value.Radius * RoughLanes.RoundUp;
        Vector<double> finite = Vector.LessThan<double>(Vector.Abs(value.High + value.Low) + bound, infinity);
        Scatter(value.High & finite, high, stride);
        Scatter(value.Low & finite, low, stride);
        Scatter(Vector.ConditionalSelect(finite, bound, infinity), radius, stride);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreBand(
        in RoughLanes rounding, double headroom, double tolerance, double* band, double* least, int stride)
    {
        Vector<double> infinity = new(double.PositiveInfinity), middle = rounding.Value + new Vector<double>(tolerance);
        Vector<double> error = RoughLanes.AddShare(middle, 4 * ErrorFree.Unit, rounding.Radius) * RoughLanes.RoundUp;
        Vector<double> most = middle + error + ((rounding.Value + error) * (headroom - 1));
        Vector<double> finite = Vector.LessThan<double>(most, infinity);
        Scatter(Vector.ConditionalSelect(finite, most, infinity), band, stride);
        Scatter(Vector.MaxNative(middle - error, Vector<double>.Zero) & finite, least, stride);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(Vector<double> lanes, double* destination, nint stride)
    {
        if (stride == 1)
        {
            lanes.Store(destination);
        }
        else if (Vector<double>.Count == 4)
        {
            (destination[0], destination[stride]) = (lanes[0], lanes[1]);
            (destination[2 * stride], destination[3 * stride]) = (lanes[2], lanes[3]);
        }
        else
        {
            for (int lane = 0; lane < Vector<double>.Count; lane++)
                destination[lane * stride] = lanes[lane];
        }
    }
}
