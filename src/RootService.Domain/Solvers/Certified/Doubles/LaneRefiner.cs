using System.Runtime.CompilerServices;

namespace RootService.Domain.Certified;

/// <summary>
/// Takes isolated crossings to the last bit, one in each lane, and proves each a simple root: its whole stretch lies in
/// its leaf, the slope stays out of its band there, and x is the exact zero or next to it (docs/proofs.md).
/// </summary>
internal sealed unsafe class LaneRefiner
{
    private const int Stride = Lanes.Stride;
    private const double Unit = ErrorFree.Unit;

    /// <summary>A Newton step this small, as a share of the leaf, leaves an error that one compensated step removes.</summary>
    private const double CloseEnough = 1.0 / (1 << 17);

    private const int MostCorrections = 3;

    // The rows of a group, a lane for each leaf. The coefficients' leading and trailing parts come last.
    private const int Low = 0, High = Stride, Guess = 2 * Stride, Sign = 3 * Stride, Curvature = 4 * Stride;
    private const int Size = 5 * Stride, Band = 6 * Stride, Error = 7 * Stride, Start = 8 * Stride, End = 9 * Stride;
    private const int X = 10 * Stride, Residual = 11 * Stride, Coefficients = 12 * Stride;

    private readonly AlignedBuffer group = new();

    public void Reserve(int degree) => group.Reserve(Coefficients + (2 * (degree + 1) * Stride));

    /// <summary>Sets <see cref="Leaf.Proven"/> on each crossing of the block, or else <see cref="Piece.InDoubt"/>.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Refine<T>(PieceBlock block, int degree)
        where T : struct, ILanes<T>
    {
        Span<Leaf> leaves = block.Leaves.Items;
        double* rows = group.Start;
        for (int first = 0, next = 0; first < leaves.Length; first = next)
        {
            int count = 0;
            for (; count < T.Count && next < leaves.Length; next++)
            {
                if (leaves[next].SignBefore != 0)
                    Gather(block, in leaves[next], degree, rows + count++);
            }

            if (count == 0)
                return;
            // A bracket of no width makes the spare lanes stop at once.
            for (int spare = count; spare < T.Count; spare++)
                rows[Low + spare] = rows[High + spare] = rows[Guess + spare] = 0;
            Approach<T>(rows, degree);
            uint proven = 0, wanted = (1u << count) - 1;
            for (int round = 0; round < MostCorrections && (proven & wanted) != wanted; round++)
            {
                uint fresh = Correct<T>(rows, degree) & ~proven;
                proven |= fresh;
                Scatter(leaves[first..next], rows, fresh, proven);
            }

            for (int i = first; (proven & wanted) != wanted && i < next; i++)
                block[leaves[i].Piece].InDoubt |= !leaves[i].Proven;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Gather(PieceBlock block, in Leaf leaf, int degree, double* lane)
    {
        ref Piece piece = ref block[leaf.Piece];
        lane[Low] = leaf.Low;
        lane[High] = leaf.High;
        lane[Guess] = leaf.Guess;
        lane[Sign] = leaf.SignBefore;
        lane[Curvature] = leaf.Curvature;
        lane[Size] = piece.Size;
        lane[Band] = piece.Band;
        lane[Error] = piece.Error;
        lane[Start] = piece.Place.Start;
        lane[End] = piece.Place.End;
        double* source = block.High(leaf.Piece), end = source + (2 * (degree + 1) * Stride);
        for (lane += Coefficients; source < end; source += 2 * Stride, lane += 2 * Stride)
            (lane[0], lane[Stride]) = (source[0], source[Stride]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(Span<Leaf> leaves, double* rows, uint fresh, uint proven)
    {
        int lane = 0;
        foreach (ref Leaf leaf in leaves)
        {
            if (leaf.SignBefore == 0)
                continue;
            leaf.Proven = ((proven >> lane) & 1) != 0;
            if (((fresh >> lane) & 1) != 0)
                (leaf.X, leaf.Residual) = (rows[X + lane], rows[Residual + lane]);
            lane++;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Approach<T>(double* rows, int degree)
        where T : struct, ILanes<T>
    {
        T low = T.Load(rows + Low), high = T.Load(rows + High), tolerance = (high - low) * (CloseEnough / degree);
        T t = BernsteinLanes.Approach(rows + Coefficients, Stride, degree, T.Load(rows + Guess), low, high, T.Load(rows + Sign), tolerance);
        T.Store(t, rows + Guess);
    }

    /// <summary>One compensated Newton step. Returns a bit for each lane whose root it proves.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static uint Correct<T>(double* rows, int degree)
        where T : struct, ILanes<T>
    {
        T t = 1 - (1 - T.Load(rows + Guess));
        T value = BernsteinLanes.EvaluateCompensated(rows + Coefficients, degree, t, out T slope);
        T size = T.Load(rows + Size), error = T.Load(rows + Error), band = T.Load(rows + Band), curvature = T.Load(rows + Curvature);
        T valueError = T.Fma(size, 8.0 * (degree + 2) * (degree + 2) * Unit * Unit, error);
        T slopeError = T.Fma(size, ((4.0 * degree) + 16) * Unit, error + error) * (double)degree;
        T inverse = 1 / slope, shift = value * inverse, flatness = T.Abs(inverse);

        // The zero is within `near` of t, and the whole stretch within `reach`.
        T near = (T.Abs(value) + valueError) * flatness * 2;
        T reach = T.Fma(band + band, flatness, near);
        T slopeLoss = T.Fma(curvature, reach, T.Fma(band, 2.0 * degree, slopeError)) * flatness;
        T doubt = T.Fma(T.Abs(shift), T.Fma(curvature, near, slopeError), valueError) * flatness * 4;
        T clearance = reach + (4 * Leaf.Blur);

        // x = start + (t − shift)·width, in double-double.
        T start = T.Load(rows + Start);
        T width = Lanes.Sum(T.Load(rows + End), -start, out T widthLow);
        T run = t * width;
        T leading = Lanes.Sum(start, run, out T carry);
        T trailing = carry + (T.Fma(t, width, -run) + T.Fma(t, widthLow, -shift * width));
        T x = leading + trailing;

        T.Store(x, rows + X);
        T.Store((x - leading - trailing) / width * slope, rows + Residual);
        T.Store(t - shift, rows + Guess);
        return T.Bits((slopeLoss < 0.25) & (doubt * width < T.Abs(x) * (Unit / 8)))
            & T.Bits((t - clearance > T.Load(rows + Low)) & (t + clearance < T.Load(rows + High)));
    }
}
