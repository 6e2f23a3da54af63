using System.Runtime.CompilerServices;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;
using RootService.Domain.Splines;

namespace RootService.Domain.Curves.ClosestPoints;

/// <summary>Is shown spans, and says how far off the next ones may be.</summary>
internal interface ISpanVisitor
{
    /// <summary>A span whose box is further away than this is left out.</summary>
    double Limit { get; }

    /// <param name="span">The span.</param>
    /// <param name="boxDistance">The distance of its box, within 4u of itself.</param>
    void Visit(int span, double boxDistance);
}

/// <summary>The spans of a search, seen from a point. Distances are scaled by a factor that suits curve and point.</summary>
internal readonly struct NearSpans
{
    private readonly BoxTree tree;
    private readonly int firstLeaf, lastLeaf;

    public NearSpans(CurveCore curve, Vector3D target, Interval search, CancellationToken cancellation)
    {
        (Curve, Target, Search) = (curve, target, search);
        double largest = Math.Max(curve.Largest, target.Largest);
        Exponent = CurveCore.ScaleExponent(largest);
        Factor = Exponent == 0 ? 1 : Math.ScaleB(1, -Exponent);
        Accuracy = Banded.RelativeRounding * (largest == 0 ? 1 : largest * Factor);
        tree = curve.Tree(cancellation);
        (firstLeaf, lastLeaf) = SpanTree.LeavesOf(tree, curve, search);
    }

    public CurveCore Curve { get; }

    /// <summary>The point, not scaled.</summary>
    public Vector3D Target { get; }

    public Interval Search { get; }

    public int Exponent { get; }

    /// <summary>2 to the power of minus <see cref="Exponent"/>.</summary>
    public double Factor { get; }

    /// <summary>ρ, scaled.</summary>
    public double Accuracy { get; }

    public int Count => lastLeaf - firstLeaf + 1;

    /// <summary>Shows the visitor the spans that are near enough, the nearer ones as a rule first.</summary>
    public void Visit<TVisitor>(ref TVisitor visitor, CancellationToken cancellation)
        where TVisitor : ISpanVisitor
    {
        var nearest = new Nearest<TVisitor>(in this, ref visitor);
        Traversal.Run(tree.Root, ref nearest, cancellation);
    }

    /// <summary>Its distances are squared.</summary>
    private readonly ref struct Nearest<TVisitor> : ITreeVisitor<TreeNode>
        where TVisitor : ISpanVisitor
    {
        private readonly ref readonly NearSpans spans;
        private readonly ref TVisitor visitor;
        private readonly Vector3D target;

        public Nearest(in NearSpans spans, ref TVisitor visitor)
        {
            this.spans = ref spans;
            this.visitor = ref visitor;
            target = spans.Factor * spans.Target;
        }

        public static bool IsNearestFirst => true;

        public double Limit => visitor.Limit * visitor.Limit;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Distance(TreeNode node)
        {
            if (node.End <= spans.firstLeaf || node.First > spans.lastLeaf)
                return double.NaN;
            ref readonly Box box = ref spans.tree[node];
            double factor = spans.Factor;
            Vector3D gap = spans.Exponent == 0 ? box.GapTo(target) : new Box(factor * box.Min, factor * box.Max).GapTo(target);
            return gap.Dot(gap);
        }

        public void Visit(TreeNode leaf, double distance) => visitor.Visit(spans.tree.Items[leaf.First], Math.Sqrt(distance));
    }
}
