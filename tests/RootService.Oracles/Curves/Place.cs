namespace RootService.Oracles;

/// <summary>An exact parameter, on the side of a knot that its span names.</summary>
internal sealed class Place(CurveSpan span, RealNumber t)
{
    public CurveSpan Span => span;

    public RealNumber T => t;

    public ExactPoint Point => field ??= Span.At(T);

    /// <summary>The velocity times the span's width.</summary>
    public ExactPoint Stride()
    {
        ExactPolynomial square = Span.Weight * Span.Weight;
        IEnumerable<Fraction> velocity =
            Span.Weighted.Select((_, axis) => Span.Velocity(axis).Ratio(square, Span.Settle(T), bits: 160));
        return new ExactPoint(velocity) * ((Fraction)Span.End - Span.Start);
    }

    /// <summary>Whether a double is within one double of the parameter, or within 2^-50 of the span's width.</summary>
    public bool IsGivenAs(double given) =>
        T.RoundsTo(given) || T.IsWithin((Span.Basis.End - Span.Basis.Start).TimesTwoTo(-50), given);
}
