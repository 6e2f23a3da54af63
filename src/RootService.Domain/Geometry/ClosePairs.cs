using System.Runtime.CompilerServices;

namespace RootService.Domain.Geometry;

/// <summary>Is shown pairs of leaves.</summary>
internal interface IPairVisitor
{
    void Visit(int firstLeaf, int secondLeaf);
}

/// <summary>The pairs of leaves whose boxes come within a margin along every axis.</summary>
internal static class ClosePairs
{
    /// <summary>With <paramref name="self"/> the trees are one, and the first leaf of a pair is never the later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Visit<TVisitor>(
        BoxTree first, BoxTree second, bool self, double margin, ref TVisitor visitor, CancellationToken cancellation)
        where TVisitor : struct, IPairVisitor, allows ref struct
    {
        var pairs = new Visitor<TVisitor>(first, second, self, margin, visitor);
        Traversal.Run(new NodePair(first.Root, second.Root), ref pairs, cancellation);
        visitor = pairs.Inner;
    }

    private ref struct Visitor<TVisitor>(BoxTree first, BoxTree second, bool self, double margin, TVisitor inner)
        : ITreeVisitor<NodePair>
        where TVisitor : struct, IPairVisitor, allows ref struct
    {
        public TVisitor Inner = inner;

        public readonly double Limit => margin;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Distance(NodePair node) =>
            self && node.First.First >= node.Second.End ? double.NaN : first[node.First].Separation(second[node.Second]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit(NodePair leaf, double distance) => Inner.Visit(leaf.First.First, leaf.Second.First);
    }
}
