// The baselines keep their pieces on the stack, and should not pay for clearing it.
[module: System.Runtime.CompilerServices.SkipLocalsInit]

namespace RootService.Compare.Baselines;

/// <summary>What the baselines share. They work in plain doubles on [0, 1], and allocate nothing.</summary>
internal static class Bezier
{
    /// <summary>How closely a root is located: the zero-factoring paper's figure.</summary>
    public const double Tolerance = 1e-10;

    private const int MaxDegree = 128;

    private static readonly double[][] Pascal = PascalsTriangle();

    public static double Binomial(int n, int k) => k < 0 || k > n ? 0 : Pascal[n][k];

    /// <summary>Horner's rule for the last two points of de Casteljau's triangle: linear time, no division.</summary>
    public static (double Value, double Slope) Evaluate(ReadOnlySpan<double> piece, double t)
    {
        int degree = piece.Length - 1;
        double[] binomials = Pascal[degree - 1];
        double rest = 1 - t, power = 1, left = piece[0], right = piece[1];
        for (int i = 1; i < binomials.Length; i++)
        {
            power *= t;
            double weight = power * binomials[i];
            left = left * rest + weight * piece[i];
            right = right * rest + weight * piece[i + 1];
        }
        return (rest * left + t * right, degree * (right - left));
    }

    /// <summary>Writes the part before <paramref name="t"/> to <paramref name="left"/>, and leaves the rest in place.</summary>
    public static void Split(Span<double> piece, double t, Span<double> left)
    {
        double rest = 1 - t;
        for (int level = 0; level < left.Length; level++)
        {
            left[level] = piece[0];
            for (int i = 1; i < piece.Length - level; i++)
                piece[i - 1] = rest * piece[i - 1] + t * piece[i];
        }
    }

    /// <summary>Writes the part between two parameters to <paramref name="part"/>.</summary>
    public static void Restrict(ReadOnlySpan<double> piece, double from, double to, Span<double> part)
    {
        Span<double> scratch = stackalloc double[piece.Length];
        piece.CopyTo(scratch);
        Split(scratch, to, part);
        if (from > 0)
            Split(part, from / to, scratch);
    }

    /// <summary>Zeros are left out of the count.</summary>
    public static int SignChanges(ReadOnlySpan<double> piece)
    {
        int changes = 0, last = 0;
        foreach (double coefficient in piece)
        {
            int sign = (coefficient > 0 ? 1 : 0) - (coefficient < 0 ? 1 : 0);
            changes += sign * last < 0 ? 1 : 0;
            last = sign == 0 ? last : sign;
        }
        return changes;
    }

    /// <summary>Where the control polygon next crosses zero after point <paramref name="index"/>, or NaN.</summary>
    public static double NextCrossing(ReadOnlySpan<double> piece, ref int index)
    {
        while (++index < piece.Length)
        {
            double before = piece[index - 1], after = piece[index];
            if (before < 0 ? after >= 0 : before > 0 && after <= 0)
                return (index - 1 + before / (before - after)) / (piece.Length - 1);
        }
        return double.NaN;
    }

    public static double FirstCrossing(ReadOnlySpan<double> piece)
    {
        int index = 0;
        return NextCrossing(piece, ref index);
    }

    /// <summary>No change of sign shows a root at an end.</summary>
    public static void AddRootsAtEnds(ReadOnlySpan<double> polynomial, List<double> roots)
    {
        if (polynomial[0] == 0)
            roots.Add(0);
        if (polynomial[^1] == 0)
            roots.Add(1);
    }

    private static double[][] PascalsTriangle()
    {
        var rows = new double[MaxDegree + 1][];
        rows[0] = [1];
        for (int n = 1; n <= MaxDegree; n++)
            rows[n] = [1, .. rows[n - 1].Zip(rows[n - 1].Skip(1), (a, b) => a + b), 1];
        return rows;
    }
}
