using System.Diagnostics;
using System.Runtime.CompilerServices;
using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Samples;

/// <summary>
/// Samples with the slope at each, which make cubic Hermite pieces, and with each slope's uncertainty σ. It covers the
/// rounding of the samples and of the slope's own computation (docs/proofs.md).
/// </summary>
internal sealed class SampleFit
{
    /// <summary>A derivative's band on a short piece is narrowed only to this many times what it must cover.</summary>
    private const double CurvatureMargin = 64;

    private readonly InterpolationMethod method;
    private readonly (int X, int Y) exponents;

    /// <param name="x">Ascending.</param>
    /// <param name="y">The value at each x.</param>
    /// <param name="method">Any but straight lines.</param>
    /// <param name="given">The caller's slopes, for Hermite pieces.</param>
    public SampleFit(double[] x, double[] y, InterpolationMethod method, double[] given)
    {
        (X, Y, this.method) = (x, y, method);
        double largest = Scalars.Largest(y);
        Floor = largest * RoughLanes.Underflow;
        Continuity = method is InterpolationMethod.Cubic or InterpolationMethod.Natural or InterpolationMethod.Periodic ? 2 : 1;
        SlopeBands = GC.AllocateUninitializedArray<double>(x.Length);
        if (method == InterpolationMethod.Hermite)
        {
            Slopes = given;
            for (int i = 0; i < given.Length; i++)
                SlopeBands[i] = Banded.RelativeRounding * Banded.Neighbourhood(given, i);
            return;
        }

        exponents = (Scalars.Exponent(x[0], x[^1]), Scalars.Exponent(largest));
        SlopeExponent = exponents.Y - exponents.X;
        Slopes = GC.AllocateUninitializedArray<double>(x.Length);
        using var rows = new RentedRows(3, x.Length - 1);
        Chords chords = Measure(rows);
        if (x.Length == 2)
            LocalSlopes.Line(chords, Slopes, SlopeBands);
        else if (method == InterpolationMethod.Pchip)
            LocalSlopes.Monotone(chords, Slopes, SlopeBands);
        else if (method == InterpolationMethod.Akima)
            LocalSlopes.Akima(chords, Slopes, SlopeBands);
        else
            SmoothSlopes.Solve(chords, method, Slopes, SlopeBands);
        // A local method can leave out a chord that overflowed.
        bool chordsFinite = Continuity > 1 || Scalars.AllFinite(chords.Slopes);
        if (!(chordsFinite && Scalars.AllFinite(Slopes) && Scalars.AllFinite(SlopeBands)))
        {
            throw new InvalidInputException(
                "x",
                "Found samples so unevenly spaced that the slopes overflow; expected gaps of more similar sizes, "
                + "or method linear.");
        }

        LoosePiece = FindLoosePiece(chords.Widths);
    }

    public double[] X { get; }

    public double[] Y { get; }

    /// <summary>Each slope divided by 2^<see cref="SlopeExponent"/>, so that the units of x and y never matter.</summary>
    public double[] Slopes { get; }

    /// <summary>Each σ, in the same units.</summary>
    public double[] SlopeBands { get; }

    public int SlopeExponent { get; }

    /// <summary>What every sample is uncertain by at least: below 2^-1022 of the largest one, the slopes underflow.</summary>
    public double Floor { get; }

    /// <summary>The first piece that rounding the samples can move by some thousandths of their range; null if none.</summary>
    public int? LoosePiece { get; }

    /// <summary>The highest derivative that the method makes continuous.</summary>
    public int Continuity { get; }

    /// <summary>
    /// For each piece, the share of δ/h that its derivatives' bands need; empty if all of it. Where f″ is continuous, a short
    /// piece takes it from its neighbours, and knows it far better than δ/h².
    /// </summary>
    public double[] CurvatureShares =>
        field ??= Continuity > 1 && KnotSpans.Shortest(X).Share < 1 / CurvatureMargin ? MeasureCurvatures() : [];

    /// <summary>The value or a derivative, in doubles.</summary>
    public double ValueAt(double x, int derivative)
    {
        if (derivative > 3)
            return 0;
        int piece = KnotSpans.Find(X, 0, x);
        (double start, double end) = (X[piece], X[piece + 1]);
        (double left, double right) = (Y[piece], Y[piece + 1]);
        double third = double.IsFinite(end - start) ? (end - start) / 3 : (end / 3) - (start / 3);
        ReadOnlySpan<double> bezier = [left, left + Rise(Slopes[piece], third), right - Rise(Slopes[piece + 1], third), right];
        Span<double> values = stackalloc double[derivative + 1];
        DeBoor.Evaluate([start, start, start, start, end, end, end, end], bezier, 3, 3, x, values);
        return values[derivative];
    }

