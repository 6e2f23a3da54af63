using System.Numerics;

namespace RootService.Oracles;

/// <summary>The exact intersections of two spans, by elimination of one parameter.</summary>
internal static class Resultants
{
    /// <summary>
    /// The pairs of parameters at which two spans meet, or in space those at which their shadows on a plane do; for one span
    /// given twice, without s = t. There are none for spans that lie on one algebraic curve.
    /// </summary>
    public static IEnumerable<(Place First, Place Second)> Meetings(CurveSpan a, CurveSpan b, Fraction size)
    {
        int[][] shadows = a.Weighted.Length == 2 ? [[0, 1]] : [[0, 1], [1, 2], [0, 2]];
        foreach (int[] axes in shadows)
        {
            ExactPolynomial inFirst = Eliminate(a, b, axes);
            if (inFirst.IsZero)
                continue;
            Place[] firsts = Places(a, inFirst);
            Place[] seconds = a == b || firsts.Length == 0 ? firsts : Places(b, Eliminate(b, a, axes));
            return
                from first in firsts
                from second in seconds
                where first != second && axes.All(k => (first.Point[k] - second.Point[k]).Abs() <= size.TimesTwoTo(-130))
                select (first, second);
        }

        return [];
    }

    /// <summary>True also for two spans with a knot between them at which nothing changes.</summary>
    private static bool AreOnePolynomial(CurveSpan a, CurveSpan b) =>
        a == b || a.Weighted.Append(a.Weight).Zip(b.Weighted.Append(b.Weight)).All(both => (both.First - both.Second).IsZero);

    private static Place[] Places(CurveSpan span, ExactPolynomial resultant) =>
        [.. resultant.Zeros(span.Start, span.End).Select(t => new Place(span, t))];

    /// <summary>A polynomial in s that is zero wherever A(s) = B(t) has a solution t.</summary>
    private static ExactPolynomial Eliminate(CurveSpan a, CurveSpan b, int[] axes)
    {
        ExactPolynomial[] kept = Lowest(a, axes), gone = Lowest(b, axes);
        int degree = gone.Max(polynomial => polynomial.Degree);

        // An equation lists the coefficients of the powers of t, each a polynomial in s.
        ExactPolynomial[] Equation(int axis)
        {
            ExactPolynomial[] terms =
                [.. Enumerable.Range(0, degree + 1).Select(i => kept[axis] * gone[2][i] - kept[2] * gone[axis][i])];
            return AreOnePolynomial(a, b) ? WithoutDiagonal(terms) : terms;
        }

        return degree < 1 ? ExactPolynomial.Zero : Determinant(Bezout(Equation(0), Equation(1), kept[2]));
    }

    /// <summary>Two weighted coordinates and the weight, with no common factor and with whole coefficients.</summary>
    private static ExactPolynomial[] Lowest(CurveSpan span, int[] axes)
    {
        ExactPolynomial[] parts = [span.Weighted[axes[0]], span.Weighted[axes[1]], span.Weight];
        ExactPolynomial common = span.Weight.CommonFactor(parts[0]).CommonFactor(parts[1]);
        return ExactPolynomial.WholeMultiples([.. parts.Select(part => part.Over(common))]);
    }

    /// <summary>Divides by t − s.</summary>
    private static ExactPolynomial[] WithoutDiagonal(ExactPolynomial[] terms)
    {
        ExactPolynomial[] quotient = terms[1..];
        for (int i = quotient.Length - 2; i >= 0; i--)
            quotient[i] += quotient[i + 1] * ExactPolynomial.X;
        return quotient;
    }

    /// <summary>
    /// The coefficients of (p(u)·q(v) − p(v)·q(u)) / (u − v), whose determinant is the resultant. Each has the factor W(s), which
    /// has no zero on the span and is left out.
    /// </summary>
    private static ExactPolynomial[][] Bezout(ExactPolynomial[] p, ExactPolynomial[] q, ExactPolynomial weight)
    {
        int size = p.Length - 1;
        ExactPolynomial[][] matrix =
            [.. Enumerable.Range(0, size).Select(_ => Enumerable.Repeat(ExactPolynomial.Zero, size).ToArray())];
        for (int high = 1; high <= size; high++)
        {
            for (int low = 0; low < high; low++)
            {
                ExactPolynomial minor = (p[high] * q[low] - p[low] * q[high]).Over(weight);
                for (int row = low; row < high; row++)
                    matrix[row][high + low - 1 - row] += minor;
            }
        }

        return matrix;
    }

    /// <summary>Laplace's expansion, with one minor of the first rows for each set of columns.</summary>
    private static ExactPolynomial Determinant(ExactPolynomial[][] matrix)
    {
        var minors = new ExactPolynomial[1 << matrix.Length];
        minors[0] = 1;
        for (uint set = 1; set < minors.Length; set++)
        {
            ExactPolynomial[] row = matrix[BitOperations.PopCount(set) - 1];
            minors[set] = ExactPolynomial.Zero;
            for (int column = 0; column < row.Length; column++)
            {
                if ((set >> column & 1) == 1)
                    minors[set] = row[column] * minors[set ^ (1u << column)] - minors[set];
            }
        }

        return minors[^1];
    }
}
