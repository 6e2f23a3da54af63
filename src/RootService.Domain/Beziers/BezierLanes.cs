using System.Diagnostics;
using System.Runtime.CompilerServices;
using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;

namespace RootService.Domain.Beziers;

/// <summary>Turns spans into Bézier form by knot insertion, a span in each lane.</summary>
internal static unsafe class BezierLanes
{
    /// <summary>
    /// Each of at most 2d levels adds 128·u² of the largest coefficient to the error (docs/internals/proofs.md).
    /// </summary>
    public const double ErrorPerDegree = 256 * ErrorFree.Unit * ErrorFree.Unit;

    private const int Stride = Lanes.Stride;

    /// <summary>Converts double-doubles in place.</summary>
    /// <param name="high">Rows a stride apart: d + 1 leading parts, d + 1 trailing parts, the two ends, and 2d knots.</param>
    /// <param name="degree">The degree.</param>
    /// <param name="cut">False if every piece is a whole span, so that its ends are knots already.</param>
    public static void Convert<T>(double* high, int degree, bool cut)
        where T : struct, ILanes<T>
    {
        Debug.Assert(degree <= Binomials.MaxFloatingDegree && T.Count <= Stride, "A row holds a whole vector.");
        int toLow = (degree + 1) * Stride, spared = cut ? 0 : 1;
        double* start = high + (2 * toLow), end = start + Stride, left = end + Stride, right = left + (degree * Stride);
        for (int level = 1; level <= degree - spared; level++)
        {
            for (int i = 0; i <= degree - level - spared; i++)
                Insert<T>(start, left + ((i + level - 1) * Stride), right + (i * Stride), high + (i * Stride), toLow, 0);
        }

        for (int level = 1; level <= degree - spared; level++)
        {
            for (int i = degree; i >= level + spared; i--)
                Insert<T>(end, start, right + ((i - level) * Stride), high + ((i - 1) * Stride), toLow, Stride);
        }
    }

    /// <summary>Converts whole spans in plain doubles in place, and adds what that costs to each one's error bound.</summary>
    /// <param name="values">The first of d + 1 rows of coefficients.</param>
    /// <param name="knots">The first of 2d rows of knots.</param>
    /// <param name="errors">The row of error bounds.</param>
    /// <param name="shape">How far apart the rows lie, how many lanes they hold, and the degree.</param>
    public static void ConvertRoughly<T>(double* values, double* knots, double* errors, (int Stride, int Count, int Degree) shape)
        where T : struct, ILanes<T>
    {
        Debug.Assert(Lanes.Padded(shape.Count) <= shape.Stride, "A row holds whole vectors.");
        (int stride, int count, int degree) = shape;
        double* start = knots + ((degree - 1) * stride), end = start + stride;
        for (int level = 1; level < degree; level++)
        {
            for (int i = 0; i < degree - level; i++)
            {
                double* p = values + (i * stride);
                InsertRoughly<T>(start, knots + ((i + level - 1) * stride), end + (i * stride), p, p + stride, p, errors, count);
            }
        }

        for (int level = 1; level < degree; level++)
        {
            for (int i = degree; i > level; i--)
            {
                double* q = values + (i * stride);
                InsertRoughly<T>(end, start, end + ((i - level) * stride), q - stride, q, q, errors, count);
            }
        }
    }

    /// <summary><see cref="ConvertRoughly"/> for cubics, without leaving the registers.</summary>
    /// <param name="around">The span's first knot, in the list of knots.</param>
    /// <param name="cubic">The coefficients.</param>
    /// <param name="error">Their error bound.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ConvertCubics<T>(double* around, ref (T A, T B, T C, T D) cubic, ref T error)
        where T : struct, ILanes<T>
    {
        T far = T.Load(around - 2), before = T.Load(around - 1), start = T.Load(around), end = T.Load(around + 1);
        T after = T.Load(around + 2), lead = start - before, width = end - start, steps = 0, results = 0;
        cubic.A = Mix(cubic.A, cubic.B, (start - far) / (end - far), ref steps, ref results);
        cubic.B = Mix(cubic.B, cubic.C, lead / (after - before), ref steps, ref results);
        cubic.A = Mix(cubic.A, cubic.B, lead / (end - before), ref steps, ref results);
        T weight = width / (after - start);
        cubic.D = Mix(cubic.C, cubic.D, width / (T.Load(around + 3) - start), ref steps, ref results);
        cubic.C = Mix(cubic.B, cubic.C, weight, ref steps, ref results);
        cubic.D = Mix(cubic.C, cubic.D, weight, ref steps, ref results);
        error = T.Fma(T.Fma(steps, 4, results), ErrorFree.Unit, error);
    }

    /// <summary>The weight is within 3u, and q − p within u, so the result is within 4u of the step and u of itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Mix<T>(T p, T q, T weight, ref T steps, ref T results)
        where T : struct, ILanes<T>
    {
        T rise = q - p, mixed = T.Fma(weight, rise, p);
        steps = T.Fma(weight, T.Abs(rise), steps);
        results += T.Abs(mixed);
        return mixed;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void InsertRoughly<T>(
        double* x, double* from, double* to, double* p, double* q, double* result, double* errors, int count)
        where T : struct, ILanes<T>
    {
        for (nint lane = 0; lane < count; lane += T.Count)
        {
            T origin = T.Load(from + lane), weight = (T.Load(x + lane) - origin) / (T.Load(to + lane) - origin);
            T steps = 0, results = 0;
            T.Store(Mix(T.Load(p + lane), T.Load(q + lane), weight, ref steps, ref results), result + lane);
            T.Store(T.Fma(T.Fma(steps, 4, results), ErrorFree.Unit, T.Load(errors + lane)), errors + lane);
        }
    }

    /// <summary>Writes p + w·(q − p), for w = (x − from)/(to − from), over p or over the next row q.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Insert<T>(double* x, double* from, double* to, double* p, int toLow, int toResult)
        where T : struct, ILanes<T>
    {
        T origin = -T.Load(from);
        T offset = Lanes.Sum(T.Load(x), origin, out T offsetLow);
        T width = Lanes.Sum(T.Load(to), origin, out T widthLow);
        T inverse = (T)1 / width;
        T weight = offset * inverse;
        T weightLow = T.Fma(-weight, widthLow, T.Fma(-weight, width, offset) + offsetLow) * inverse;

        T value = T.Load(p), valueLow = T.Load(p + toLow);
        T rise = Lanes.Sum(T.Load(p + Stride), -value, out T riseLow);
        riseLow += T.Load(p + Stride + toLow) - valueLow;
        T step = weight * rise;
        T stepLow = T.Fma(weightLow, rise, T.Fma(weight, riseLow, T.Fma(weight, rise, -step)));
        T sum = Lanes.Sum(value, step, out T carry);
        T.Store(Lanes.Sum(sum, carry + valueLow + stepLow, out T low), p + toResult);
        T.Store(low, p + toResult + toLow);
    }
}
