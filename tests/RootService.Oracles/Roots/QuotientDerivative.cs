namespace RootService.Oracles;

/// <summary>
/// Derivative k of a rational spline N / W on one span, as P[k] − level·W^(k+1) in Bézier form. The narrowest band is half of the
/// most that changing each c[i] by its rounding does to a Bézier coefficient. The widest is twice the bound that the docs derive
/// from Leibniz's rule, raised at each break that may be joined.
/// </summary>
internal sealed class QuotientDerivative
{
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
    /// The most that ρ can be on both sides of a break. If the limits may agree near the level, it grows to twice the larger one:
    /// freely at the break, and 16-fold at most further in. The test allows for twice the band.
    /// </summary>
    private static (Fraction[] Left, Fraction[] Right) Joined(QuotientDerivative left, QuotientDerivative right)
    {
        Fraction knot = left.span.End, larger = Fraction.Max(left.Stated[^1], right.Stated[0]);
        Fraction[] excesses = [left.Excess(knot), right.Excess(knot)];
        bool joins = (left.value - right.value).At(knot).Abs() <= larger * 4 && excesses.Min()! <= larger * 8;
        Fraction wanted = joins ? excesses.Max()! * 2 : 0;
        Fraction[] Raised(Fraction[] own, int atBreak) =>
            [.. own.Select((delta, i) => Fraction.Max(delta, i == atBreak ? wanted : Fraction.Min(wanted, delta * 16)))];
        return (Raised(left.Stated, left.Stated.Length - 1), Raised(right.Stated, 0));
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
            HasRoundedJoins = true,
            IsFlat = room => Bezier(value, 0).Zip(Deltas(room, 0)).All(pair => pair.First.Abs() <= pair.Second),
        };
    }

    private IEnumerable<Fraction> Least(int order) => Moves.Select(move => Bezier(move, order)).ToArray().Transposed()
        .Select(changes => Fraction.Sum(Shortened(changes.Select(change => change.Abs()))));

    /// <summary>How far the value is from the level, after the tolerance is taken off.</summary>
    private Fraction Excess(Fraction x) => value.At(x).Abs() - allowance.At(x);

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
