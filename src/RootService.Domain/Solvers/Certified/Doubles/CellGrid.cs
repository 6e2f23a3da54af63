using System.Numerics;
using System.Runtime.CompilerServices;

namespace RootService.Domain.Certified;

/// <summary>
/// The short cut for low degrees: one matrix product subdivides a piece into a few cells at once. That nearly always
/// isolates its roots, with hardly a branch, and gives Newton's method a close start.
/// </summary>
internal sealed unsafe class CellGrid
{
    private const int Points = 16;
    private const int HighestDegree = 5;

    private static readonly CellGrid[] Grids = [.. Enumerable.Range(1, HighestDegree).Select(degree => new CellGrid(degree))];

    private readonly int degree;

    /// <summary>A bit for each point of the refined control polygon.</summary>
    private readonly uint allPoints;

    /// <summary>Row j holds coefficient j's weight in each point.</summary>
    private readonly AlignedBuffer weights;

    private readonly Leg[] legs = new Leg[Points];

    private CellGrid(int degree)
    {
        this.degree = degree;
        int cells = degree == 1 ? 1 : (Points - 1) / degree;
        allPoints = (1u << ((cells * degree) + 1)) - 1;
        weights = new AlignedBuffer((degree + 1) * Points);
        for (int cell = 0; cell < cells; cell++)
        {
            double low = Boundary(cell, cells), high = Boundary(cell + 1, cells), run = (high - low) / degree;
            for (int i = 0; i <= degree; i++)
            {
                legs[(cell * degree) + i] = new Leg(low, high, low + (i * run), run);
                for (int j = 0; j <= degree; j++)
                    weights.Start[(j * Points) + (cell * degree) + i] = Blossom(j, low, high, i);
            }
        }
    }

    public static CellGrid? For(int degree) => degree is >= 1 and <= HighestDegree ? Grids[degree - 1] : null;

    /// <summary>Adds a leaf for each crossing, or nothing if some sign is unsure or a cell has two changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryIsolate<T>(double* high, in Piece piece, int index, Buffer<Leaf> leaves)
        where T : struct, ILanes<T>
    {
        Polygon polygon;
        Unsafe.SkipInit(out polygon);
        double* points = (double*)&polygon;
        T threshold = (piece.Band + piece.Error + ((degree + 4) * ErrorFree.Unit * piece.Size)) * (1 + (8 * ErrorFree.Unit));
        uint above = 0, sure = 0;
        for (int i = 0; i < Points; i += 2 * T.Count)
        {
            T first = 0, second = 0;
            double* weight = weights.Start + i;
            for (int j = 0; j <= degree; j++, weight += Points)
            {
                T coefficient = high[j * Lanes.Stride];
                first = T.Fma(coefficient, T.Load(weight), first);
                second = T.Fma(coefficient, T.Load(weight + T.Count), second);
            }

            T.Store(first, points + i);
            T.Store(second, points + i + T.Count);
            above |= (T.Bits(first > threshold) | (T.Bits(second > threshold) << T.Count)) << i;
            sure |= (T.Bits(T.Abs(first) > threshold) | (T.Bits(T.Abs(second) > threshold) << T.Count)) << i;
        }

        if (sure != allPoints)
            return false;
        int firstLeaf = leaves.Count;
        double covered = 0;
        for (uint changes = (above ^ (above >> 1)) & (allPoints >> 1); changes != 0; changes &= changes - 1)
        {
            int point = BitOperations.TrailingZeroCount(changes);
            ref Leg leg = ref legs[point];
            if (leg.CellLow < covered)
            {
                leaves.Count = firstLeaf;
                return false;
            }

            ref Leaf leaf = ref leaves.Append();
            (leaf.Low, leaf.High, leaf.Piece, covered) = (leg.CellLow, leg.CellHigh, index, leg.CellHigh);
            leaf.SignBefore = (2 * (int)((above >> point) & 1)) - 1;
            leaf.Guess = leg.Start + (leg.Run * points[point] / (points[point] - points[point + 1]));
            leaf.Curvature = 4 * degree * degree * piece.Size;
        }

        return true;
    }

    /// <summary>Nearly even, but off the round numbers, and a multiple of 2^-32 so that its complement is exact.</summary>
    private static double Boundary(int cell, int cells) =>
        cell == 0 || cell == cells ? cell / cells : Math.ScaleB(Math.Round(Math.ScaleB((cell - 0.0617283) / cells, 32)), -32);

    /// <summary>The blossom of Bernstein polynomial j, at <paramref name="highs"/> times high and otherwise low.</summary>
    private double Blossom(int j, double low, double high, int highs)
    {
        Span<Ball> values = stackalloc Ball[degree + 1];
        values.Clear();
        values[j] = Ball.From(1);
        for (int level = 0; level < degree; level++)
        {
            double t = level < highs ? high : low;
            for (int i = 0; i < degree - level; i++)
                values[i] = Ball.Mix(values[i], 1 - t, values[i + 1], t);
        }

        return values[0].High;
    }

    /// <summary>The leg of the refined control polygon that starts at a point, and the cell that it lies in.</summary>
    private readonly record struct Leg(double CellLow, double CellHigh, double Start, double Run);

    [InlineArray(Points)]
    private struct Polygon
    {
        private double first;
    }
}
