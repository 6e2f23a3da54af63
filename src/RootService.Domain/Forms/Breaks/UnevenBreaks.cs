using System.Numerics;

namespace RootService.Domain.Forms.Breaks;

/// <summary>The breaks between a long piece and one so short that the stretch of a multiple root could cover it.</summary>
/// <param name="Indexes">Ascending.</param>
/// <param name="Reach">The share of a long piece's width within which its neighbours count as short.</param>
internal sealed record UnevenBreaks(int[] Indexes, double Reach)
{
    /// <summary>More short pieces in a row than this make a region of their own, not one thick break.</summary>
    public const int MostInRun = 8;

    /// <summary>The stretch of a d-fold root takes some 2^(−45/d) of its piece.</summary>
    public static UnevenBreaks Of(double[] breaks, int degree)
    {
        double reach = Math.ScaleB(1, -Math.Clamp(32 / Math.Max(degree, 1), 4, 8));
        return new UnevenBreaks(Find(breaks, reach), reach);
    }

    private static int[] Find(double[] breaks, double reach)
    {
        List<int>? found = null;
        for (int first = 1, count = Vector<double>.Count; first < breaks.Length - 1; first += count)
        {
            if (first + count < breaks.Length && AreEven(breaks.AsSpan(first - 1, count + 2), reach))
                continue;
            for (int i = first; i < Math.Min(first + count, breaks.Length - 1); i++)
            {
                double before = breaks[i] - breaks[i - 1], after = breaks[i + 1] - breaks[i];
                if (Math.Min(before, after) <= reach * Math.Max(before, after))
                    (found ??= []).Add(i);
            }
        }

        return found?.ToArray() ?? [];
    }

    private static bool AreEven(ReadOnlySpan<double> breaks, double reach)
    {
        Vector<double> middle = new(breaks[1..]), before = middle - new Vector<double>(breaks);
        Vector<double> after = new Vector<double>(breaks[2..]) - middle;
        return Vector.GreaterThanAll(Vector.MinNative(before, after), Vector.MaxNative(before, after) * reach);
    }
}
