using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using RootService.Domain.Beziers;
using RootService.Domain.Numerics.Simd;
using static RootService.Domain.Solvers.Certified.Doubles.LeafRows;

namespace RootService.Domain.Solvers.Certified.Doubles;

/// <summary>
/// Takes isolated crossings to the last bit, one in each lane, and proves each a simple root: its whole stretch lies in
/// its leaf, the slope stays out of its band there, and x is the exact zero or next to it (docs/internals/proofs.md).
/// </summary>
internal sealed unsafe class LaneRefiner
{
    private const int Stride = Lanes.Stride;
    private const int MostCorrections = 3;

    /// <summary>Leaves that are worked on in turns, so that one vector's step overlaps with the next one's.</summary>
    private const int MostLeaves = 32;

    private readonly AlignedBuffer groups = new();
    private int degree;
    private int groupLength;

    public void Reserve(int pieceDegree)
    {
        (degree, groupLength) = (pieceDegree, Coefficients + (2 * (pieceDegree + 1) * Stride));
        groups.Reserve(groupLength * MostLeaves / Stride);
    }

    /// <summary>Sets <see cref="Leaf.Proven"/> on each crossing of the block, or else <see cref="Piece.InDoubt"/>.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Refine<T>(PieceBlock block)
        where T : struct, ILanes<T>
    {
        Span<Leaf> leaves = block.Leaves.Items;
        for (int first = 0, next = 0; first < leaves.Length; first = next)
        {
            int count = 0;
            for (; count < MostLeaves && next < leaves.Length; next++)
            {
                if (leaves[next].SignBefore != 0)
                    Gather(block, in leaves[next], Lane(count++));
            }

            uint pending = (uint)((1UL << count) - 1);
            if (degree <= BernsteinLanes.HighestLowDegree)
            {
                ForEachVector<T, FreeSteps>(pending);
                pending = Correct<T>(leaves[first..next], pending);
            }

            if (pending != 0)
                pending = RefineInBrackets<T>(leaves[first..next], pending);
            for (int i = first; pending != 0 && i < next; i++)
                block[leaves[i].Piece].InDoubt |= !leaves[i].Proven;
        }
    }

    /// <summary>Starts the pending lanes from their leaves' guesses, and returns those that stay unproven.</summary>
    private uint RefineInBrackets<T>(Span<Leaf> leaves, uint pending)
        where T : struct, ILanes<T>
    {
        int count = 0;
        foreach (ref Leaf leaf in leaves)
        {
            if (leaf.SignBefore == 0)
                continue;
            double* lane = Lane(count);
            (lane[Below], lane[Above]) = (leaf.Low, leaf.High);
            (lane[Guess], lane[Sign]) = (leaf.Guess, leaf.SignBefore);
            lane[Tolerance] = ((pending >> count++) & 1) != 0 ? leaf.High - leaf.Low : double.PositiveInfinity;
        }

        // A spare lane too needs a tolerance that stops it at once.
        for (int spare = count; spare % T.Count != 0; spare++)
            Lane(spare)[Tolerance] = double.PositiveInfinity;
        uint moving = pending;
        for (int step = 0; step < BernsteinLanes.MostSteps && moving != 0; step++)
            moving = ForEachVector<T, NewtonStep>(moving);
        for (int round = 0; round < MostCorrections && pending != 0; round++)
            pending = Correct<T>(leaves, pending);
        return pending;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Correct<T>(Span<Leaf> leaves, uint pending)
        where T : struct, ILanes<T>
    {
        uint fresh = ForEachVector<T, Correction>(pending) & pending;
        Scatter(leaves, fresh, pending & ~fresh);
        return pending & ~fresh;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* Lane(int index) => groups.Start + ((index >> 3) * groupLength) + (index & (Stride - 1));

    /// <summary>Runs a kernel on each vector that has a pending lane, and collects the bits that it returns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint ForEachVector<T, TKernel>(uint pending)
        where T : struct, ILanes<T>
        where TKernel : struct, ILeafKernel
    {
        uint result = 0;
        while (pending != 0)
        {
            int first = BitOperations.TrailingZeroCount(pending) & -T.Count;
            result |= TKernel.Run<T>(Lane(first), degree) << first;
            pending &= ~(((1u << T.Count) - 1) << first);
        }

        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Gather(PieceBlock block, in Leaf leaf, double* lane)
    {
        Debug.Assert(lane + Coefficients + (2 * degree * Stride) < groups.Start + groups.Length, "The lane was reserved.");
        ref Piece piece = ref block[leaf.Piece];
        lane[Low] = leaf.Low;
        lane[High] = leaf.High;
        lane[Guess] = leaf.Guess;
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
    private void Scatter(Span<Leaf> leaves, uint fresh, uint pending)
    {
        int lane = 0;
        foreach (ref Leaf leaf in leaves)
        {
            if (leaf.SignBefore == 0)
                continue;
            leaf.Proven = ((pending >> lane) & 1) == 0;
            if (((fresh >> lane) & 1) != 0)
                (leaf.X, leaf.Residual) = (Lane(lane)[X], Lane(lane)[Residual]);
            lane++;
        }
    }
}
