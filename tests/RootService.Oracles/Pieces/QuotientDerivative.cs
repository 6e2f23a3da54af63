using System.Text.Json.Nodes;

namespace RootService.Oracles;

/// <summary>
/// Derivative k of a rational spline N / W, span by span, as P[k] − level·W^(k+1) with the band that docs/internals/proofs.md
/// derives from Leibniz's rule.
/// </summary>
internal sealed class QuotientDerivative
{
    /// <summary>Far more than the six digits to which a band is stated. Short numbers keep the oracle quick.</summary>
    private const int BandBits = 40;

    private readonly AskedOptions options;
    private readonly SplineSpan span, bezier;
    private readonly ExactPolynomial denominator, value;

    /// <summary>The rounding part of δ for each active coefficient of N.</summary>
    private readonly Fraction[] roundings;

    private QuotientDerivative(SplineSpan span, Fraction[] coefficients, Fraction[] weights, AskedOptions options)
    {
        Fraction[] Weighted(Fraction[] values) => span.Active([.. values.Zip(weights, (v, w) => v * w)]);
        (this.span, this.options, roundings) = (span, options, Weighted(OraclePiece.Roundings(coefficients)));
        bezier = SplineSpan.Bezier((options.Derivative + 1) * span.Degree, span.Start, span.End);
        denominator = span.Polynomial(span.Active(weights));
        ExactPolynomial top = Enumerable.Range(1, options.Derivative).Aggregate(
            span.Polynomial(Weighted(coefficients)),
            (last, power) => last.Slope * denominator - last * denominator.Slope * power);
        value = top - Power(options.Derivative + 1) * options.Level;
    }

    private Fraction[] Band => field ??= Leibniz(options.Derivative).Bernstein(bezier.Degree, span.Start, span.End);

    /// <summary>Whether a request asks for a derivative of a spline whose weights differ.</summary>
    public static bool IsAsked(JsonNode request) => (int?)request["derivative"] > 0
        && (request["bspline"] ?? request["bernstein"])?["weights"]?.Numbers().Distinct().Count() > 1;

    public static IEnumerable<string> Faults(JsonNode request, JsonNode answer, (Fraction X, int Multiplicity)[] planted)
    {
        var options = new AskedOptions(request);
        return StatedAnswer.Faults(factor => new StatedAnswer(Pieces(request, factor), options), answer, planted);
    }

    /// <param name="factor">What the band's rounding part is multiplied by.</param>
    public static OraclePiece[] Pieces(JsonNode request, Fraction factor)
    {
        JsonNode spline = (request["bspline"] ?? request["bernstein"])!;
        Fraction[] coefficients = Fraction.Of(spline["coefficients"].Numbers());
        Fraction[] weights = Fraction.Of(spline["weights"].Numbers());
        SplineSpan[] spans = [.. ExactFunction.SpansOf(spline)];
        var grid = new Grid([.. spans.Select(span => span.Start.Rounded()), spans[^1].End.Rounded()]);
        var options = new AskedOptions(request);
        return [.. spans.Select((span, i) =>
            new QuotientDerivative(span, coefficients, weights, options).Piece(grid, i, factor))];
    }

    /// <summary>A further derivative's band comes by sums for differences, with H in place of the span's width.</summary>
    private OraclePiece Piece(Grid grid, int index, Fraction factor)
    {
        ExactPolynomial Rounding(int order)
        {
            Fraction scale = Enumerable.Repeat(grid.Share(index), order).Aggregate(factor, (product, share) => product * share);
            Fraction[] deltas =
                [.. bezier.Differentiated(Band, order, sign: 1).Select(delta => (delta * scale).Shortened(BandBits))];
            return ExactPolynomial.OfBernstein(deltas, span.Start, span.End);
        }

        ExactPolynomial Bands(Room room, int order) =>
            Rounding(order) + Power(options.Derivative + 1) * options.AllowanceAt(order);
        return new(span.Start.Rounded(), span.End.Rounded(), bezier.Degree, value, Bands) { IsWide = () => grid.IsWide(index) };
    }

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
}
