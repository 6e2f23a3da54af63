namespace RootService.Domain.Forms.Samples;

/// <summary>The methods whose slope at a sample follows from the chords around it.</summary>
internal static class LocalSlopes
{
    /// <summary>Up to this share of the turn at the sample, Akima's weights may be rounding, and count as none.</summary>
    private const double NegligibleWeight = 1e-9;

    public static void Monotone(Chords chords, Span<double> slopes)
    {
        ReadOnlySpan<double> widths = chords.Widths, chord = chords.Slopes;
        for (int i = 1; i < chords.Count; i++)
            slopes[i] = HarmonicMean(widths[i] / (widths[i - 1] + widths[i]), chord[i - 1], chord[i]);
        slopes[0] = MonotoneEnd(chords, 0, 1);
        slopes[^1] = MonotoneEnd(chords, chords.Count - 1, chords.Count - 2);
    }

    /// <summary>The mean of the two chords, each weighted by how much the chords turn on the other side.</summary>
    public static void Akima(Chords chords, Span<double> slopes)
    {
        // Two more chords on each side continue the turn of the last two.
        double[] chord = [0, 0, .. chords.Slopes, 0, 0];
        for (int i = 1; i >= 0; i--)
        {
            chord[i] = (2 * chord[i + 1]) - chord[i + 2];
            chord[^(i + 1)] = (2 * chord[^(i + 2)]) - chord[^(i + 3)];
        }

        for (int i = 0; i < slopes.Length; i++)
        {
            (double left, double right, double weight) = (chord[i + 1], chord[i + 2], Turn(i) + Turn(i + 2));
            // From the chord with the larger weight, which is then the slope itself if the other has none or equals it.
            slopes[i] = weight <= NegligibleWeight * Turn(i + 1) ? (left / 2) + (right / 2)
                : Turn(i) < Turn(i + 2) ? left + (Turn(i) / weight * (right - left))
                : right + (Turn(i + 2) / weight * (left - right));
        }

        double Turn(int i) => Math.Abs(chord[i + 1] - chord[i]);
    }

    /// <summary>Fritsch and Butland's weighted harmonic mean of the two chords, and zero where the data turn.</summary>
    private static double HarmonicMean(double shareAfter, double before, double after) =>
        (before > 0 && after > 0) || (before < 0 && after < 0)
            ? 3 / (((1 + shareAfter) / before) + ((2 - shareAfter) / after))
            : 0;

    /// <summary>The slope of the parabola through three samples, cut to between zero and three times the chord's.</summary>
    private static double MonotoneEnd(Chords chords, int own, int next)
    {
        double share = chords.Widths[own] / (chords.Widths[own] + chords.Widths[next]), chord = chords.Slopes[own];
        double parabola = chord + (share * (chord - chords.Slopes[next]));
        return Math.Min(Math.Max(parabola, Math.Min(0, 3 * chord)), Math.Max(0, 3 * chord));
    }
}
