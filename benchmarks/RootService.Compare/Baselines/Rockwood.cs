namespace RootService.Compare.Baselines;

/// <summary>Rockwood's method: split at the control polygon's first zero, until that zero stops moving.</summary>
internal static class Rockwood
{
    public static void FindRoots(ReadOnlySpan<double> polynomial, List<double> roots)
    {
        Bezier.AddRootsAtEnds(polynomial, roots);
        Span<double> piece = stackalloc double[polynomial.Length];
        polynomial.CopyTo(piece);
        Search(piece, 0, 1, roots);
    }

    private static void Search(Span<double> piece, double start, double end, List<double> roots)
    {
        Span<double> left = stackalloc double[piece.Length];
        for (int changes; (changes = Bezier.SignChanges(piece)) > 0;)
        {
            double t = Bezier.FirstCrossing(piece), width = end - start;
            bool converged = Math.Min(t, 1 - t) * width < Bezier.Tolerance;
            if (converged)
            {
                roots.Add(start + t * width);
                t += Bezier.Tolerance / width;
                if (changes == 1 || t >= 1)
                    return;
            }
            double x = start + t * width;
            Bezier.Split(piece, t, left);
            if (!converged)
                Search(left, start, x, roots);
            if (piece[0] == 0)
                roots.Add(x);
            start = x;
        }
    }
}
