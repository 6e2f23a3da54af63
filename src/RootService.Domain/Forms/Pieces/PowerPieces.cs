using System.Runtime.CompilerServices;
using RootService.Domain.Forms.Breaks;
using RootService.Domain.Forms.Samples;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Pieces;

/// <summary>Pieces in local power form, from left to right, and the uncertainty that a fit leaves at each break.</summary>
internal sealed class PowerPieces
{
    /// <summary>Larger pieces count at a break only up to this many times the smaller one there; more if it is smooth.</summary>
    private const double MostReach = 256, MostSmoothReach = 1 << 20;

    /// <summary>A slope's σ is at most this share of what the longer piece beside it rises, however the fit was made.</summary>
    private const double MostSway = 1.0 / (1 << 16);

    /// <summary>2^-26. Limits that agree in half their digits were meant to be equal. This only chooses the band.</summary>
    private const double MeantEqual = 1.0 / (1 << 26);

    /// <summary>The constants of all pieces, then their linear terms, and so on.</summary>
    private readonly double[] powers;

    private StrongBox<(double, double)>? shortest;

    /// <summary>Copies a valid matrix, highest power first, without its pieces of no width.</summary>
    public PowerPieces(ReadOnlySpan<double> given, IReadOnlyList<double[]> matrix, int order, bool byColumns)
    {
        Degree = order - 1;
        FromRight = given[0] > given[^1];
        bool plain = !FromRight && SplineValidation.InOrder(given, 1);
        Breaks = plain ? Scalars.Copy(given) : KnotConventions.Distinct(given);
        if (FromRight)
            Array.Reverse(Breaks);
        powers = GC.AllocateUninitializedArray<double>(Count * order);
        for (int i = 0; plain && byColumns && i < order; i++)
            matrix[Degree - i].CopyTo(powers, i * Count);
        for (int step = 0, next = 0; !(plain && byColumns) && step < given.Length - 1; step++)
        {
            int piece = FromRight ? given.Length - 2 - step : step;
            if (given[piece] == given[piece + 1])
                continue;
            double[]? row = byColumns ? null : matrix[piece];
            for (int i = 0; i < order; i++)
                powers[(i * Count) + next] = row?[Degree - i] ?? matrix[Degree - i][piece];
            next++;
        }

        Uneven = UnevenBreaks.Of(Breaks, Degree);
        ValueBands = new double[Breaks.Length];
        SlopeBands = new double[Breaks.Length];
        if (Degree > 1 && Count > 1)
            MeasureBreaks();
    }

    public int Degree { get; }

    /// <summary>Distinct and ascending, however they were given.</summary>
    public double[] Breaks { get; }

    public int Count => Breaks.Length - 1;

    /// <summary>True if the breaks were given descending, so that each piece is written about its right end.</summary>
    public bool FromRight { get; }

    public UnevenBreaks Uneven { get; }

    /// <summary>The uncertainty of the value at each break where the pieces meet; else zero.</summary>
    public double[] ValueBands { get; }

    /// <summary>The uncertainty σ of the slope at each break of a smooth run of pieces; else zero.</summary>
    public double[] SlopeBands { get; }

    /// <summary><see cref="KnotSpans.Shortest"/>, kept for later questions.</summary>
    public (double Start, double Share) Shortest => (shortest ??= new(KnotSpans.Shortest(Breaks))).Value;

    /// <summary>One power's coefficient in each piece.</summary>
    public ReadOnlySpan<double> Powers(int power) => powers.AsSpan(power * Count, Count);

    private static bool Agree(double left, double right, double size) => Math.Abs(left - right) <= MeantEqual * size;

    private static void LimitSway(ref double sway, double width, double size) =>
        sway = sway * width <= MostSway * size ? sway : MostSway * size / width;

    /// <summary>A smooth run of pieces is taken for a fit, whose slopes are as uncertain as those through samples.</summary>
    private void MeasureBreaks()
    {
        using var rows = new RentedRows(3, Count);
        Span<double> widths = rows[0], chordBands = rows[1], sizes = rows[2];
        (double previousSize, double previousWidth) = (0, 0);
        Limit previous = default;
        int runStart = 0;
        for (int piece = 0; piece < widths.Length; piece++)
        {
            double width = widths[piece] = Breaks[piece + 1] - Breaks[piece];
            (Limit near, Limit far) = Limits(piece, width);
            (Limit start, Limit end) = FromRight ? (far, near) : (near, far);
            sizes[piece] = far.Size;
            chordBands[piece] = Banded.RelativeRounding * far.Size / width;
            if (piece > 0 && Agree(previous.Value, start.Value, previous.Size + start.Size))
            {
                double smaller = double.MinNative(previousSize, far.Size), larger = double.MaxNative(previousSize, far.Size);
                ValueBands[piece] = Banded.RelativeRounding * double.MinNative(larger, MostReach * smaller);
            }

            double slopeSize = (FromRight ? start.Size / width : previous.Size / previousWidth) + Math.Abs(start.Slope);
            if (ValueBands[piece] == 0 || !Agree(previous.Slope, start.Slope, slopeSize))
                EndRun(ref runStart, piece, rows);
            (previous, previousSize, previousWidth) = (end, far.Size, width);
        }

        EndRun(ref runStart, Count, rows);
        foreach (int index in Uneven.Indexes)
            MeasureThickBreak(index, widths, sizes);
        ValueBands[0] = Math.Min(ValueBands[1], Banded.RelativeRounding * sizes[0] * MostSmoothReach);
        ValueBands[^1] = Math.Min(ValueBands[^2], Banded.RelativeRounding * sizes[^1] * MostSmoothReach);
        foreach (double[] bands in (ReadOnlySpan<double[]>)[ValueBands, SlopeBands])
        {
            // Near the ends of the doubles' range, only the pieces' own rounding is allowed for.
            if (!Scalars.AllFinite(bands))
                Array.Clear(bands);
        }
    }

