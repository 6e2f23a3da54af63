using System.Runtime.CompilerServices;

namespace RootService.Domain.Geometry;

/// <summary>What a <see cref="Traversal"/> divides: a node of one tree, or a node of each of two.</summary>
internal interface ITreeNode<TSelf>
    where TSelf : unmanaged, ITreeNode<TSelf>
{
    bool IsLeaf { get; }

    /// <summary>The number of leaves below it.</summary>
    int Size { get; }

    void Split(out TSelf left, out TSelf right);
}

/// <summary>
/// A <see cref="BoxTree"/>'s leaves from <paramref name="First"/> up to, but not including, <paramref name="End"/>.
/// </summary>
internal readonly record struct TreeNode(int Index, int First, int End) : ITreeNode<TreeNode>
{
    public int Size => End - First;

    public bool IsLeaf => Size == 1;

    public TreeNode Left
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Index + 1, First, Middle);
    }

    public TreeNode Right
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Index + (2 * (Middle - First)), Middle, End);
    }

    private int Middle => (First + End) >>> 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Split(out TreeNode left, out TreeNode right) => (left, right) = (Left, Right);
}

/// <summary>A node of each of two trees. The larger one is split.</summary>
internal readonly record struct NodePair(TreeNode First, TreeNode Second) : ITreeNode<NodePair>
{
    public int Size => First.Size + Second.Size;

    public bool IsLeaf
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => First.IsLeaf && Second.IsLeaf;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Split(out NodePair left, out NodePair right)
    {
        if (First.Size > Second.Size)
            (left, right) = (new(First.Left, Second), new(First.Right, Second));
        else
            (left, right) = (new(First, Second.Left), new(First, Second.Right));
    }
}
