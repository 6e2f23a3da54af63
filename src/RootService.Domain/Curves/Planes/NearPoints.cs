using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Curves.Planes;

/// <summary>
/// Finds through the tree which control points of a long curve matter for a plane. What is left out lies in the middle of a
/// run that is beyond the band on one side, 2d + 2 points or more from its ends. The spans that this changes stay on that side.
/// </summary>
internal readonly struct NearPoints : ITreeVisitor<TreeNode>
{
    /// <summary>Up to here it is quicker to take every point.</summary>
    public const int MostWithoutTree = 128;

    private readonly CurveCore curve;
    private readonly Plane plane;
    private readonly BoxTree tree;
    private readonly List<int> kept = [];

    /// <summary>More than any δ / w, plus the rounding of a height. It is not finite if a height could overflow.</summary>
    private readonly double margin;

    private NearPoints(CurveCore curve, Plane plane, double seamBand, CancellationToken cancellation)
    {
        (this.curve, this.plane) = (curve, plane);
        tree = curve.Tree(cancellation);
        double twiceSize = 2 * Vector3D.Abs(plane.Normal).Dot(curve.Sizes + Vector3D.Abs(plane.Origin));
        margin = (Banded.RelativeRounding * twiceSize) + (2 * (plane.Allowance<Ball>().Magnitude + seamBand)) + 1e-300;
    }

    public double Limit => double.IsFinite(margin) ? margin : double.PositiveInfinity;

    /// <summary>The indices of the points to keep, and their knots.</summary>
    public static (int[] Points, double[] Knots) Find(
        CurveCore curve, Plane plane, double seamBand, CancellationToken cancellation)
    {
        var near = new NearPoints(curve, plane, seamBand, cancellation);
        near.KeepAround(near.tree.Items[0]);
        Traversal.Run(near.tree.Root, ref near, cancellation);
        near.KeepAround(near.tree.Items[^1]);
        int[] points = [.. near.kept];
        double[] knots = new double[points.Length + curve.Degree + 1];
        for (int i = 0; i < points.Length; i++)
            knots[i] = curve.Knots[points[i]];
        curve.Knots[^(curve.Degree + 1)..].CopyTo(knots.AsSpan(points.Length));
        return (points, knots);
    }

    /// <summary>
    /// How far a node is to one side. The control point before it counts too, since the side can change at a gap with no span
    /// near the plane.
    /// </summary>
    public double Distance(TreeNode node)
    {
        Vector3D before = curve.Points[Math.Max(tree.Items[node.First] - curve.Degree - 1, 0)];
        Box box = tree[node].Union(new Box(before, before));
        Vector3D toMin = Terms(box.Min), toMax = Terms(box.Max);
        Vector3D lowest = Vector3D.Min(toMin, toMax), highest = Vector3D.Max(toMin, toMax);
        double above = lowest.X + lowest.Y + lowest.Z, below = -(highest.X + highest.Y + highest.Z);

        // A height that has overflowed tells nothing.
        return above > 0 ? above : below > 0 ? below : 0;
    }

    public void Visit(TreeNode leaf, double distance) => KeepAround(tree.Items[leaf.First]);

    private Vector3D Terms(Vector3D point)
    {
        Vector3D offset = point - plane.Origin;
        return new Vector3D(plane.Normal.X * offset.X, plane.Normal.Y * offset.Y, plane.Normal.Z * offset.Z);
    }

    private void KeepAround(int span)
    {
        int reach = (2 * curve.Degree) + 2, next = kept.Count == 0 ? 0 : kept[^1] + 1;
        for (int i = Math.Max(span - curve.Degree - reach, next); i <= Math.Min(span + reach, curve.Points.Length - 1); i++)
            kept.Add(i);
    }
}
