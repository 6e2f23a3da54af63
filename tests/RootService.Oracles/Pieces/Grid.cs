namespace RootService.Oracles;

/// <summary>What the manual derives from the breaks alone.</summary>
internal sealed class Grid(double[] breaks)
{
    private readonly Fraction[] widths = [.. breaks.Zip(breaks.Skip(1), (start, end) => (Fraction)end - start)];
    private readonly Dictionary<int, int[]> reaching = [];

    public int Count => widths.Length;

    /// <summary>The rows of three pieces, or of two if there are no more, whose widths differ 16-fold.</summary>
    public (double Start, double End)[] UnevenRows => field ??= [..
        from first in Enumerable.Range(0, Math.Max(Count - 2, 1))
        let row = widths.Skip(first).Take(3).ToArray()
        where row.Max()! >= row.Min()! * 16
        select (
            first == 0 ? double.MinValue : breaks[first],
            first + row.Length == Count ? double.MaxValue : breaks[first + row.Length])];

    /// <summary>The pieces that a break is within half their width of.</summary>
    public int[] Reaching(int index) => reaching.TryGetValue(index, out int[]? known) ? known : reaching[index] = [..
        Enumerable.Range(0, Count).Where(piece =>
            ((Fraction)breaks[piece] - breaks[index]) * 2 <= widths[piece]
            && ((Fraction)breaks[index] - breaks[piece + 1]) * 2 <= widths[piece])];

    /// <summary>H at a break.</summary>
    public Fraction Widest(int index) => Reaching(index).Max(piece => widths[piece])!;

    /// <summary>A piece's width over its breaks' larger H.</summary>
    public Fraction Share(int piece) => widths[piece] / Fraction.Max(Widest(piece), Widest(piece + 1));

    public bool IsWide(int piece) => Share(piece) * 256 >= 1;
}
