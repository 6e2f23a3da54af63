using System.Diagnostics;
using System.Runtime.CompilerServices;
using RootService.Domain.Numerics;

namespace RootService.Domain.Forms.Samples;

/// <summary>
/// The slopes of a cubic spline with a continuous second derivative. With S the width of the pieces around a
/// sample, the unknown there is the bend N = f″·S/6. It has the units of a slope, so uneven data cannot overflow it.
/// Row i reads (h[i−1]/S[i−1])·N[i−1] + 2·N[i] + (h[i]/S[i+1])·N[i+1] = c[i] − c[i−1], for widths h and chords c.
/// </summary>
internal readonly unsafe struct SmoothSlopes
{
    private const int Rows = 6;

    private readonly InterpolationMethod ends;

    /// <summary>The index of the last sample.</summary>
    private readonly nint last;

    private readonly double* widths, inverseSupports;

    /// <summary>What each inner row's right side is multiplied by, and its two other entries, all over its pivot.</summary>
    private readonly double* own, lower, upper;

    private readonly double* bends, response;

    private SmoothSlopes(double* widths, int pieces, InterpolationMethod ends, double* scratch)
    {
        this.widths = widths;
        (this.ends, last) = (ends, pieces);
        inverseSupports = scratch;
        own = inverseSupports + pieces + 1;
        lower = own + pieces + 1;
        upper = lower + pieces + 1;
        bends = upper + pieces + 1;
        response = bends + pieces + 1;
        Factor();
    }

    /// <summary>True for not-a-knot ends on four samples.</summary>
    private bool IsOneCubic => last == 3 && ends == InterpolationMethod.Cubic;

    /// <summary>Fills in the slopes for two or more pieces.</summary>
    public static void Solve(Chords chords, InterpolationMethod ends, Span<double> slopes)
    {
        Debug.Assert(chords.Count > 1 && slopes.Length == chords.Count + 1, "Each sample has a slope.");
        using var rows = new RentedRows(1, Rows * slopes.Length);
        fixed (double* scratch = rows[0], widths = chords.Widths, chord = chords.Slopes, slope = slopes)
            new SmoothSlopes(widths, chords.Count, ends, scratch).Substitute(chord, slope);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Factor()
    {
        double* h = widths;
        bool periodic = ends == InterpolationMethod.Periodic, notAKnot = ends == InterpolationMethod.Cubic;
        double before = inverseSupports[0] = 1 / (h[0] + (periodic ? h[last - 1] : 0));
        double here = inverseSupports[1] = 1 / (h[0] + h[1]), carried = 0;
        for (nint i = 1; i < last; i++)
        {
            double after = inverseSupports[i + 1] = 1 / (h[i] + (i + 1 < last ? h[i + 1] : periodic ? h[0] : 0));
            (double left, double right) = (h[i - 1] * before, h[i] * after);
            double diagonal = 2, scale = 1;
            if (notAKnot && (i == 1 || i == last - 1))
            {
                // Not-a-knot ties the outermost bend to the next two, which takes it out of this row.
                // With three samples one condition is free, and the parabola takes it.
                scale = last == 2 ? 1 : (i == 1 ? h[1] : h[i - 1]) * here;
                diagonal = last == 2 ? 3 : 1 + scale;
                (left, right) = last == 2 ? (0.0, 0.0)
                    : i == 1 ? (0.0, (h[1] - h[0]) * after)
                    : ((h[i - 1] - h[i]) * before, 0.0);
            }

            double pivot = i == 2 && IsOneCubic ? PivotOfOneCubic() : Math.FusedMultiplyAdd(-left, carried, diagonal);
            double inverse = 1 / pivot;
            upper[i] = carried = right / pivot;
            lower[i] = left * inverse;
            own[i] = scale * inverse;
            (before, here) = (here, after);
        }
    }

    /// <summary>The usual difference, simplified. Between two not-a-knot rows it cancels if the middle piece is short.</summary>
    private double PivotOfOneCubic() => 3 * Share(1, 1) * (1 + Share(0, 2)) / (1 + Share(1, 1));

    /// <summary>Turns chords into bends and slopes.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Substitute(double* chords, double* slopes)
    {
        SmoothSlopes system = this;
        double carried = 0;
        for (nint i = 1; i < system.last; i++)
        {
            double side = (chords[i] - chords[i - 1]) * system.own[i];
            system.bends[i] = carried = Math.FusedMultiplyAdd(-system.lower[i], carried, side);
        }

        // Each slope follows one step behind the bends. The ends are zero until they are known.
        bends[0] = bends[last] = 0;
        for (nint i = system.last - 2; i > 0; i--)
        {
            system.bends[i] = carried = Math.FusedMultiplyAdd(-system.upper[i], carried, system.bends[i]);
            slopes[i + 1] = system.InnerSlope(chords, i + 1);
        }

        if (ends == InterpolationMethod.Periodic)
            CloseThePeriod(chords, slopes);
        else if (ends == InterpolationMethod.Cubic)
            ContinueTheEnds(chords);
        slopes[1] = InnerSlope(chords, 1);
        slopes[last - 1] = InnerSlope(chords, last - 1);
        slopes[0] = Slope(chords, 0, fromLeft: 0);
        slopes[last] = Slope(chords, last, fromLeft: 1);
        if (ends == InterpolationMethod.Periodic)
            slopes[0] = slopes[last] = widths[0] < widths[last - 1] ? slopes[0] : slopes[last];
    }

    /// <summary>The rows that not-a-knot replaced still hold, and give the outermost bends.</summary>
    private void ContinueTheEnds(double* chords)
    {
        if (last == 2)
        {
            (bends[0], bends[2]) = (Share(0, 1) * bends[1], Share(1, 1) * bends[1]);
            return;
        }

        bends[0] = chords[1] - chords[0] - ((2 * bends[1]) + (Share(1, 2) * bends[2]));
        bends[last] = chords[last - 1] - chords[last - 2]
            - ((2 * bends[last - 1]) + (Share(last - 2, last - 2) * bends[last - 2]));
    }

    /// <summary>The inner bends are linear in the one at the seam, which the seam's own row then gives.</summary>
    private void CloseThePeriod(double* chords, double* slopes)
    {
        (response[0], response[last]) = (1, 1);
        for (nint i = 1; i < last; i++)
            response[i] = -lower[i] * response[i - 1];
        for (nint i = last - 1; i > 0; i--)
            response[i] -= upper[i] * response[i + 1];
        double before = Share(last - 1, last - 1), after = Share(0, 1);
        double seam = (chords[0] - chords[last - 1] - (before * bends[last - 1]) - (after * bends[1]))
            / (2 + (before * response[last - 1]) + (after * response[1]));
        for (nint i = 0; i <= last; i++)
            bends[i] += response[i] * seam;
        for (nint i = 1; i < last; i++)
            slopes[i] = InnerSlope(chords, i);
    }

    /// <summary>From the shorter piece, where the least cancels. A branch would be mispredicted half the time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double InnerSlope(double* chords, nint sample) =>
        Slope(chords, sample, (1 - ErrorFree.SignBit(widths[sample - 1] - widths[sample])) >> 1);

    /// <summary>The slope of the piece on the sample's left for 1, and on its right for 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Slope(double* chords, nint sample, nint fromLeft)
    {
        nint piece = sample - fromLeft, far = sample + 1 - (2 * fromLeft);
        double departure = (2 * Share(piece, sample) * bends[sample]) + (Share(piece, far) * bends[far]);
        return chords[piece] + (((ReadOnlySpan<double>)[-1, 1])[(int)fromLeft] * departure);
    }

    /// <summary>The share that a piece has in the support of one of its two samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Share(nint piece, nint sample) => widths[piece] * inverseSupports[sample];
}