    private void EndRun(ref int start, int end, RentedRows rows)
    {
        Span<double> widths = rows[0][start..end], sizes = rows[2][start..end];
        Span<double> sways = SlopeBands.AsSpan(start..(end + 1)), values = ValueBands.AsSpan(start..end);
        if (sizes.Length > 1)
        {
            SmoothSlopes.Solve(new Chords(widths, [], rows[1][start..end]), InterpolationMethod.Cubic, [], sways);
            LimitSwayAtEnd(start, start, start - 1, rows);
            LimitSwayAtEnd(end, end - 1, end, rows);
        }

        for (int i = 1, reach = Degree - 1; i < sizes.Length; i++)
        {
            // Pieces that come from a B-spline carry the rounding of its coefficients, which reach d − 1 pieces each way.
            double largest = double.MaxNative(sizes[i - 1], sizes[i]), smaller = double.MinNative(sizes[i - 1], sizes[i]);
            for (int step = 1; step < reach; step++)
            {
                double before = sizes[Math.Max(i - 1 - step, 0)], after = sizes[Math.Min(i + step, sizes.Length - 1)];
                largest = double.MaxNative(largest, double.MaxNative(before, after));
            }

            values[i] = Banded.RelativeRounding * double.MinNative(largest, MostSmoothReach * smaller);

            // Nearly every σ passes this test, which has no branch on the data.
            if (sways[i] * (widths[i - 1] + widths[i]) <= MostSway * smaller)
                continue;
            int longer = widths[i - 1] > widths[i] ? i - 1 : i;
            LimitSway(ref sways[i], widths[longer], sizes[longer]);
        }

        start = end;
    }

    /// <summary>The piece beyond a run shares the break's σ, and must not get more from it than rounding could give it.</summary>
    private void LimitSwayAtEnd(int index, int inner, int outer, RentedRows rows)
    {
        Span<double> widths = rows[0], sizes = rows[2];
        LimitSway(ref SlopeBands[index], widths[inner], sizes[inner]);
        if (outer >= 0 && outer < Count)
            LimitSway(ref SlopeBands[index], widths[outer], MeantEqual * Math.Max(sizes[inner], sizes[outer]));
    }

    /// <summary>
    /// A few short pieces that join two long ones smoothly are as uncertain as one break between those. A fit's pivoting passes
    /// them the long pieces' rounding, and so do B-splines that reach over them.
    /// </summary>
    private void MeasureThickBreak(int first, ReadOnlySpan<double> widths, ReadOnlySpan<double> sizes)
    {
        bool IsThin(int last, double width) => Breaks[last] - Breaks[first] <= Uneven.Reach * width;
        int last = first + 1;
        while (last < Count && last - first < UnevenBreaks.MostInRun && !IsThin(last, widths[last]))
            last++;
        if (last == Count || !IsThin(last, Math.Min(widths[first - 1], widths[last])))
            return;
        double size = Math.Min(Math.Max(sizes[first - 1], sizes[last]), MostReach * Math.Min(sizes[first - 1], sizes[last]));
        double steepness = size / Math.Max(widths[first - 1], widths[last]);
        for (int i = first; i <= last; i++)
        {
            (Limit end, Limit start) = (Ends(i - 1, widths[i - 1]).End, Ends(i, widths[i]).Start);
            if (!Agree(end.Value, start.Value, size) || !Agree(end.Slope, start.Slope, steepness))
                return;
        }

        foreach (ref double band in ValueBands.AsSpan(first..(last + 1)))
            band = Math.Max(band, Banded.RelativeRounding * size);
    }

    private (Limit Start, Limit End) Ends(int piece, double width) =>
        Limits(piece, width) is var (near, far) && FromRight ? (far, near) : (near, far);

    /// <summary>A piece at the end that it is written about, and at its other end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Limit Near, Limit Far) Limits(int piece, double width)
    {
        double step = FromRight ? -width : width, value = 0, slope = 0, size = 0;
        for (int index = (Degree * Count) + piece; index >= 0; index -= Count)
        {
            slope = Math.FusedMultiplyAdd(slope, step, value);
            value = Math.FusedMultiplyAdd(value, step, powers[index]);
            size = Math.FusedMultiplyAdd(size, width, Math.Abs(powers[index]));
        }

        return (new Limit(powers[piece], powers[Count + piece], Math.Abs(powers[piece])), new Limit(value, slope, size));
    }

    /// <summary>A piece's value and slope at one end, and the sum of its terms' sizes there.</summary>
    private readonly record struct Limit(double Value, double Slope, double Size);
}
