using System.Numerics;
using static System.FormattableString;

namespace RootService.Domain.Forms.Breaks;

/// <summary>Where the widths of three pieces in a row differ 16-fold, so that a fit's rounding can outgrow the band.</summary>
internal sealed class UnevenPlaces
{
    private const int UnevenExponent = 4, MostNamed = 5;

    /// <summary>Intervals that meet count as equal.</summary>
    private static readonly Comparer<Interval> ByPosition =
        Comparer<Interval>.Create(static (left, right) => left.End < right.Start ? -1 : left.Start > right.End ? 1 : 0);

    /// <summary>Ascending and apart. One that holds an end piece holds its continuation too.</summary>
    private readonly List<Interval> places = [];

    public UnevenPlaces(BreakGrid grid)
    {
        for (int first = 0, lanes = Vector<double>.Count, rows = Math.Max(grid.Count - 2, 1); first < rows; first += lanes)
        {
            if (first + lanes + 2 <= grid.Count && AreSurelyEven(grid, first))
                continue;
            for (int start = first; start < Math.Min(first + lanes, rows); start++)
            {
                int end = Math.Min(start + 3, grid.Count);
                if (!AreUneven(grid, start, end))
                    continue;
                double from = start == 0 ? double.NegativeInfinity : grid.Breaks[start];
                double to = end == grid.Count ? double.PositiveInfinity : grid.Breaks[end];
                if (places.Count > 0 && places[^1].End >= from)
                    places[^1] = new Interval(places[^1].Start, to);
                else
                    places.Add(new Interval(from, to));
            }
        }
    }

    /// <summary>The one warning that names the roots, and the ends of zero intervals, that lie in such a place.</summary>
    public string[] Warnings(RootResult result)
    {
        if (places.Count == 0)
            return [];
        IEnumerable<double> ends = result.ZeroIntervals.SelectMany(flat => (double[])[flat.Start, flat.End]);
        double[] found = [.. result.Roots.Select(root => root.X).Concat(ends).Where(Holds).Distinct().Take(MostNamed + 1)];
        if (found.Length == 0)
            return [];
        string named = string.Join(", ", found.Take(MostNamed).Order().Select(x => Invariant($"{x}")));
        return
        [
            $"Near x = {named}{(found.Length > MostNamed ? " and elsewhere" : "")}, neighbouring pieces differ 16-fold in width. "
            + "There a fit's own rounding can split or remove a multiple root or a zero interval. "
            + "The answer holds for the pieces as they are.",
        ];
    }

    /// <summary>For the rows of three that start at a vector of pieces.</summary>
    private static bool AreSurelyEven(BreakGrid grid, int first)
    {
        Vector<double> one = grid.Widths(first), two = grid.Widths(first + 1), three = grid.Widths(first + 2);
        Vector<double> narrowest = Vector.MinNative(Vector.MinNative(one, two), three);
        return Vector.LessThanAll(Vector.MaxNative(Vector.MaxNative(one, two), three), narrowest * (1 << UnevenExponent));
    }

    private static bool AreUneven(BreakGrid grid, int first, int end)
    {
        int narrowest = first, widest = first;
        for (int piece = first + 1; piece < end; piece++)
        {
            narrowest = grid.CompareWidths(piece, 0, narrowest) < 0 ? piece : narrowest;
            widest = grid.CompareWidths(piece, 0, widest) > 0 ? piece : widest;
        }

        return grid.CompareWidths(narrowest, UnevenExponent, widest) <= 0;
    }

    private bool Holds(double x) => double.IsFinite(x) && places.BinarySearch(new Interval(x, x), ByPosition) >= 0;
}
