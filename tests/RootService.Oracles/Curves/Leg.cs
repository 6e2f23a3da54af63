namespace RootService.Oracles;

/// <summary>A part of one span on which some quantity rises (sign 1), falls (−1) or stands still (0).</summary>
internal sealed record Leg(Place From, Place To, int Sign)
{
    /// <param name="slope">For each span, a polynomial with the sign of the quantity's derivative.</param>
    public static Leg[] Along(ExactCurve curve, Func<CurveSpan, ExactPolynomial> slope) =>
        [.. curve.Spans.SelectMany(span => Along(span, slope(span)))];

    private static IEnumerable<Leg> Along(CurveSpan span, ExactPolynomial slope)
    {
        IEnumerable<RealNumber> inner = slope.Zeros(span.Start, span.End).Where(t => t > span.Start && t < span.End);
        Place[] stops = [new(span, span.Start), .. inner.Select(t => new Place(span, t)), new(span, span.End)];
        return stops.Zip(stops.Skip(1), (from, to) => new Leg(from, to, slope.SignAt(RealNumber.Between(from.T, to.T))));
    }

    /// <summary>Whether the curve leaps between this leg and the next.</summary>
    public bool LeapsTo(Leg next) =>
        To.Span != next.From.Span && To.Span.End == next.From.Span.Start
        && !To.Span.ExactlyAt(To.Span.End).IsWithin(0, next.From.Span.ExactlyAt(To.Span.End));
}
