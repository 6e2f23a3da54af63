namespace RootService.Workloads;

/// <summary>Marks a solver's answers, without the help of any solver that is being compared.</summary>
public sealed class AnswerKey(Problem[] problems)
{
    private const double SimpleRootTolerance = 1e-6;

    // Rounding the coefficients moves a double root by the square root of what it moves a simple one.
    private const double DoubleRootTolerance = 1e-4;

    private const double SmallestPiece = 1e-9;

    private readonly double[][] expected = [.. problems.Select(problem => problem.Planted ?? RootsByHalving(problem))];

    /// <summary>The distinct roots in all problems.</summary>
    public int RootCount => expected.Sum(roots => roots.Distinct().Count());

    /// <summary>The problems in which a root is missed or invented. Giving a root twice is no fault.</summary>
    public int CountWrong(IReadOnlyList<double[]> answers) => answers.Count == expected.Length
        ? expected.Zip(answers).Count(pair => !IsRight(pair.First, pair.Second))
        : throw new InvalidDataException($"Found {answers.Count} answers to {expected.Length} problems.");

    private static bool IsRight(double[] roots, double[] answer)
    {
        bool Matches(int i, double x) =>
            Math.Abs(roots[i] - x) <= (i > 0 && roots[i - 1] == roots[i] || i + 1 < roots.Length && roots[i + 1] == roots[i]
                ? DoubleRootTolerance
                : SimpleRootTolerance);
        var indices = Enumerable.Range(0, roots.Length);
        return indices.All(i => answer.Any(x => Matches(i, x))) && answer.All(x => indices.Any(i => Matches(i, x)));
    }

    /// <summary>Slow and plain. It is enough for random coefficients, whose roots are simple and far apart.</summary>
    private static double[] RootsByHalving(Problem problem)
    {
        List<double> roots = [];
        for (int span = problem.Degree; span < problem.Coefficients.Length; span++)
        {
            if (!ChangesSign(problem.Coefficients.AsSpan(span - problem.Degree, problem.Degree + 1)))
                continue;
            double[] piece = problem.Coefficients.Length == problem.Degree + 1
                ? [.. problem.Coefficients]
                : [.. Enumerable.Range(0, problem.Degree + 1).Select(i => BezierCoefficient(problem, span, i))];
            Halve(piece, problem.Knots[span], problem.Knots[span + 1], roots);
        }
        return [.. roots];
    }

    /// <summary>The blossom at the span's right end, <paramref name="index"/> times, and at its left end otherwise.</summary>
    private static double BezierCoefficient(Problem problem, int span, int index)
    {
        (int degree, double[] knots, double[] coefficients) = problem;
        double[] row = coefficients[(span - degree)..(span + 1)];
        for (int level = 1; level <= degree; level++)
        {
            double x = level <= index ? knots[span + 1] : knots[span];
            for (int i = degree; i >= level; i--)
            {
                double start = knots[span - degree + i];
                row[i] = double.Lerp(row[i - 1], row[i], (x - start) / (knots[span + i + 1 - level] - start));
            }
        }
        return row[degree];
    }

    private static void Halve(double[] piece, double start, double end, List<double> roots)
    {
        if (!ChangesSign(piece))
            return;
        double middle = (start + end) / 2;
        if (end - start < SmallestPiece)
        {
            roots.Add(middle);
            return;
        }
        var left = new double[piece.Length];
        for (int level = 0; level < piece.Length; level++)
        {
            left[level] = piece[0];
            for (int i = 0; i < piece.Length - 1 - level; i++)
                piece[i] = (piece[i] + piece[i + 1]) / 2;
        }
        Halve(left, start, middle, roots);
        Halve(piece, middle, end, roots);
    }

    private static bool ChangesSign(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (value < 0 != values[0] < 0)
                return true;
        }
        return false;
    }
}
