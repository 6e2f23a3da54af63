using System.Numerics;
using System.Runtime.CompilerServices;

namespace RootService.Domain.Geometry;

/// <summary>One question to a tree of boxes, or to two.</summary>
internal interface ITreeVisitor<TNode>
{
    /// <summary>True for branch and bound, where an early near leaf lowers the limit. Otherwise leaves come in order.</summary>
    static virtual bool IsNearestFirst => false;

    /// <summary>A node at a greater distance is left out. It is read again after each leaf, and never rises.</summary>
    double Limit { get; }

    /// <summary>In any measure, and no more than that of a leaf below. NaN leaves the node out.</summary>
    double Distance(TNode node);

    void Visit(TNode leaf, double distance);
}

/// <summary>The walk through trees of boxes.</summary>
internal static class Traversal
{
    /// <summary>In order, each level of either tree leaves at most one node waiting.</summary>
    private const int MostWaiting = 64;

    /// <summary>Shows the visitor every leaf that is within its limit.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Run<TNode, TVisitor>(TNode root, scoped ref TVisitor visitor, CancellationToken cancellation)
        where TNode : unmanaged, ITreeNode<TNode>
        where TVisitor : struct, ITreeVisitor<TNode>, allows ref struct
    {
        Span<(TNode Node, double Distance)> stack = TVisitor.IsNearestFirst ? [] : stackalloc (TNode, double)[MostWaiting];
        PriorityQueue<TNode, double>? queue = null;
        TNode node = root;
        double distance = visitor.Distance(node), limit = visitor.Limit;
        for (int waiting = 0; ;)
        {
            cancellation.ThrowIfCancellationRequested();
            while (distance <= limit && !node.IsLeaf)
            {
                node.Split(out TNode left, out TNode right);
                double toLeft = visitor.Distance(left), toRight = visitor.Distance(right);
                if (TVisitor.IsNearestFirst)
                {
                    (node, distance, TNode other, double further) =
                        toRight < toLeft ? (right, toRight, left, toLeft) : (left, toLeft, right, toRight);
                    if (further <= limit)
                        (queue ??= new(2 * BitOperations.Log2((uint)root.Size))).Enqueue(other, further);
                }
                else
                {
                    stack[waiting] = (right, toRight);
                    waiting += toLeft <= limit & toRight <= limit ? 1 : 0;
                    (node, distance) = toLeft <= limit ? (left, toLeft) : (right, toRight);
                }
            }

            if (distance <= limit)
            {
                visitor.Visit(node, distance);
                limit = visitor.Limit;
            }

            if (waiting > 0)
                (node, distance) = stack[--waiting];
            else if (queue is not null && queue.TryDequeue(out TNode next, out double toNext) && toNext <= limit)
                (node, distance) = (next, toNext);
            else
                return;
        }
    }
}
