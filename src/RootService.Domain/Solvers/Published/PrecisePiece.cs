using System.Runtime.CompilerServices;

namespace RootService.Domain.Published;

/// <summary>
/// The Bézier form, in double-doubles, of a derivative of the original spline on a part of a span. Rounded to doubles it
/// is still accurate next to a root, where the same conversion in doubles leaves only noise. Nothing is proven
/// here, so the balls' radii are not kept up.
/// </summary>
internal readonly record struct PrecisePiece(Interval Range, Ball[] Values, double[] Band)
{
    /// <summary>
    /// Roots are judged by a slightly wider band than they are sought with. So what a method finds lies safely inside it,
    /// and the point where the method resumes lies safely outside its own.
    /// </summary>
    public static double Widened(double band, double rounding) => band + (rounding / 2);

    /// <summary>A derivative comes with some positive factor. A part that is a point gives the one value there.</summary>
    public static PrecisePiece Of(PreparedSpline spline, int span, Interval part, int order = 0)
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
            Differentiate(knots, values, band, degree);
            knots = knots[1..^1];
        }

        InsertStart(knots, values, degree, part.Start);
        if (part.Start == part.End)
            return new PrecisePiece(part, [values[0]], [DeBoor.Evaluate(knots, band, degree, degree, part.Start)]);
        InsertEnd(knots, values, degree, part);
        double[] bezierBand = new double[degree + 1];
        DeBoor.ToBezier(knots, band, degree, degree, part, bezierBand);
        return new PrecisePiece(part, order == 0 ? values : values[..(degree + 1)], bezierBand);
    }

    /// <summary>(a − b) / (c − d), whatever the size of the differences.</summary>
    public static Ball Ratio(double a, double b, double c, double d)
    {
        if (!double.IsFinite(a - b) || !double.IsFinite(c - d))
            (a, b, c, d) = (a / 2, b / 2, c / 2, d / 2);
        Ball top = Ball.From(a) - Ball.From(b), bottom = Ball.From(c) - Ball.From(d);
        if (Math.Abs(bottom.High) is > 1e-30 and < 1e30)
            return top / bottom;
        int exponent = -Math.ILogB(bottom.High);
        return top.Scaled(exponent) / bottom.Scaled(exponent);
    }

    public BandedPiece Rounded()
    {
        var piece = new BandedPiece(Range, Band.Length - 1);
        for (int i = 0; i < Band.Length; i++)
            (piece.Values[i], piece.Band[i]) = (Values[i].High, Band[i]);
        return piece;
    }

    /// <summary>
    /// The differentiation formula, with sums for the band, scaled by the narrowest support so that nothing overflows.
    /// </summary>
    private static void Differentiate(ReadOnlySpan<double> knots, Span<Ball> values, Span<double> band, int degree)
    {
        int narrowest = 1;
        for (int i = 2; i <= degree; i++)
            narrowest = knots[i + degree] - knots[i] < knots[narrowest + degree] - knots[narrowest] ? i : narrowest;
        for (int i = 1; i <= degree; i++)
        {
            Ball factor = Ratio(knots[narrowest + degree], knots[narrowest], knots[i + degree], knots[i]);
            values[i - 1] = (values[i] - values[i - 1]) * factor;
            band[i - 1] = (band[i] + band[i - 1]) * factor.High;
        }
    }

    private static void InsertStart(ReadOnlySpan<double> knots, Span<Ball> values, int degree, double x)
    {
        var line = new Line(x);
        for (int round = 1; round <= degree && knots[round] < x; round++)
        {
            for (int i = 0; i <= degree - round; i++)
                values[i] = line.Blend(values[i], values[i + 1], knots[i + round], knots[i + degree + 1]);
        }
    }

    private static void InsertEnd(ReadOnlySpan<double> knots, Span<Ball> values, int degree, Interval part)
    {
        var line = new Line(part.End);
        for (int round = 1; round <= degree && knots[(2 * degree) + 1 - round] > part.End; round++)
        {
            for (int i = degree; i >= round; i--)
                values[i] = line.Blend(values[i - 1], values[i], part.Start, knots[degree + 1 + i - round]);
        }
    }

    /// <summary>Interpolates at one x. It keeps its last weights, since on Bézier knots they never change.</summary>
    private struct Line(double x)
    {
        private Interval between;
        private Ball leftWeight, rightWeight;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Ball Blend(in Ball left, in Ball right, double start, double end)
        {
            if (start != between.Start || end != between.End)
            {
                between = new Interval(start, end);
                (leftWeight, rightWeight) = (Ratio(end, x, end, start), Ratio(x, start, end, start));
            }

            double first = ErrorFree.Product(left.High, leftWeight.High, out double firstTail);
            double second = ErrorFree.Product(right.High, rightWeight.High, out double secondTail);
            double high = ErrorFree.Sum(first, second, out double carry);
            firstTail += (left.High * leftWeight.Low) + (left.Low * leftWeight.High);
            secondTail += (right.High * rightWeight.Low) + (right.Low * rightWeight.High);
            return new Ball(ErrorFree.Sum(high, carry + firstTail + secondTail, out double low), low, 0);
        }
    }
}
