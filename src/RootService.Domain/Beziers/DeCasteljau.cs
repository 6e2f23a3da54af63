using System.Numerics;

namespace RootService.Domain.Beziers;

/// <summary>
/// De Casteljau's algorithm on Bézier coefficients over [0, 1], in doubles, without allocation or error bounds.
/// </summary>
internal static class DeCasteljau
{
    private const int LongestInScalars = 10;

    public static double Evaluate(ReadOnlySpan<double> bezier, double t) => Evaluate(bezier, t, out _);

    /// <summary>The value at <paramref name="t"/>, and the derivative with respect to t.</summary>
    public static double Evaluate(ReadOnlySpan<double> bezier, double t, out double slope)
    {
        int degree = bezier.Length - 1;
        slope = 0;
        if (degree == 0)
            return bezier[0];
        Span<double> row = stackalloc double[bezier.Length];
        bezier.CopyTo(row);
        for (int length = degree; length > 1; length--)
            Step(row[..(length + 1)], t);
        slope = degree * (row[1] - row[0]);
        return ((1 - t) * row[0]) + (t * row[1]);
    }

    /// <summary>Writes the pieces on [0, t] and [t, 1]. Either one may overwrite the input.</summary>
    public static void Split(ReadOnlySpan<double> bezier, double t, Span<double> left, Span<double> right)
    {
        bezier.CopyTo(right);
        for (int round = 0; round < bezier.Length; round++)
        {
            left[round] = right[0];
            Step(right[..(bezier.Length - round)], t);
        }
    }

    /// <summary>
    /// One row of the triangle; the last entry stays. Nothing is fused, so every vector width gives the same bits.
    /// </summary>
    private static void Step(Span<double> row, double t)
    {
        double rest = 1 - t;
        int i = 0;

        // In a short row a vector would wait for the last row's stores, which it straddles.
        bool isLong = Vector.IsHardwareAccelerated && row.Length > LongestInScalars;
        for (; isLong && i + Vector<double>.Count < row.Length; i += Vector<double>.Count)
            ((rest * new Vector<double>(row[i..])) + (t * new Vector<double>(row[(i + 1)..]))).CopyTo(row[i..]);
        for (; i < row.Length - 1; i++)
            row[i] = (rest * row[i]) + (t * row[i + 1]);
    }
}
