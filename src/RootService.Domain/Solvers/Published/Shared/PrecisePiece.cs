using RootService.Domain.Beziers;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Solvers.Published.Shared;

/// <summary>
/// The Bézier form, in double-doubles, of a derivative of the original spline on a part of a span. Rounded to doubles it
/// is still accurate next to a root, where the same conversion in doubles leaves only noise.
/// </summary>
internal readonly record struct PrecisePiece(Interval Range, Ball[] Values, double[] Band)
{
    /// <summary>
    /// Roots are judged by a slightly wider band than they are sought with. So what a method finds lies safely inside it,
    /// and the point where the method resumes lies safely outside its own.
    /// </summary>
    public static double Widened(double band, double rounding) => band + (rounding / 2);

    /// <summary>A derivative comes with some positive factor. A part that is a point gives the one value there.</summary>
    public static PrecisePiece Of(WorkingCopy spline, int span, Interval part, int order = 0)
    {
        int degree = spline.Degree, first = span - degree;
        ReadOnlySpan<double> knots = spline.Knots.AsSpan(first, (2 * degree) + 2);
        var values = new Ball[degree + 1];
        Span<double> band = stackalloc double[degree + 1];
        for (int i = 0; i <= degree; i++)
        {
            values[i] = new Ball(spline.Values[first + i], spline.Lows[first + i], 0);
            band[i] = Widened(order == 0 ? spline.Band[first + i] : spline.Rounding[first + i], spline.Rounding[first + i]);
        }

        for (; degree > spline.Degree - order; degree--)
        {
            Differentiate(knots, values, band, degree, spline.Origin(span).HasDifferentiableBand);
            knots = knots[1..^1];
        }

        if (order > 0)
            spline.RestateBand(span, order, band[..(degree + 1)]);
        SpanToBezier.ClampStart(knots, part.Start, values.AsSpan(0, degree + 1), [], default);
        if (part.Start == part.End)
            return new PrecisePiece(part, [values[0]], [DeBoor.Evaluate(knots, band, degree, degree, part.Start)]);
        SpanToBezier.ClampEnd(knots, part, values.AsSpan(0, degree + 1), [], default);
        double[] bezierBand = new double[degree + 1];
        SpanToBezier.Convert(knots, band, degree, degree, part, bezierBand);
        return new PrecisePiece(part, order == 0 ? values : values[..(degree + 1)], bezierBand);
    }

    public BandedPiece Rounded()
    {
        var piece = new BandedPiece(Range, Band.Length - 1);
        for (int i = 0; i < Band.Length; i++)
            (piece.Values[i], piece.Band[i]) = (Values[i].High, Band[i]);
        return piece;
    }

    /// <summary>
    /// The differentiation formula, for the band too, scaled by the narrowest support so that nothing overflows.
    /// </summary>
    private static void Differentiate(
        ReadOnlySpan<double> knots, Span<Ball> values, Span<double> band, int degree, bool differentiableBand)
    {
        int narrowest = 1;
        for (int i = 2; i <= degree; i++)
            narrowest = knots[i + degree] - knots[i] < knots[narrowest + degree] - knots[narrowest] ? i : narrowest;
        for (int i = 1; i <= degree; i++)
        {
            Ball factor = Ball.Ratio(knots[narrowest + degree], knots[narrowest], knots[i + degree], knots[i]);
            values[i - 1] = (values[i] - values[i - 1]) * factor;
            double sum = band[i] + band[i - 1];
            // A difference of rounded bands is only as good as a few ulps of their sum.
            band[i - 1] = factor.High * (differentiableBand ? Math.Abs(band[i] - band[i - 1]) + (8 * ErrorFree.Unit * sum) : sum);
        }
    }
}
