namespace RootService.IntegrationTests.Fuzzing;

/// <summary>One span of a function minus its level, and the band there, which is zero under <c>tolerance: 0</c>.</summary>
internal sealed record OraclePiece(double Start, double End, ExactPolynomial Value, ExactPolynomial Band)
{
    public static IEnumerable<OraclePiece> OfSpline(int degree, double[] knots, Fraction[] values, Fraction[] deltas) =>
        Enumerable.Range(degree, values.Length - degree)
            .Where(span => knots[span] < knots[span + 1])
            .Select(span => new OraclePiece(
                knots[span], knots[span + 1], DeBoor(degree, knots, values, span), DeBoor(degree, knots, deltas, span)));

    /// <summary>Whether |f(x)| is at most <paramref name="width"/> times the band.</summary>
    public bool InBand(double x, double width) => (Band.At(x) * width - Value.At(x).Abs).Sign >= 0;

    /// <summary>Whether that holds anywhere in [a, b].</summary>
    public bool EntersBand(double a, double b, double width)
    {
        (a, b) = (Math.Max(a, Start), Math.Min(b, End));
        return a <= b && (InBand(a, width) || InBand(b, width) || Value.ZerosWithin(a, b) > 0 || MeetsEdge(a, b, width));
    }

    /// <summary>Whether a stretch around [a, b] is sure to end inside this span on both sides.</summary>
    public bool Encloses(double a, double b) =>
        Start < a && b < End
            && (Band.IsZero || ((!InBand(Start, 2) || MeetsEdge(Start, a, 2)) && (!InBand(End, 2) || MeetsEdge(b, End, 2))));

    private bool MeetsEdge(double a, double b, double width) =>
        (Value + Band * width).ZerosWithin(a, b) > 0 || (Value + Band * -width).ZerosWithin(a, b) > 0;

    /// <summary>De Boor's algorithm with x left as a symbol.</summary>
    private static ExactPolynomial DeBoor(int degree, double[] knots, Fraction[] coefficients, int span)
    {
        ExactPolynomial[] points = [.. coefficients[(span - degree)..(span + 1)].Select(c => new ExactPolynomial([c]))];
        for (int round = 1; round <= degree; round++)
        {
            for (int j = degree; j >= round; j--)
            {
                Fraction left = knots[span - degree + j], right = knots[span + 1 + j - round];
                points[j] = (points[j].WithZeroAt(left) + points[j - 1].WithZeroAt(right) * -1) * (1 / (right - left));
            }
        }

        return points[degree];
    }
}
