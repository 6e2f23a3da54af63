using System.Runtime.CompilerServices;
using RootService.Domain.Numerics;

namespace RootService.Domain.Geometry;

/// <summary>Orders boxes so that each node of a <see cref="BoxTree"/> halves them at the median of their centres.</summary>
internal static class SpatialOrder
{
    /// <summary>Writes the boxes' indices in that order.</summary>
    public static void Arrange(ReadOnlySpan<Box> boxes, Span<int> order, CancellationToken cancellation)
    {
        Centre[] centres = ScratchPool<Centre>.Rent(boxes.Length);
        for (int i = 0; i < boxes.Length; i++)
            centres[i] = new Centre((0.5 * boxes[i].Min) + (0.5 * boxes[i].Max), i);
        Divide(centres.AsSpan(0, boxes.Length), cancellation);
        for (int i = 0; i < boxes.Length; i++)
            order[i] = centres[i].Index;
        ScratchPool<Centre>.Return(centres);
    }

    /// <summary>The depth is the logarithm of the number of boxes.</summary>
    private static void Divide(Span<Centre> centres, CancellationToken cancellation)
    {
        if (centres.Length <= 2)
            return;
        cancellation.ThrowIfCancellationRequested();
        SelectMedian(centres, WidestAxis(centres));
        Divide(centres[..(centres.Length / 2)], cancellation);
        Divide(centres[(centres.Length / 2)..], cancellation);
    }

    /// <summary>Judged by a sample of the centres.</summary>
    private static int WidestAxis(ReadOnlySpan<Centre> centres)
    {
        const int Sample = 16;
        Vector3D min = centres[0].Point, max = min;
        for (int i = 1; i < centres.Length; i += 1 + (centres.Length / Sample))
            (min, max) = (Vector3D.Min(min, centres[i].Point), Vector3D.Max(max, centres[i].Point));
        Vector3D sides = max - min;
        return sides.X >= sides.Y && sides.X >= sides.Z ? 0 : sides.Y >= sides.Z ? 1 : 2;
    }

    /// <summary>
    /// Quickselect with no branch on the data, and ties on both sides. It stops early on an unlucky order: any division makes
    /// a valid tree.
    /// </summary>
    private static void SelectMedian(Span<Centre> centres, int axis)
    {
        const int MostRounds = 40;
        int middle = centres.Length / 2;
        for (int round = 0; centres.Length > 1 && round < MostRounds; round++)
        {
            (centres[middle], centres[^1]) = (centres[^1], centres[middle]);
            double pivot = centres[^1].Point[axis];
            int below = 0;
            for (int i = 0; i < centres.Length - 1; i++)
            {
                double key = Unsafe.Add(ref Unsafe.As<Centre, double>(ref centres[i]), axis);
                (centres[i], centres[below]) = (centres[below], centres[i]);
                below += key < pivot | (key == pivot & (i & 1) == 0) ? 1 : 0;
            }

            (centres[below], centres[^1]) = (centres[^1], centres[below]);
            if (below == middle)
                return;
            centres = below > middle ? centres[..below] : centres[(below + 1)..];
            middle -= below > middle ? 0 : below + 1;
        }
    }

    /// <summary>The coordinates come first, so that an axis is an offset.</summary>
    private readonly record struct Centre(Vector3D Point, int Index);
}
