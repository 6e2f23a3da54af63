using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;

namespace RootService.Domain.Curves.Intersections;

/// <summary>Checks a question about curves against curves, and searches the pairs that it asks for.</summary>
internal sealed class IntersectionSearch
{
    private const int PairsAtOnce = 48;

    [ThreadStatic]
    private static IntersectionSearch? idle;

    private readonly ContactList contacts = new();
    private readonly PairSearch pairs;

    private IntersectionSearch() => pairs = new PairSearch(contacts);

    /// <summary>Two curves, or with no second the first against itself.</summary>
    public static CurveIntersectionResult Run(
        PieceTable first, PieceTable? second, double? tolerance, CancellationToken cancellation)
    {
        double distance = Checked(tolerance);
        if (second is not null && second.Curve.Dimension != first.Curve.Dimension)
            throw OtherDimension($"other", second.Curve, first.Curve);
        IntersectionSearch search = Rent(int.MaxValue);
        search.RepeatWarnings(first.Curve, 0);
        if (second is not null)
            search.RepeatWarnings(second.Curve, 1);
        search.pairs.Search(first, second ?? first, (0, second is null ? 0 : 1), distance, cancellation);
        return search.Finish();
    }

    /// <summary>All pairs of a list.</summary>
    public static CurveIntersectionResult Run(
        CurveList curves, bool self, double? tolerance, int? maxResults, CancellationToken cancellation)
    {
        double distance = Checked(tolerance);
        if (curves.Count == 0)
            throw new InvalidInputException("curves", "Found no curves; expected at least one.");
        if (maxResults < 0)
            throw InvalidInputException.For($"maxResults", $"Found {maxResults}; expected a count that is not negative.");
        IntersectionSearch search = Rent(maxResults ?? int.MaxValue);
        for (int i = 0; i < curves.Count; i++)
        {
            if (curves[i].Dimension != curves[0].Dimension)
                throw OtherDimension($"curves[{i}].points", curves[i], curves[0]);
            search.RepeatWarnings(curves[i], i);
        }

        var tree = BoxTree.InSpatialOrder(curves.Count, new WidenedBoxes(curves, distance), cancellation);
        var near = new NearCurves(search, curves, tree, distance, stackalloc (int, int)[PairsAtOnce], cancellation);
        ClosePairs.Visit(tree, tree, self: true, margin: 0, ref near, cancellation);
        near.Flush();
        tree.Release();
        for (int i = 0; self && i < curves.Count; i++)
            search.SearchListed(curves, i, i, distance, cancellation);
        return search.Finish();
    }

    private static double Checked(double? tolerance) => tolerance is not { } distance ? 0
        : distance > 0 && double.IsFinite(distance) ? distance
        : throw InvalidInputException.For(
            $"tolerance", $"Found {distance}; expected a positive distance. Leave it out to allow for rounding alone.");

    private static InvalidInputException OtherDimension(FormattableString field, CurveCore curve, CurveCore first) =>
        InvalidInputException.For(
            field, $"Found {curve.Dimension} coordinates; expected {first.Dimension}, as in the first curve.");

    /// <summary>The thread's search. One that ends in an exception is not handed back, so it keeps no curve alive.</summary>
    private static IntersectionSearch Rent(int mostResults)
    {
        IntersectionSearch search = idle ?? new IntersectionSearch();
        idle = null;
        search.contacts.Reset(mostResults);
        return search;
    }

    private void SearchListed(CurveList curves, int first, int second, double tolerance, CancellationToken cancellation)
    {
        try
        {
            PieceTable one = curves.Pieces(first, cancellation), other = curves.Pieces(second, cancellation);
            pairs.Search(one, other, (first, second), tolerance, cancellation);
        }
        catch (InvalidInputException refused)
        {
            int worse = Spread(curves[first]) >= Spread(curves[second]) ? first : second;
            throw InvalidInputException.For($"curves[{worse}].{refused.Field}", $"{refused.Message}");
        }

        static double Spread(CurveCore curve) =>
            curve.IsRational ? curve.Weights.ToArray().Max() / curve.Weights.ToArray().Min() : 1;
    }

    private void RepeatWarnings(CurveCore curve, int index)
    {
        for (int i = 0; i < curve.Warnings.Count; i++)
            contacts.Warn($"Curve {index}: {curve.Warnings[i]}");
    }

    private CurveIntersectionResult Finish()
    {
        CurveIntersectionResult result = contacts.ToResult();
        idle = this;
        return result;
    }

    /// <summary>Each curve's box with its own share of any pair's band. Rounding moves it by far less than ρ.</summary>
    private readonly struct WidenedBoxes(CurveList curves, double tolerance) : IBoxSource
    {
        public Box BoxOf(int item)
        {
            Box box = Box.Around(curves[item].Points);
            double margin = (2 * ContactBand.For(curves[item].Largest, 0).Rho) + (0.55 * tolerance) + (2 * double.Epsilon);
            Vector3D room = new(margin, margin, margin), most = new(double.MaxValue, double.MaxValue, double.MaxValue);
            return new Box(Vector3D.Max(box.Min - room, -most), Vector3D.Min(box.Max + room, most));
        }
    }

    /// <summary>Searches the pairs of curves whose boxes meet, some at a time so that they can be fetched together.</summary>
    private ref struct NearCurves(
        IntersectionSearch search, CurveList curves, BoxTree tree, double tolerance, Span<(int, int)> room,
        CancellationToken cancellation) : IPairVisitor
    {
        private readonly Span<(int First, int Second)> pairs = room;
        private int count;

        public void Visit(int firstLeaf, int secondLeaf)
        {
            (int one, int other) = (tree.Items[firstLeaf], tree.Items[secondLeaf]);
            if (one != other)
                pairs[count++] = (Math.Min(one, other), Math.Max(one, other));
            if (count == pairs.Length)
                Flush();
        }

        public void Flush()
        {
            curves.Fetch(pairs[..count]);
            foreach ((int first, int second) in pairs[..count])
                search.SearchListed(curves, first, second, tolerance, cancellation);
            count = 0;
        }
    }
}