    private double Rise(double slope, double run)
    {
        int exponent = Scalars.Exponent(run);
        return Math.ScaleB(slope * Math.ScaleB(run, -exponent), SlopeExponent + exponent);
    }

    private int? FindLoosePiece(ReadOnlySpan<double> widths)
    {
        // In these units the largest sample is about 1, and no piece is wider than 4.
        const double Loose = 0.01, LeastLoose = 1e-12, LooseIfConstant = 1e-8;
        double Scaled(double y) => Math.ScaleB(y, -exponents.Y);
        if (4 * Scalars.Largest(SlopeBands) <= LeastLoose)
            return null;
        double range = Scaled(Y.Max()) - Scaled(Y.Min());
        double most = range > LeastLoose ? Math.Max(Loose * range, LeastLoose) : LooseIfConstant;
        for (int i = 0; i < widths.Length; i++)
        {
            if (Math.Max(SlopeBands[i], SlopeBands[i + 1]) * widths[i] > most)
                return i;
        }

        return null;
    }

    private double[] MeasureCurvatures()
    {
        using var rows = new RentedRows(3, X.Length - 1);
        Chords chords = Measure(rows);
        var shares = new double[chords.Count];
        SmoothSlopes.Solve(chords, method, new double[X.Length], new double[X.Length], bending: shares);
        for (int i = 0; i < shares.Length; i++)
        {
            // The slopes' own rounding follows the slopes and chords around them, also across a periodic seam.
            double steepest = 0, widest = 0;
            foreach (int near in (ReadOnlySpan<int>)[i > 0 ? i - 1 : shares.Length - 1, i, i + 1 < shares.Length ? i + 1 : 0])
            {
                steepest = Math.Max(steepest, Scalars.Largest([chords.Slopes[near], Slopes[near], Slopes[near + 1]]));
                widest = Math.Max(widest, chords.Widths[near]);
            }

            double sizes = Math.ScaleB(Banded.Neighbourhood(Y, i), -exponents.Y)
                + Math.ScaleB(Banded.Neighbourhood(Y, i + 1), -exponents.Y);
            double needed = shares[i] + (Banded.RelativeRounding * (steepest + (sizes / widest)))
                + (RoughLanes.Underflow / chords.Widths[i]);
            double share = CurvatureMargin * needed / (Banded.RelativeRounding * sizes / chords.Widths[i]);
            shares[i] = share < 1 ? share : 1;
        }

        return shares;
    }

    private Chords Measure(RentedRows rows)
    {
        var chords = new Chords(rows[0], rows[1], rows[2]);
        Measure<Lanes1>(chords, Lanes.Widest >= Lanes4.Count ? Measure<Lanes4>(chords, 0) : 0);
        return chords;
    }

    /// <summary>Fills in the chords from <paramref name="first"/> on, in whole vectors. Returns where it stopped.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private unsafe int Measure<T>(Chords chords, int first)
        where T : struct, ILanes<T>
    {
        Debug.Assert(chords.Count == X.Length - 1 && Y.Length == X.Length, "A chord lies between each two samples.");
        // Two factors reach every exponent.
        T xFirst = Math.ScaleB(1, -exponents.X / 2), xSecond = Math.ScaleB(1, (exponents.X / 2) - exponents.X);
        T yFirst = Math.ScaleB(1, -exponents.Y / 2), ySecond = Math.ScaleB(1, (exponents.Y / 2) - exponents.Y);
        int i = first;
        fixed (double* x = X, y = Y, widths = chords.Widths, slopes = chords.Slopes, bands = chords.Bands)
        {
            for (; i <= chords.Count - T.Count; i += T.Count)
            {
                T width = (T.Load(x + i + 1) * xFirst * xSecond) - (T.Load(x + i) * xFirst * xSecond);
                T left = T.Load(y + i) * yFirst * ySecond, right = T.Load(y + i + 1) * yFirst * ySecond;
                T.Store(width, widths + i);
                T.Store((right - left) / width, slopes + i);
                T.Store((T.Abs(left) + T.Abs(right)) * Banded.RelativeRounding / width, bands + i);
            }
        }

        return i;
    }
}
