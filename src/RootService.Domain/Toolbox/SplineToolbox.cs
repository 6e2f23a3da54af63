using RootService.Domain.Splines;
using RootService.Domain.Toolbox;

namespace RootService.Domain;

/// <summary>
/// What can be read from a spline's coefficients, after de Boor. Results are computed in doubles; one that does not fit
/// in a double is refused with an <see cref="InvalidInputException"/>.
/// </summary>
public static class SplineToolbox
{
    /// <summary>Evaluates a spline and its derivatives at many points.</summary>
    /// <param name="spline">The spline.</param>
    /// <param name="x">The points, in any order.</param>
    /// <param name="derivatives">The highest derivative wanted; 0 for the values alone.</param>
    /// <param name="fromLeft">True for the limit from the left at a knot, not from the right.</param>
    /// <param name="extrapolate">True to continue the end pieces beyond the domain, where points are otherwise refused.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>A row for each order: <c>result[k][i]</c> is the k-th derivative at <c>x[i]</c>.</returns>
    /// <exception cref="InvalidInputException">An argument is invalid, or a result overflows.</exception>
    public static double[][] Tabulate(
        this BSpline spline,
        ReadOnlySpan<double> x,
        int derivatives = 0,
        bool fromLeft = false,
        bool extrapolate = false,
        CancellationToken cancellation = default) =>
        Tabulate(new HomogeneousForm(spline), x, derivatives, fromLeft, extrapolate, cancellation);

    /// <summary>The derivative as a spline of lower degree on the same domain, taken piece by piece across a jump.</summary>
    /// <param name="spline">The spline.</param>
    /// <param name="order">How often to differentiate. Above the degree the result is zero, of degree 0.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidInputException">The order is invalid, or a coefficient overflows.</exception>
    public static BSpline Derivative(this BSpline spline, int order = 1, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(spline);
        CheckOrder(order, "order");
        if (order > spline.Degree)
            return new BSpline(0, [spline.Domain.Start, spline.Domain.End], [0], spline.FullSupport);
        for (int done = 0; done < order; done++)
        {
            cancellation.ThrowIfCancellationRequested();
            spline = DifferentiateOnce(spline) ?? throw DerivativeOverflow(done + 1);
        }

        return spline;
    }

    /// <summary>The same function on more knots, by Boehm's rule, in time linear in the result's length.</summary>
    /// <param name="spline">The spline.</param>
    /// <param name="insert">Points of the domain, in any order. Repeat one to insert it several times.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidInputException">
    /// A point lies outside the domain, or would occur more than degree + 1 times.
    /// </exception>
    public static BSpline InsertKnots(
        this BSpline spline, ReadOnlySpan<double> insert, CancellationToken cancellation = default) =>
        (BSpline)InsertKnots(new HomogeneousForm(spline), insert, cancellation);

    /// <summary>
    /// The Bézier pieces from left to right, one for each span of some width, each with that span as its domain.
    /// </summary>
    /// <param name="spline">The spline.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static IReadOnlyList<BSpline> ToBezier(this BSpline spline, CancellationToken cancellation = default) =>
        [.. spline.EnumerateBezier(cancellation)];

    /// <summary>The pieces of <see cref="ToBezier"/>, each computed when it is asked for.</summary>
    /// <param name="spline">The spline.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static IEnumerable<BSpline> EnumerateBezier(this BSpline spline, CancellationToken cancellation = default) =>
        new HomogeneousForm(spline).BezierPieces(cancellation).Cast<BSpline>();

    /// <summary>The control points, from left to right: each coefficient over the mean of its inner knots.</summary>
    /// <param name="spline">The spline.</param>
    public static IReadOnlyList<ControlPoint> ControlPolygon(this BSpline spline)
    {
        ArgumentNullException.ThrowIfNull(spline);
        var points = new ControlPoint[spline.Coefficients.Length];
        for (int i = 0; i < points.Length; i++)
            points[i] = new ControlPoint(KnotSpans.Greville(spline.Knots, spline.Degree, i), spline.Coefficients[i]);
        return points;
    }

