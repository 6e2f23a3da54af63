using System.Runtime.CompilerServices;
using RootService.Domain.Curves.Geometry;
using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Intersections;

/// <summary>
/// Finds the pairs of boxes that meet, by a tree that halves them at the median of their centres. Pairs that are near each
/// other in space come one after another. Its arrays are pooled, as fresh ones of this size cost more than their use.
/// </summary>
internal sealed class BoxPairs : IDisposable
{
    private readonly Centre[] order;
    private readonly Box[] nodes;
    private readonly Stack<(SpanTree.Node First, SpanTree.Node Second)> pending = [];
    private readonly CancellationToken cancellation;

    public BoxPairs(int count, Func<int, Box> boxAt, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        Box[] boxes = ScratchPool<Box>.Rent(count);
        (order, nodes) = (ScratchPool<Centre>.Rent(count), ScratchPool<Box>.Rent((2 * count) - 1));
        for (int i = 0; i < count; i++)
        {
            boxes[i] = boxAt(i);
            order[i] = new Centre((0.5 * boxes[i].Min) + (0.5 * boxes[i].Max), i);
        }

        var root = new SpanTree.Node(0, 0, count);
        Divide(order.AsSpan(0, count));
        Fill(root, boxes);
        pending.Push((root, root));
        ScratchPool<Box>.Return(boxes);
    }

    /// <summary>Fills in the next pairs, lower index first, and returns them. There are none at the end.</summary>
    public Span<(int First, int Second)> Next(Span<(int First, int Second)> found)
    {
        int count = 0;
        while (count < found.Length && pending.TryPop(out (SpanTree.Node First, SpanTree.Node Second) pair))
        {
            cancellation.ThrowIfCancellationRequested();
            (SpanTree.Node a, SpanTree.Node b) = pair;
            if (a.Index == b.Index)
            {
                if (a.IsLeaf)
                    continue;
                pending.Push((a.Left, a.Right));
                pending.Push((a.Right, a.Right));
                pending.Push((a.Left, a.Left));
            }
            else if (a.IsLeaf && b.IsLeaf && Meet(a, b))
            {
                (int one, int other) = (order[a.First].Index, order[b.First].Index);
                found[count++] = (Math.Min(one, other), Math.Max(one, other));
            }
            else if (Meet(a, b))
            {
                (a, b) = a.End - a.First >= b.End - b.First ? (a, b) : (b, a);
                pending.Push((a.Right, b));
                pending.Push((a.Left, b));
            }
        }

        return found[..count];
    }

    public void Dispose()
    {
        ScratchPool<Centre>.Return(order);
        ScratchPool<Box>.Return(nodes);
    }

    private bool Meet(SpanTree.Node a, SpanTree.Node b) => !nodes[a.Index].IsApartFrom(nodes[b.Index], 0);

    /// <summary>The depth is the logarithm of the number of boxes.</summary>
    private void Divide(Span<Centre> centres)
    {
        if (centres.Length <= 2)
            return;
        cancellation.ThrowIfCancellationRequested();
        SelectMedian(centres, WidestAxis(centres));
        Divide(centres[..(centres.Length / 2)]);
        Divide(centres[(centres.Length / 2)..]);
    }

    private ref Box Fill(SpanTree.Node node, Box[] boxes)
    {
        ref Box box = ref nodes[node.Index];
        box = node.IsLeaf ? boxes[order[node.First].Index] : Fill(node.Left, boxes).Union(Fill(node.Right, boxes));
        return ref box;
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
