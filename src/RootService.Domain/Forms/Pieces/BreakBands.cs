using RootService.Domain.Forms.Breaks;
using RootService.Domain.Forms.Samples;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Pieces;

/// <summary>Measures the uncertainty that a fit leaves at each break of pieces in power form (docs/proofs.md).</summary>
internal readonly ref struct BreakBands
{
    /// <summary>Larger pieces count at a break only up to this many times the smaller one there; more if it is smooth.</summary>
    private const double MostReach = 256, MostSmoothReach = 1 << 20;

    /// <summary>A slope's σ is at most this share of what the longer piece beside it rises, however the fit was made.</summary>
    private const double MostSway = 1.0 / (1 << 16);

    /// <summary>2^-26. Limits that agree in half their digits were meant to be equal. This only chooses the band.</summary>
    private const double MeantEqual = 1.0 / (1 << 26);

    /// <summary>A leap in f″ of more than this share of the long pieces' is taken to be meant.</summary>
    private const double SmallLeap = 1.0 / 1024;

    private readonly PowerPieces pieces;
    private readonly Span<double> widths, chordBands, sizes, values, sways;

    private BreakBands(PowerPieces pieces, RentedRows rows)
    {
        this.pieces = pieces;
        widths = rows[0];
        chordBands = rows[1];
        sizes = rows[2];
        values = pieces.ValueBands;
        sways = pieces.SlopeBands;
    }

    /// <summary>Fills in the bands of two pieces or more.</summary>
    public static void Measure(PowerPieces pieces)
    {
        using var rows = new RentedRows(3, pieces.Count);
        new BreakBands(pieces, rows).Measure();
        foreach (double[] bands in (ReadOnlySpan<double[]>)[pieces.ValueBands, pieces.SlopeBands])
        {
            // Near the ends of the doubles' range, only the pieces' own rounding is allowed for.
            if (!Scalars.AllFinite(bands))
                Array.Clear(bands);
        }
    }

    private static bool Agree(double left, double right, double size) => Math.Abs(left - right) <= MeantEqual * size;

    private static void LimitSway(ref double sway, double width, double size) =>
        sway = sway * width <= MostSway * size ? sway : MostSway * size / width;

    private void Measure()
    {
        (double[] breaks, bool fromRight) = (pieces.Breaks, pieces.FromRight);
        (double previousSize, double previousWidth) = (0, 0);
        Limit previous = default;
        int runStart = 0;
        for (int piece = 0; piece < widths.Length; piece++)
        {
            double width = widths[piece] = breaks[piece + 1] - breaks[piece];
            (Limit start, Limit end) = pieces.Limits(piece, width);
            double size = sizes[piece] = fromRight ? start.Size : end.Size;
            chordBands[piece] = Banded.RelativeRounding * size / width;
            if (piece > 0 && Agree(previous.Value, start.Value, previous.Size + start.Size))
            {
                double smaller = double.MinNative(previousSize, size), larger = double.MaxNative(previousSize, size);
                values[piece] = Banded.RelativeRounding * double.MinNative(larger, MostReach * smaller);
            }

            double slopeSize = (fromRight ? start.Size / width : previous.Size / previousWidth) + Math.Abs(start.Slope);
            if (values[piece] == 0 || !Agree(previous.Slope, start.Slope, slopeSize))
            {
                if (piece - runStart > 1)
                    MeasureRun(runStart, piece);
                runStart = piece;
            }

            (previous, previousSize, previousWidth) = (end, size, width);
        }

        if (widths.Length - runStart > 1)
            MeasureRun(runStart, widths.Length);
        foreach (int index in pieces.Uneven.Indexes)
            MeasureThickBreak(index);
        values[0] = Math.Min(values[1], Banded.RelativeRounding * sizes[0] * MostSmoothReach);
        values[^1] = Math.Min(values[^2], Banded.RelativeRounding * sizes[^1] * MostSmoothReach);
    }

    /// <summary>A smooth run of pieces is taken for a fit, whose slopes are as uncertain as those through samples.</summary>
    private void MeasureRun(int start, int end)
    {
        var chords = new Chords(widths[start..end], [], chordBands[start..end]);
        SmoothSlopes.Solve(chords, InterpolationMethod.Cubic, [], sways[start..(end + 1)]);
        LimitSwayAtEnd(start, inner: start, outer: start - 1);
        LimitSwayAtEnd(end, inner: end - 1, outer: end);
        for (int i = start + 1, reach = pieces.Degree - 1; i < end; i++)
        {
            // Pieces that come from a B-spline carry the rounding of its coefficients, which reach d − 1 pieces each way.
            double largest = double.MaxNative(sizes[i - 1], sizes[i]), smaller = double.MinNative(sizes[i - 1], sizes[i]);
            for (int step = 1; step < reach; step++)
            {
                double before = sizes[Math.Max(i - 1 - step, start)], after = sizes[Math.Min(i + step, end - 1)];
                largest = double.MaxNative(largest, double.MaxNative(before, after));
            }

            values[i] = Banded.RelativeRounding * double.MinNative(largest, MostSmoothReach * smaller);

            // Nearly every σ passes this test, which has no branch on the data.
            if (sways[i] * (widths[i - 1] + widths[i]) <= MostSway * smaller)
                continue;
            int longer = widths[i - 1] > widths[i] ? i - 1 : i;
            LimitSway(ref sways[i], widths[longer], sizes[longer]);
        }
    }

    /// <summary>The piece beyond a run shares the break's σ, and must not get more from it than rounding could give it.</summary>
    private void LimitSwayAtEnd(int index, int inner, int outer)
    {
        LimitSway(ref sways[index], widths[inner], sizes[inner]);
        if (outer >= 0 && outer < widths.Length)
            LimitSway(ref sways[index], widths[outer], MeantEqual * Math.Max(sizes[inner], sizes[outer]));
    }

    /// <summary>
    /// A few short pieces that join two long ones smoothly can carry the rounding of those. B-splines that reach over them all
    /// pass it on unseen. A fit's pivoting does too, but leaves small leaps in f″ that show how much.
    /// </summary>
    private void MeasureThickBreak(int first)
    {
        int last = first + 1;
        while (last < widths.Length && last - first < UnevenBreaks.MostInRun && !IsThin(first, last, widths[last]))
            last++;
        if (last == widths.Length || !IsThin(first, last, Math.Min(widths[first - 1], widths[last])))
            return;
        double size = Math.Min(Math.Max(sizes[first - 1], sizes[last]), MostReach * Math.Min(sizes[first - 1], sizes[last]));
        double width = Math.Max(widths[first - 1], widths[last]), seen = 0;
        for (int i = first; i <= last; i++)
        {
            (Limit end, Limit start) = (pieces.Limits(i - 1, widths[i - 1]).End, pieces.Limits(i, widths[i]).Start);
            if (!Agree(end.Value, start.Value, size) || !Agree(end.Slope, start.Slope, size / width))
                return;
            double at = pieces.Breaks[i], leap = Math.Abs(pieces.ValueAt(i, at, 2) - pieces.ValueAt(i - 1, at, 2));
            double shorter = Math.Min(widths[i - 1], widths[i]);
            seen = leap * width * width <= SmallLeap * size ? Math.Max(seen, 4 * leap * shorter * shorter) : seen;
        }

        double doubt = Math.Min(Banded.RelativeRounding * size, last - first <= pieces.Degree - 3 ? size : seen);
        foreach (ref double band in values[first..(last + 1)])
            band = Math.Max(band, doubt);
    }

    private bool IsThin(int first, int last, double beside) =>
        pieces.Breaks[last] - pieces.Breaks[first] <= pieces.Uneven.Reach * beside;
}
