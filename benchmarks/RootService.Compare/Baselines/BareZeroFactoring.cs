namespace RootService.Compare.Baselines;

/// <summary>
/// The zero-factoring paper's basic algorithm, on the baselines' kernels. The library's solver also judges the band, counts
/// multiplicities and polishes each root, so only this one measures the idea on equal terms with the baselines.
/// </summary>
internal static class BareZeroFactoring
{
    private const int MostSteps = 100;

    public static void FindRoots(ReadOnlySpan<double> polynomial, List<double> roots)
    {
        Bezier.AddRootsAtEnds(polynomial, roots);
        Span<double> piece = stackalloc double[polynomial.Length];
        polynomial.CopyTo(piece);
        if (piece[0] == 0)
            piece = WithoutRootAtStart(piece);
        if (piece[^1] == 0)
            piece = WithoutRootAtEnd(piece);
        Search(piece, 0, 1, roots);
    }

    private static void Search(Span<double> piece, double start, double end, List<double> roots)
    {
        Span<double> scratch = stackalloc double[piece.Length];
        while (Bezier.SignChanges(piece) > 0)
        {
            double? root = Newton(piece, Bezier.Tolerance / (end - start));
            double t = root ?? 0.5, x = start + t * (end - start);
            if (end - start < Bezier.Tolerance)
            {
                roots.Add(x);
                return;
            }
            Span<double> left = scratch[..piece.Length];
            Bezier.Split(piece, t, left);
            if (root is not null)
            {
                roots.Add(x);
                left = WithoutRootAtEnd(left);
                piece = WithoutRootAtStart(piece);
            }
            Search(left, start, x, roots);
            start = x;
        }
    }

    /// <summary>Starts in the middle, and gives up on leaving the piece or on a step longer than the last.</summary>
    private static double? Newton(ReadOnlySpan<double> piece, double tolerance)
    {
        double t = 0.5, lastStep = 1;
        for (int steps = 0; steps < MostSteps; steps++)
        {
            (double value, double slope) = Bezier.Evaluate(piece, t);
            double step = value / slope;
            t -= step;
            if (!(t is > 0 and < 1 && Math.Abs(step) < lastStep))
                return null;
            lastStep = Math.Abs(step);
            if (lastStep < tolerance)
                return t;
        }
        return null;
    }

    // Both quotients leave out the common factor, the degree, which moves no root.
    private static Span<double> WithoutRootAtStart(Span<double> piece)
    {
        for (int i = 1; i < piece.Length; i++)
            piece[i] /= i;
        return piece[1..];
    }

    private static Span<double> WithoutRootAtEnd(Span<double> piece)
    {
        for (int i = 0; i < piece.Length - 1; i++)
            piece[i] /= piece.Length - 1 - i;
        return piece[..^1];
    }
}
