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
        // Of three such pieces, one is four times as wide as a neighbour, and so reaches past it.
        int next = 0, lastStart = Math.Max(grid.Count - 3, 0);
        foreach (Reach reach in grid.Reaches)
        {
            if (grid.CompareWidths(Math.Max(reach.Piece - 1, 0), UnevenExponent / 2, reach.Piece) > 0
                && grid.CompareWidths(Math.Min(reach.Piece + 1, grid.Count - 1), UnevenExponent / 2, reach.Piece) > 0)
            {
                continue;
            }

            for (next = Math.Max(next, reach.Piece - 2); next <= Math.Min(reach.Piece, lastStart); next++)
            {
                int end = Math.Min(next + 3, grid.Count);
                if (!AreUneven(grid, next, end))
                    continue;
                double from = next == 0 ? double.NegativeInfinity : grid.Breaks[next];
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
