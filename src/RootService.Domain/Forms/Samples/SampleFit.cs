using System.Diagnostics;
using System.Runtime.CompilerServices;
using RootService.Domain.Forms.Breaks;
using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;

namespace RootService.Domain.Forms.Samples;

/// <summary>Computes the slopes at samples, in units in which the largest x and the largest y are about 1.</summary>
internal static class SampleFit
{
    /// <param name="x">Ascending.</param>
    /// <param name="y">The value at each x.</param>
    /// <param name="method">One that computes slopes.</param>
    public static HermitePieces Of(double[] x, double[] y, InterpolationMethod method)
    {
        (int X, int Y) exponents = (Scalars.Exponent(x[0], x[^1]), Scalars.Exponent(y));
        double[] slopes = GC.AllocateUninitializedArray<double>(x.Length);
        using var rows = new RentedRows(2, x.Length - 1);
        var chords = new Chords(rows[0], rows[1]);
        int done = Lanes.Widest >= Lanes4.Count ? Measure<Lanes4>(x, y, exponents, chords, 0) : 0;
        Measure<Lanes1>(x, y, exponents, chords, done);
        if (x.Length == 2)
            Array.Fill(slopes, chords.Slopes[0]);
        else if (method == InterpolationMethod.Pchip)
            LocalSlopes.Monotone(chords, slopes);
        else if (method == InterpolationMethod.Akima)
            LocalSlopes.Akima(chords, slopes);
        else
            SmoothSlopes.Solve(chords, method, slopes);

        // A local method can leave out a chord that overflowed.
        if (!(Scalars.AllFinite(chords.Slopes) && Scalars.AllFinite(slopes)))
        {
            throw new InvalidInputException(
                "x",
                "Found samples so unevenly spaced that the slopes overflow; expected gaps of more similar sizes, "
                + "or method linear.");
        }

        // A slope that underflowed has lost its digits, and would only make a fading tail wiggle about zero.
        foreach (ref double slope in slopes.AsSpan())
            slope = Math.Abs(slope) < RoughLanes.Underflow ? 0 : slope;
        return new HermitePieces(new BreakGrid(x), y, slopes, exponents.Y - exponents.X);
    }

    /// <summary>Fills in the chords from <paramref name="first"/> on, in whole vectors. Returns where it stopped.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static unsafe int Measure<T>(double[] places, double[] values, (int X, int Y) exponents, Chords chords, int first)
        where T : struct, ILanes<T>
    {
        Debug.Assert(chords.Count == places.Length - 1 && values.Length == places.Length, "A chord joins each two samples.");
        // Two factors reach every exponent.
        T xFirst = Math.ScaleB(1, -exponents.X / 2), xSecond = Math.ScaleB(1, (exponents.X / 2) - exponents.X);
        T yFirst = Math.ScaleB(1, -exponents.Y / 2), ySecond = Math.ScaleB(1, (exponents.Y / 2) - exponents.Y);
        int i = first;
        fixed (double* x = places, y = values, widths = chords.Widths, slopes = chords.Slopes)
        {
            for (; i <= chords.Count - T.Count; i += T.Count)
            {
                T width = (T.Load(x + i + 1) * xFirst * xSecond) - (T.Load(x + i) * xFirst * xSecond);
                T left = T.Load(y + i) * yFirst * ySecond, right = T.Load(y + i + 1) * yFirst * ySecond;
                T.Store(width, widths + i);
                T.Store((right - left) / width, slopes + i);
            }
        }

        return i;
    }
}