    /// <summary>Reads smoothness and the possible places of roots from the coefficients, without solving.</summary>
    /// <param name="spline">The spline.</param>
    /// <param name="level">Signs are those of each coefficient minus this level.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidInputException">The level is not finite.</exception>
    public static SplineAnalysis Analyze(this BSpline spline, double level = 0, CancellationToken cancellation = default) =>
        SplineAnalyzer.Analyze(new HomogeneousForm(spline), level, cancellation);

    internal static double[][] Tabulate(
        HomogeneousForm form, ReadOnlySpan<double> x, int derivatives, bool fromLeft, bool extrapolate,
        CancellationToken cancellation)
    {
        CheckOrder(derivatives, "derivatives");
        SplineValidation.CheckFinite(x, "x");
        if (!extrapolate)
            CheckInside(x, form.Spline.Domain, "x", form.IsRational ? "" : " Set extrapolate to continue the end pieces.");
        double[][] rows = new double[derivatives + 1][];
        for (int order = 0; order <= derivatives; order++)
            rows[order] = new double[x.Length];
        Span<double> column = stackalloc double[derivatives + 1];
        for (int i = 0; i < x.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            form.Evaluate(x[i], fromLeft, column);
            for (int order = 0; order <= derivatives; order++)
                rows[order][i] = double.IsFinite(column[order]) ? column[order] : throw Overflow(i, x[i], order);
        }

        return rows;
    }

    internal static RealFunction InsertKnots(HomogeneousForm form, ReadOnlySpan<double> insert, CancellationToken cancellation)
    {
        SplineValidation.CheckFinite(insert, "insert");
        CheckInside(insert, form.Spline.Domain, "insert", "");
        return KnotRefinement.Insert(form, insert, cancellation);
    }

    /// <summary>Null if a coefficient overflows.</summary>
    private static BSpline? DifferentiateOnce(BSpline spline)
    {
        // Under full support the zero coefficients just beyond each end take part too.
        double[] knots = spline.FullSupport ? [spline.Knots[0], .. spline.Knots, spline.Knots[^1]] : [.. spline.Knots];
        double[] slopes = spline.FullSupport ? [0, .. spline.Coefficients, 0] : [.. spline.Coefficients];
        int degree = spline.Degree, kept = 0;
        DeBoor.Differentiate(knots, slopes, degree, slopes);
        for (int i = 0; i < slopes.Length - 1; i++)
        {
            if (!double.IsFinite(slopes[i]))
                return null;
            // A B-spline without width leaves, together with one copy of its knot.
            if (knots[i + 1] < knots[i + degree + 1])
                (knots[kept], slopes[kept++]) = (knots[i + 1], slopes[i]);
        }

        knots.AsSpan(slopes.Length, degree).CopyTo(knots.AsSpan(kept));
        return new BSpline(degree - 1, knots.AsSpan(..(kept + degree)), slopes.AsSpan(..kept), spline.FullSupport);
    }

    private static void CheckOrder(int order, string field)
    {
        if (order is < 0 or > BSpline.MaxDegree)
            throw InvalidInputException.For($"{field}", $"Found {order}; expected a whole number from 0 to {BSpline.MaxDegree}.");
    }

    private static void CheckInside(ReadOnlySpan<double> points, Interval domain, string field, string hint)
    {
        for (int i = 0; i < points.Length; i++)
        {
            if (!domain.Contains(points[i]))
            {
                throw InvalidInputException.For(
                    $"{field}[{i}]", $"Found {points[i]}; expected a point of the domain {domain}.{hint}");
            }
        }
    }

    private static InvalidInputException Overflow(int index, double x, int order)
    {
        string what = order == 0 ? "the value" : $"derivative {order}";
        return InvalidInputException.For(
            $"x[{index}]", $"Found {x}, where {what} overflows; expected a result that fits in a double.");
    }

    private static InvalidInputException DerivativeOverflow(int order) => InvalidInputException.For(
        $"order",
        $"Derivative {order} has a coefficient beyond the range of doubles; expected a lower order, or a rescaled spline.");
}
