namespace RootService.Compare.Baselines;

/// <summary>
/// Bartoň and Jüttler's method: enclose the piece in a strip about its least-squares quadratic, and keep the parts where the
/// strip meets zero. The matrices that lower and raise the degree are computed once.
/// </summary>
internal sealed class QuadraticClipping(int degree)
{
    private const double MostKept = 0.5;

    // Widens the strip, relative to the quadratic's size, so that rounding cannot clip a root away.
    private const double RoundingAllowance = 1e-13;

    private readonly Triple[] lowering = [.. Enumerable.Range(0, degree + 1).Select(j => LoweringColumn(degree, j))];
    private readonly Triple[] raising = [.. Enumerable.Range(0, degree + 1).Select(j => RaisingRow(degree, j))];

    public void FindRoots(ReadOnlySpan<double> polynomial, List<double> roots)
    {
        Bezier.AddRootsAtEnds(polynomial, roots);
        Search(polynomial, 0, 1, roots);
    }

    private void Search(ReadOnlySpan<double> piece, double start, double width, List<double> roots)
    {
        if (Bezier.SignChanges(piece) == 0)
            return;
        Span<(double From, double To)> kept = stackalloc (double, double)[5];
        kept = kept[..Clip(piece, kept)];
        Span<double> part = stackalloc double[piece.Length], right = stackalloc double[piece.Length];
        foreach ((double from, double to) in kept)
        {
            if (to - from > MostKept && width >= Bezier.Tolerance)
            {
                piece.CopyTo(right);
                Bezier.Split(right, 0.5, part);
                Search(part, start, width / 2, roots);
                if (right[0] == 0)
                    roots.Add(start + width / 2);
                Search(right, start + width / 2, width / 2, roots);
                return;
            }
        }
        foreach ((double from, double to) in kept)
        {
            if ((to - from) * width < Bezier.Tolerance)
            {
                roots.Add(start + width * (from + to) / 2);
                continue;
            }
            Bezier.Restrict(piece, from, to, part);
            Search(part, start + from * width, (to - from) * width, roots);
        }
    }

    /// <summary>Writes the intervals on which the strip holds zero, and returns their number.</summary>
    private int Clip(ReadOnlySpan<double> piece, Span<(double From, double To)> kept)
    {
        double q0 = 0, q1 = 0, q2 = 0, radius = 0;
        for (int j = 0; j < piece.Length; j++)
            (q0, q1, q2) = (q0 + lowering[j].A * piece[j], q1 + lowering[j].B * piece[j], q2 + lowering[j].C * piece[j]);
        for (int j = 0; j < piece.Length; j++)
            radius = double.MaxNative(radius, Math.Abs(piece[j] - (raising[j].A * q0 + raising[j].B * q1 + raising[j].C * q2)));
        radius += RoundingAllowance * (Math.Abs(q0) + Math.Abs(q1) + Math.Abs(q2));

        double square = q0 - 2 * q1 + q2, linear = 2 * (q1 - q0);
        Span<double> cuts = stackalloc double[5];
        int cutCount = RootsInside(square, linear, q0 - radius, cuts);
        cutCount += RootsInside(square, linear, q0 + radius, cuts[cutCount..]);
        cuts[..cutCount].Sort();
        cuts[cutCount++] = 1;

        int count = 0;
        double from = 0;
        foreach (double to in cuts[..cutCount])
        {
            double middle = (from + to) / 2;
            if (Math.Abs((square * middle + linear) * middle + q0) <= radius)
                kept[count++] = (from, to);
            from = to;
        }
        return count;
    }

    /// <summary>The roots of a·t² + b·t + c in (0, 1), by the form that does not cancel. A NaN fails both tests.</summary>
    private static int RootsInside(double a, double b, double c, Span<double> roots)
    {
        double half = -(b + Math.CopySign(Math.Sqrt(b * b - 4 * a * c), b)) / 2;
        int count = 0;
        if (half / a is > 0 and < 1 and var first)
            roots[count++] = first;
        if (c / half is > 0 and < 1 and var second)
            roots[count++] = second;
        return count;
    }

    /// <summary>The inverse Gram matrix of the quadratic basis, times its inner products with basis polynomial j.</summary>
    private static Triple LoweringColumn(int n, int j)
    {
        double Product(int i) => Bezier.Binomial(2, i) * Bezier.Binomial(n, j) / (Bezier.Binomial(n + 2, i + j) * (n + 3));
        (double a, double b, double c) = (Product(0), Product(1), Product(2));
        return new(9 * a - 9 * b + 3 * c, -9 * a + 21 * b - 9 * c, 3 * a - 9 * b + 9 * c);
    }

    private static Triple RaisingRow(int n, int j)
    {
        double Weight(int i) => Bezier.Binomial(2, i) * Bezier.Binomial(n - 2, j - i) / Bezier.Binomial(n, j);
        return new(Weight(0), Weight(1), Weight(2));
    }

    private readonly record struct Triple(double A, double B, double C);
}
