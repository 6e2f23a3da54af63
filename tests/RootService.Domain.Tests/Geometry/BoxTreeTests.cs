using RootService.Domain.Geometry;

namespace RootService.Domain.Tests.Geometry;

/// <summary>The tree's answers, against a look at every box.</summary>
public class BoxTreeTests
{
    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    [InlineData(37, false)]
    [InlineData(300, true)]
    public void Every_close_pair_comes_once(int count, bool inSpace)
    {
        Box[] one = Draw(count, seed: 1), other = Draw(count + 5, seed: 2);
        foreach (bool self in new[] { false, true })
        {
            Box[] second = self ? one : other;
            BoxTree first = Tree(one, inSpace);
            var pairs = new PairList(first, self ? first : Tree(second, inSpace), []);
            ClosePairs.Visit(pairs.First, pairs.Second, self, margin: 1, ref pairs, default);

            bool AreClose(Box a, Box b) =>
                Enumerable.Range(0, 3).All(axis => a.Min[axis] - 1 <= b.Max[axis] && b.Min[axis] - 1 <= a.Max[axis]);
            Assert.Equal(
                from i in Enumerable.Range(0, one.Length)
                from j in Enumerable.Range(0, second.Length)
                where (!self || i <= j) && AreClose(one[i], second[j])
                select (i, j),
                pairs.Found.Select(pair => self && pair.I > pair.J ? (pair.J, pair.I) : pair).Order());
        }
    }

    [Fact]
    public void Nearest_first_finds_the_nearest_box_among_few_leaves()
    {
        Box[] boxes = Draw(1000, seed: 3);
        BoxTree tree = Tree(boxes, inSpace: true);
        foreach (Box around in Draw(20, seed: 4))
        {
            var nearest = new NearestBox(tree, around.Min + new Vector3D(0.3, 0.3, 0.3));
            Traversal.Run(tree.Root, ref nearest, default);

            Vector3D point = nearest.Point;
            double Away(Box box, int axis) => point[axis] - Math.Clamp(point[axis], box.Min[axis], box.Max[axis]);
            Assert.Equal(boxes.Min(box => new Vector3D(Away(box, 0), Away(box, 1), Away(box, 2)).Norm()), nearest.Limit);
            Assert.InRange(nearest.Visits, 1, 20);
        }
    }

    private static BoxTree Tree(Box[] boxes, bool inSpace) => inSpace
        ? BoxTree.InSpatialOrder(boxes.Length, new Boxes(boxes), default)
        : BoxTree.InParameterOrder([.. Enumerable.Range(0, boxes.Length)], new Boxes(boxes), default);

    /// <summary>Whole numbers make ties and exact touches common.</summary>
    private static Box[] Draw(int count, int seed)
    {
        var random = new Random(seed);
        Vector3D Next(int most) => new(random.Next(most), random.Next(most), random.Next(most));
        return [.. Enumerable.Range(0, count).Select(_ => Next(3 + (count / 10))).Select(min => new Box(min, min + Next(3)))];
    }

    private readonly struct Boxes(Box[] boxes) : IBoxSource
    {
        public Box BoxOf(int item) => boxes[item];
    }

    private readonly record struct PairList(BoxTree First, BoxTree Second, List<(int I, int J)> Found) : IPairVisitor
    {
        public void Visit(int firstLeaf, int secondLeaf) => Found.Add((First.Items[firstLeaf], Second.Items[secondLeaf]));
    }

    private record struct NearestBox(BoxTree Tree, Vector3D Point) : ITreeVisitor<TreeNode>
    {
        public static bool IsNearestFirst => true;

        public double Limit { get; private set; } = double.PositiveInfinity;

        public int Visits { get; private set; }

        public readonly double Distance(TreeNode node) => Tree[node].GapTo(Point).Norm();

        public void Visit(TreeNode leaf, double distance) => (Limit, Visits) = (distance, Visits + 1);
    }
}
