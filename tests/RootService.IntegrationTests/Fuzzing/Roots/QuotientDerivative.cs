namespace RootService.IntegrationTests.Fuzzing;

/// <summary>
/// Derivative k of a rational spline N / W on one span, as P[k] − level·W^(k+1) in Bézier form. The narrowest band is half of the
/// most that changing each c[i] by its rounding does to a Bézier coefficient. The widest is twice the bound that the docs derive
/// from Leibniz's rule, raised at each break that may be joined.
/// </summary>
internal sealed class QuotientDerivative
{
    /// <summary>The value and three derivatives.</summary>
    private const int JoinedOrders = 4;

    private readonly SplineSpan span, bezier;
    private readonly int derivative;
    private readonly ExactPolynomial denominator, value, allowance;

    /// <summary>The rounding part of δ for each active coefficient of N.</summary>
    private readonly Fraction[] roundings;

    /// <param name="numerator">The active coefficients of N, as <paramref name="weights"/> are those of W.</param>
    public QuotientDerivative(
        SplineSpan span, Fraction[] numerator, Fraction[] roundings, Fraction[] weights,
        int derivative, Fraction level, Fraction tolerance)
    {
        (this.span, this.roundings, this.derivative) = (span, roundings, derivative);
        bezier = SplineSpan.Bezier((derivative + 1) * span.Degree, span.Start, span.End);
        denominator = span.Polynomial(weights);
        value = Top(numerator) - Power(derivative + 1) * level;
        allowance = Power(derivative + 1) * tolerance;
    }

    /// <summary>The change in P[k] as each coefficient moves by its rounding.</summary>
    private ExactPolynomial[] Moves => field ??=
        [.. roundings.Select((rounding, i) => Top((LinearForm.Unknown(i, roundings.Length) * rounding).Factors))];

    private Fraction[] Stated => field ??= Shortened(Bezier(Leibniz(derivative), 0));

    public static IEnumerable<OraclePiece> Pieces(QuotientDerivative[] spans) =>
        spans.Select((span, i) => span.Piece(spans.ElementAtOrDefault(i - 1), spans.ElementAtOrDefault(i + 1)));

    private static Fraction[] Shortened(IEnumerable<Fraction> deltas) => [.. deltas.Select(delta => delta.Shortened(16))];

    /// <summary>
    /// The most that ρ can be on both sides of a break. While a derivative's limits may agree near the level, the coefficient
    /// that it is the first to use grows until its band holds twice the larger limit. The tests allow for twice the band.
    /// </summary>
    private static (Fraction[] Left, Fraction[] Right) Joined(QuotientDerivative left, QuotientDerivative right)
    {
        Fraction[] before = [.. left.Stated], after = [.. right.Stated];
        Fraction knot = left.span.End;
        for (int order = 0; order < Math.Min(JoinedOrders, before.Length); order++)
        {
            Fraction larger = Fraction.Max(
                left.bezier.Differentiated(before, order, sign: 1)[^1], right.bezier.Differentiated(after, order, sign: 1)[0]);
            Fraction[] excesses = [left.Excess(order, knot), right.Excess(order, knot)];
            if ((left.value - right.value).Derivative(order).At(knot).Abs() > larger * 4 || excesses.Min()! > larger * 8)
                break;
            Fraction wanted = Fraction.Max(excesses.Max()!, 0) * 2;
            before[^(order + 1)] += wanted / left.Rate(order);
            after[order] += wanted / right.Rate(order);
        }

        return (before, after);
    }

    private OraclePiece Piece(QuotientDerivative? before, QuotientDerivative? after)
    {
        var widest = new Lazy<Fraction[]>(() => [.. Enumerable.Zip(
            before is null ? Stated : Joined(before, this).Right,
            after is null ? Stated : Joined(this, after).Left,
            Fraction.Max)]);
        Fraction[] Deltas(Room room, int order) => Shortened(Enumerable.Zip(
            room == Room.Least ? Least(order) : bezier.Differentiated(widest.Value, order, sign: 1),
            Bezier(order == 0 ? allowance : 0, order),
            (rounding, allowed) => OraclePiece.Scaled(rounding + allowed, room)));

        return new(
            span.Start.Rounded(), span.End.Rounded(), bezier.Degree, value,
            (room, order) => ExactPolynomial.OfBernstein(Deltas(room, order), span.Start, span.End))
        {
            IsFlat = room => Bezier(value, 0).Zip(Deltas(room, 0)).All(pair => pair.First.Abs() <= pair.Second),
        };
    }

    private IEnumerable<Fraction> Least(int order) => Moves.Select(move => Bezier(move, order)).ToArray().Transposed()
        .Select(changes => Fraction.Sum(Shortened(changes.Select(change => change.Abs()))));

    /// <summary>How far a derivative is from the level, after the tolerance is taken off.</summary>
    private Fraction Excess(int order, Fraction x) => value.Derivative(order).At(x).Abs() - (order == 0 ? allowance.At(x) : 0);

    /// <summary>How much a derivative at an end grows with the Bézier coefficient that is so many places from there.</summary>
    private Fraction Rate(int order) => order == 0 ? 1 : Rate(order - 1) * (bezier.Degree - order + 1) / (span.End - span.Start);

    /// <summary>P[k] for a numerator with these active coefficients.</summary>
    private ExactPolynomial Top(Fraction[] active) => Enumerable.Range(1, derivative)
        .Aggregate(span.Polynomial(active), (top, power) => top.Slope * denominator - top * denominator.Slope * power);

    /// <summary>B[k] = D[k]·W^k + Σ C(k, j)·|W^(j)|·B[k − j]·W^(j−1).</summary>
    private ExactPolynomial Leibniz(int k)
    {
        ExactPolynomial bound = span.Polynomial(span.Differentiated(roundings, k, sign: 1)) * Power(k);
        Fraction binomial = 1;
        for (int j = 1; j <= Math.Min(k, span.Degree); j++)
        {
            binomial = binomial * (k - j + 1) / j;
            Fraction[] rates = denominator.Derivative(j).Bernstein(span.Degree - j, span.Start, span.End);
            ExactPolynomial size = ExactPolynomial.OfBernstein([.. rates.Select(rate => rate.Abs())], span.Start, span.End);
            bound += size * Leibniz(k - j) * Power(j - 1) * binomial;
        }

        return bound;
    }

    private ExactPolynomial Power(int power) => power == 0 ? 1 : Power(power - 1) * denominator;

    private Fraction[] Bezier(ExactPolynomial p, int order) =>
        p.Derivative(order).Bernstein(Math.Max(bezier.Degree - order, 0), span.Start, span.End);
}
