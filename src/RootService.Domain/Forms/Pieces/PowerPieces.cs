using System.Runtime.CompilerServices;
using RootService.Domain.Forms.Breaks;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Pieces;

/// <summary>Pieces in local power form, from left to right, and the uncertainty that a fit leaves at each break.</summary>
internal sealed class PowerPieces
{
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
            BreakBands.Measure(this);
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

    /// <summary>A piece or one of its derivatives, in doubles.</summary>
    public double ValueAt(int piece, double x, int derivative)
    {
        Span<double> terms = stackalloc double[Degree + 1];
        for (int i = 0; i <= Degree; i++)
            terms[i] = Powers(i)[piece];
        return Scalars.Horner(terms, x - Breaks[FromRight ? piece + 1 : piece], derivative);
    }

    /// <summary>A piece at its two ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Limit Start, Limit End) Limits(int piece, double width)
    {
        double step = FromRight ? -width : width, value = 0, slope = 0, size = 0;
        for (int index = (Degree * Count) + piece; index >= 0; index -= Count)
        {
            slope = Math.FusedMultiplyAdd(slope, step, value);
            value = Math.FusedMultiplyAdd(value, step, powers[index]);
            size = Math.FusedMultiplyAdd(size, width, Math.Abs(powers[index]));
        }

        Limit near = new(powers[piece], powers[Count + piece], Math.Abs(powers[piece])), far = new(value, slope, size);
        return FromRight ? (far, near) : (near, far);
    }
}

/// <summary>A piece's value and slope at one end, and the sum of its terms' sizes there.</summary>
internal readonly record struct Limit(double Value, double Slope, double Size);
