using System.Numerics;
using System.Runtime.InteropServices;

namespace RootService.Domain.Numerics;

/// <summary>Small operations on scalars and on lists of doubles.</summary>
internal static class Scalars
{
    public static T Min<T>(T left, T right)
        where T : struct, IScalar<T> => -T.Max(-left, -right);

    /// <summary>The exponent of the power of two at or below the largest size in the list; 0 if all are zero.</summary>
    public static int Exponent(params ReadOnlySpan<double> values) =>
        Largest(values) is var largest && largest == 0 ? 0 : Math.ILogB(Math.Min(largest, double.MaxValue));

    /// <summary>The largest size in a list without NaN.</summary>
    public static double Largest(ReadOnlySpan<double> values)
    {
        ReadOnlySpan<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        Vector<double> lanes = default;
        foreach (Vector<double> vector in vectors)
            lanes = Vector.MaxNative(lanes, Vector.Abs(vector));
        double largest = 0;
        for (int lane = 0; lane < Vector<double>.Count && !vectors.IsEmpty; lane++)
            largest = double.MaxNative(largest, lanes[lane]);
        foreach (double value in values[(vectors.Length * Vector<double>.Count)..])
            largest = double.MaxNative(largest, Math.Abs(value));
        return largest;
    }

    public static bool AllFinite(ReadOnlySpan<double> values)
    {
        // x − x is zero in every bit only for a finite x.
        ReadOnlySpan<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        Vector<double> bits = default;
        foreach (Vector<double> vector in vectors)
            bits |= vector - vector;
        bool finite = bits == Vector<double>.Zero;
        foreach (double value in values[(vectors.Length * Vector<double>.Count)..])
            finite &= double.IsFinite(value);
        return finite;
    }

    /// <summary>A copy that is not cleared first, which for a long list takes as long as the copying.</summary>
    public static T[] Copy<T>(ReadOnlySpan<T> values)
    {
        T[] copy = values.IsEmpty ? [] : GC.AllocateUninitializedArray<T>(values.Length);
        values.CopyTo(copy);
        return copy;
    }

    /// <summary>Horner's rule for a derivative of Σ a[i]·xⁱ.</summary>
    public static double Horner(ReadOnlySpan<double> ascending, double x, int derivative)
    {
        double sum = 0;
        for (int i = ascending.Length - 1; i >= derivative; i--)
        {
            double term = ascending[i];
            for (int factor = i; factor > i - derivative; factor--)
                term *= factor;
            sum = Math.FusedMultiplyAdd(sum, x, term);
        }

        return sum;
    }

    /// <summary>The largest double in place of an overflow.</summary>
    public static double Saturate(double value) => Math.Clamp(value, double.MinValue, double.MaxValue);
}
