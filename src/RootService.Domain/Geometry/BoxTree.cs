using RootService.Domain.Numerics;

namespace RootService.Domain.Geometry;

/// <summary>Gives the box of each item of a <see cref="BoxTree"/>.</summary>
internal interface IBoxSource
{
    Box BoxOf(int item);
}

/// <summary>
/// A balanced tree of boxes over numbered items, such as spans or curves. A node's box holds those of its leaves.
/// <see cref="Traversal"/> walks it. It does not change, so threads may share it.
/// </summary>
internal sealed class BoxTree
{
    private readonly int[] items;
    private readonly Box[] boxes;

    private BoxTree(int count, int[] items, Box[] boxes) => (Count, this.items, this.boxes) = (count, items, boxes);

    /// <summary>The number of leaves.</summary>
    public int Count { get; }

    public TreeNode Root => new(0, 0, Count);

    /// <summary>The item of each leaf.</summary>
    public ReadOnlySpan<int> Items => items.AsSpan(0, Count);

    public ref readonly Box this[TreeNode node] => ref boxes[node.Index];

    /// <summary>For one or more items that follow each other, as spans do. The tree keeps the array.</summary>
    public static BoxTree InParameterOrder<TSource>(int[] items, TSource source, CancellationToken cancellation)
        where TSource : struct, IBoxSource
    {
        var tree = new BoxTree(items.Length, items, new Box[(2 * items.Length) - 1]);
        tree.Fill(tree.Root, source, cancellation);
        return tree;
    }

    /// <summary>
    /// For the items 0 to <paramref name="count"/> − 1, one at least, in no useful order. Its arrays are pooled, as fresh
    /// ones for a large drawing cost more than their use; <see cref="Release"/> hands them back.
    /// </summary>
    public static BoxTree InSpatialOrder<TSource>(int count, TSource source, CancellationToken cancellation)
        where TSource : struct, IBoxSource
    {
        Box[] given = ScratchPool<Box>.Rent(count);
        for (int item = 0; item < count; item++)
            given[item] = source.BoxOf(item);
        var tree = new BoxTree(count, ScratchPool<int>.Rent(count), ScratchPool<Box>.Rent((2 * count) - 1));
        SpatialOrder.Arrange(given.AsSpan(0, count), tree.items, cancellation);
        tree.Fill(tree.Root, new Listed(given), cancellation);
        ScratchPool<Box>.Return(given);
        return tree;
    }

    /// <summary>Ends the use of a tree in spatial order.</summary>
    public void Release()
    {
        ScratchPool<int>.Return(items);
        ScratchPool<Box>.Return(boxes);
    }

    private ref Box Fill<TSource>(TreeNode node, TSource source, CancellationToken cancellation)
        where TSource : struct, IBoxSource
    {
        cancellation.ThrowIfCancellationRequested();
        ref Box box = ref boxes[node.Index];
        if (node.IsLeaf)
            box = source.BoxOf(items[node.First]);
        else
            box = Fill(node.Left, source, cancellation).Union(Fill(node.Right, source, cancellation));
        return ref box;
    }

    private readonly struct Listed(Box[] boxes) : IBoxSource
    {
        public Box BoxOf(int item) => boxes[item];
    }
}
