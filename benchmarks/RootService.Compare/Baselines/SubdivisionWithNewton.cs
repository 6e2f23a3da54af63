namespace RootService.Compare.Baselines;

/// <summary>Halves a piece until Descartes' rule shows one root in it, then runs Newton's method within a bracket.</summary>
internal static class SubdivisionWithNewton
{
    private const int MostSteps = 100;

    public static void FindRoots(ReadOnlySpan<double> polynomial, List<double> roots)
    {
        Bezier.AddRootsAtEnds(polynomial, roots);
        Span<double> piece = stackalloc double[polynomial.Length];
        polynomial.CopyTo(piece);
        Search(piece, 0, 1, roots);
    }

    private static void Search(Span<double> piece, double start, double width, List<double> roots)
    {
        Span<double> left = stackalloc double[piece.Length];
        for (int changes; (changes = Bezier.SignChanges(piece)) > 0; start += width)
        {
            if (changes == 1 || width < Bezier.Tolerance)
            {
                roots.Add(start + width * Refine(piece, Bezier.Tolerance / width));
                return;
            }
            width /= 2;
            Bezier.Split(piece, 0.5, left);
            Search(left, start, width, roots);
            if (piece[0] == 0)
                roots.Add(start + width);
        }
    }

    private static double Refine(ReadOnlySpan<double> piece, double tolerance)
    {
        bool startsNegative = piece[piece.IndexOfAnyExcept(0.0)] < 0;
        double low = 0, high = 1, t = Bezier.FirstCrossing(piece);
        for (int steps = 0; steps < MostSteps && high - low > tolerance; steps++)
        {
            (double value, double slope) = Bezier.Evaluate(piece, t);
            double next = t - value / slope;
            if (Math.Abs(next - t) < tolerance)
                return next;
            (low, high) = value < 0 == startsNegative ? (t, high) : (low, t);
            t = next > low && next < high ? next : (low + high) / 2;
        }
        return t;
    }
}
