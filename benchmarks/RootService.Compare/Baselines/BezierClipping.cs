namespace RootService.Compare.Baselines;

/// <summary>Sederberg and Nishita's method: keep the part where the convex hull of the control points meets zero.</summary>
internal static class BezierClipping
{
    // A clip that keeps more than this hints at several roots, so the piece is halved instead.
    private const double MostKept = 0.8;

    public static void FindRoots(ReadOnlySpan<double> polynomial, List<double> roots)
    {
        Bezier.AddRootsAtEnds(polynomial, roots);
        Span<double> piece = stackalloc double[polynomial.Length];
        polynomial.CopyTo(piece);
        Search(piece, 0, 1, roots);
    }

    private static void Search(Span<double> piece, double start, double width, List<double> roots)
    {
        Span<double> other = stackalloc double[piece.Length];
        while (Bezier.SignChanges(piece) > 0)
        {
            piece.CopyTo(other);
            other.Reverse();
            double from = FirstContact(piece), to = 1 - FirstContact(other);
            if ((to - from) * width < Bezier.Tolerance)
            {
                roots.Add(start + width * (from + to) / 2);
                return;
            }
            if (to - from > MostKept)
            {
                width /= 2;
                Bezier.Split(piece, 0.5, other);
                Search(other, start, width, roots);
                start += width;
                if (piece[0] == 0)
                    roots.Add(start);
                continue;
            }
            // The margin keeps rounding from clipping a root away.
            double margin = Bezier.Tolerance / 16 / width;
            (from, to) = (Math.Max(from - margin, 0), Math.Min(to + margin, 1));
            Bezier.Restrict(piece, from, to, piece);
            (start, width) = (start + from * width, (to - from) * width);
        }
    }

    /// <summary>Where the hull first meets zero, by a monotone chain along the side that faces zero.</summary>
    private static double FirstContact(ReadOnlySpan<double> piece)
    {
        if (piece[0] == 0)
            return 0;
        double side = Math.CopySign(1, piece[0]);
        Span<int> chain = stackalloc int[piece.Length];
        int count = 0;
        for (int i = 0; i < piece.Length; i++)
        {
            for (; count >= 2; count--)
            {
                int a = chain[count - 2], b = chain[count - 1];
                if (side * ((piece[i] - piece[a]) * (b - a) - (piece[b] - piece[a]) * (i - a)) > 0)
                    break;
            }
            chain[count++] = i;
        }
        int edge = 1;
        while (side * piece[chain[edge]] > 0)
            edge++;
        int before = chain[edge - 1], after = chain[edge];
        return (before + (after - before) * piece[before] / (piece[before] - piece[after])) / (piece.Length - 1);
    }
}
