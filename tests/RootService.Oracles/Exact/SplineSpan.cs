namespace RootService.Oracles;

/// <summary>The span from knot <paramref name="Index"/> to the next, of a B-spline with any coefficients.</summary>
internal sealed record SplineSpan(int Degree, Fraction[] Knots, int Index)
{
    public Fraction Start => Knots[Index];

    public Fraction End => Knots[Index + 1];

    /// <summary>The spans of the domain that have a width.</summary>
    public static IEnumerable<SplineSpan> All(int degree, Fraction[] knots) =>
        Enumerable.Range(degree, knots.Length - 2 * degree - 1)
            .Where(index => knots[index] < knots[index + 1])
            .Select(index => new SplineSpan(degree, knots, index));

    public static SplineSpan Bezier(int degree, Fraction start, Fraction end) =>
        new(degree, [.. Enumerable.Repeat(start, degree + 1), .. Enumerable.Repeat(end, degree + 1)], degree);

    /// <summary>The coefficients that bear on this span.</summary>
    public T[] Active<T>(T[] coefficients) => coefficients[(Index - Degree)..(Index + 1)];

    /// <summary>Active coefficients after the differentiation formula, with differences (sign −1) or sums (sign 1).</summary>
    public Fraction[] Differentiated(Fraction[] active, int order, int sign)
    {
        if (order == 0)
            return active;
        int degree = active.Length - 1;
        if (degree == 0)
            return [0];
        IEnumerable<Fraction> once = Enumerable.Range(1, degree).Select(j =>
            (active[j] + active[j - 1] * sign) * degree / (Knots[Index + j] - Knots[Index + j - degree]));
        return Differentiated([.. once], order - 1, sign);
    }

    /// <summary>De Boor's algorithm with x left as a symbol. The degree is that of the active coefficients.</summary>
    public ExactPolynomial Polynomial(Fraction[] active)
    {
        if (active.All(c => c == active[0]))
            return active[0];
        int degree = active.Length - 1;
        ExactPolynomial[] row = [.. active.Select(c => (ExactPolynomial)c)];
        for (int round = 1; round <= degree; round++)
        {
            for (int j = degree; j >= round; j--)
            {
                Fraction left = Knots[Index - degree + j], right = Knots[Index + 1 + j - round];
                row[j] = row[j - 1] + (row[j] - row[j - 1]) * ((ExactPolynomial.X - left) * (1 / (right - left)));
            }
        }

        return row[degree];
    }
}
