using RootService.Domain.Toolbox;

namespace RootService.Domain;

/// <summary>The parts of the <see cref="SplineToolbox"/> that hold for a spline with weights too.</summary>
public static class RationalToolbox
{
    /// <summary>Evaluates a rational spline and its derivatives at many points of its domain.</summary>
    /// <param name="spline">The spline.</param>
    /// <param name="x">The points, in any order.</param>
    /// <param name="derivatives">The highest derivative wanted; 0 for the values alone.</param>
    /// <param name="fromLeft">True for the limit from the left at a knot, not from the right.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>A row for each order: <c>result[k][i]</c> is the k-th derivative at <c>x[i]</c>.</returns>
    /// <exception cref="InvalidInputException">An argument is invalid, or a result overflows.</exception>
    public static double[][] Tabulate(
        this RationalSpline spline,
        ReadOnlySpan<double> x,
        int derivatives = 0,
        bool fromLeft = false,
        CancellationToken cancellation = default) =>
        SplineToolbox.Tabulate(Lift(spline), x, derivatives, fromLeft, extrapolate: false, cancellation);

    /// <inheritdoc cref="SplineToolbox.InsertKnots(BSpline, ReadOnlySpan{double}, CancellationToken)"/>
    public static RationalSpline InsertKnots(
        this RationalSpline spline, ReadOnlySpan<double> insert, CancellationToken cancellation = default) =>
        (RationalSpline)SplineToolbox.InsertKnots(Lift(spline), insert, cancellation);

    /// <inheritdoc cref="SplineToolbox.ToBezier"/>
    /// <exception cref="InvalidInputException">The weights are so unequal that a piece does not fit in doubles.</exception>
    public static IReadOnlyList<RationalSpline> ToBezier(this RationalSpline spline, CancellationToken cancellation = default) =>
        [.. spline.EnumerateBezier(cancellation)];

    /// <inheritdoc cref="SplineToolbox.EnumerateBezier"/>
    /// <exception cref="InvalidInputException">The weights are so unequal that a piece does not fit in doubles.</exception>
    public static IEnumerable<RationalSpline> EnumerateBezier(
        this RationalSpline spline, CancellationToken cancellation = default) =>
        Lift(spline).BezierPieces(cancellation).Cast<RationalSpline>();

    /// <inheritdoc cref="SplineToolbox.Analyze"/>
    public static SplineAnalysis Analyze(
        this RationalSpline spline, double level = 0, CancellationToken cancellation = default) =>
        SplineAnalyzer.Analyze(Lift(spline), level, cancellation);

    private static HomogeneousForm Lift(RationalSpline spline)
    {
        ArgumentNullException.ThrowIfNull(spline);
        return new HomogeneousForm(spline.Unweighted, spline.Weights);
    }
}
