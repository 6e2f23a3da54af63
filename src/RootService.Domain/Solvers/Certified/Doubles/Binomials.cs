namespace RootService.Domain.Certified;

/// <summary>Pascal's triangle up to the floating tiers' highest degree, as double-doubles.</summary>
internal static unsafe class Binomials
{
    private static readonly AlignedBuffer Table = Build();

    /// <summary>Row n: C(n, i) has its leading part at index 2i and its trailing part at 2i + 1.</summary>
    public static double* Row(int n) => Table.Start + (n * (n + 1));

    private static AlignedBuffer Build()
    {
        var table = new AlignedBuffer((PieceBlock.MaxDegree + 1) * (PieceBlock.MaxDegree + 2));
        for (int n = 0; n <= PieceBlock.MaxDegree; n++)
        {
            double* row = table.Start + (n * (n + 1));
            System.Numerics.BigInteger exact = 1;
            for (int i = 0; 2 * i <= n; i++)
            {
                // BigInteger's own conversion truncates, so the sum is renormalised. Its error stays below 4·u².
                double leading = (double)exact;
                double high = ErrorFree.Sum(leading, (double)(exact - new System.Numerics.BigInteger(leading)), out double low);
                (row[2 * i], row[(2 * i) + 1]) = (row[2 * (n - i)], row[(2 * (n - i)) + 1]) = (high, low);
                exact = exact * (n - i) / (i + 1);
            }
        }

        return table;
    }
}
