using System.Numerics;
using System.Runtime.CompilerServices;
using RootService.Domain.Numerics;

namespace RootService.Domain.Forms.Breaks;

/// <summary>A piece, and the first and the last break that it reaches.</summary>
internal readonly record struct Reach(int Piece, int First, int Last);

/// <summary>
/// What the widths of pieces alone decide (docs/internals/contract-forms.md). A piece reaches every break within half its width.
/// Widths are compared exactly. Each list is made when first needed; threads that race for one get equal ones.
/// </summary>
/// <param name="breaks">Distinct and ascending. They are not copied.</param>
internal sealed class BreakGrid(double[] breaks)
{
    /// <summary>A piece is wide from 2 to the minus this power of its breaks' larger H.</summary>
    private const int WideExponent = 8;

    /// <summary>So many pieces at each end have too few neighbours for lanes.</summary>
    private const int Margin = 2;

    public double[] Breaks => breaks;

    public Interval Domain => new(breaks[0], breaks[^1]);

    /// <summary>The number of pieces.</summary>
    public int Count => breaks.Length - 1;

    /// <summary>
    /// In the order of the pieces, those of which <see cref="SurelyReachesPast"/> may not tell all: they may reach past two
    /// pieces, or are too nearly twice as wide as a neighbour, or lie near an end.
    /// </summary>
    public List<Reach> FarReaches => field ??= FindFarReaches();

    /// <summary>H for each break, rounded; NaN if it is too large for a double.</summary>
    public double[] WidestWidths => field ??= Array.ConvertAll(
        Widest, piece => breaks[piece + 1] - breaks[piece] is < double.PositiveInfinity and var width ? width : double.NaN);

    /// <summary>For each break, the widest piece that reaches it.</summary>
    private int[] Widest => field ??= FindWidest();

    /// <summary>The width of a piece, and in further lanes of those after it.</summary>
    public T Width<T>(int piece)
        where T : struct, IArithmetic<T> => T.Difference(T.Read(breaks, piece + 1), T.Read(breaks, piece));

    /// <summary>The rounded widths of a vector of pieces. A strict order among them holds exactly too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Widths(int first) => new Vector<double>(breaks, first + 1) - new Vector<double>(breaks, first);

    /// <summary>A mask of the pieces that are over twice as wide as their neighbour on one side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<long> SurelyReachesPast(int first, int side) => Vector.LessThan(Widths(first + side) * 2, Widths(first));

    /// <summary>H: the width of the widest piece that reaches a break.</summary>
    public T WidestAt<T>(int index)
        where T : struct, IScalar<T> => double.IsNaN(WidestWidths[index]) ? Width<T>(Widest[index]) : T.From(WidestWidths[index]);

    /// <summary>True if the piece is at least 1/256 as wide as each that reaches one of its breaks.</summary>
    public bool IsWide(int piece) =>
        CompareWidths(piece, WideExponent, Widest[piece]) >= 0 && CompareWidths(piece, WideExponent, Widest[piece + 1]) >= 0;

    /// <summary>The sign of one piece's width times 2^<paramref name="exponent"/>, minus another's.</summary>
    public int CompareWidths(int piece, int exponent, int other) => Compare(piece, piece + 1, exponent, other);

    /// <summary>The sign of the distance between two breaks times 2^<paramref name="exponent"/>, minus a piece's width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Compare(int from, int to, int exponent, int piece)
    {
        double excess = ((breaks[to] - breaks[from]) * (1 << exponent)) - (breaks[piece + 1] - breaks[piece]);
        return excess != 0 && double.IsFinite(excess) ? ErrorFree.SignBit(excess) : BreakTie(from, to, exponent, piece);
    }

    /// <summary>The same where the rounded lengths are equal, or overflow.</summary>
    private int BreakTie(int from, int to, int exponent, int piece)
    {
        double distance = ErrorFree.Sum(breaks[to], -breaks[from], out double distanceRest) * (1 << exponent);
        if (distance == ErrorFree.Sum(breaks[piece + 1], -breaks[piece], out double widthRest)
            && double.IsFinite(distanceRest + widthRest + distance))
        {
            return (distanceRest * (1 << exponent)).CompareTo(widthRest);
        }

        Rational exact = Rational.From(breaks[to]) - Rational.From(breaks[from]);
        return Rational.Scale(exact, exponent).CompareTo(Width<Rational>(piece));
    }

    private List<Reach> FindFarReaches()
    {
        List<Reach> reaches = [];
        for (int first = 0, lanes = Vector<double>.Count; first < Count; first += lanes)
        {
            if (first >= Margin && first + lanes <= Count - Margin && !MayReachFar(first, -1) && !MayReachFar(first, 1))
                continue;
            for (int piece = first; piece < Math.Min(first + lanes, Count); piece++)
            {
                var reach = new Reach(piece, Furthest(piece, piece, -1), Furthest(piece, piece + 1, 1));
                if (reach.Last - reach.First > 1)
                    reaches.Add(reach);
            }
        }

        return reaches;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayReachFar(int first, int side)
    {
        int nearer = side < 0 ? first - 2 : first + 1;
        Vector<double> own = Widths(first), pair = new Vector<double>(breaks, nearer + 2) - new Vector<double>(breaks, nearer);
        return Vector.EqualsAny(Widths(first + side) * 2, own) || Vector.LessThanOrEqualAny(pair * 2, own);
    }

    /// <summary>The last break that a piece reaches from one of its ends outward.</summary>
    private int Furthest(int piece, int end, int side)
    {
        int reached = end, step = side;
        while (IsReached(reached + step))
            (reached, step) = (reached + step, 2 * step);
        for (step /= 2; step != 0; step /= 2)
            reached += IsReached(reached + step) ? step : 0;
        return reached;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        bool IsReached(int index) =>
            index >= 0 && index <= Count && Compare(Math.Min(end, index), Math.Max(end, index), 1, piece) <= 0;
    }

    private int[] FindWidest()
    {
        var found = new int[breaks.Length];
        for (int index = 1; index <= Count; index++)
        {
            int before = index >= 2 && CompareWidths(index - 1, 1, index - 2) <= 0 ? index - 2 : index - 1;
            int after = index + 1 < Count && CompareWidths(index, 1, index + 1) <= 0 ? index + 1 : index;
            found[index] = index == Count || CompareWidths(before, 0, after) >= 0 ? before : after;
        }

        // Pieces that reach one break from one side grow with their distance, so the furthest on each side is the widest there.
        int done = -1;
        foreach ((int piece, _, int last) in FarReaches)
        {
            for (int index = Math.Max(piece + 2, done + 1); index <= last; done = index++)
                found[index] = CompareWidths(piece, 0, found[index]) > 0 ? piece : found[index];
        }

        done = breaks.Length;
        foreach ((int piece, int first, _) in Enumerable.Reverse(FarReaches))
        {
            for (int index = Math.Min(piece - 1, done - 1); index >= first; done = index--)
                found[index] = CompareWidths(piece, 0, found[index]) > 0 ? piece : found[index];
        }

        return found;
    }
}
