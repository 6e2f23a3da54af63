using RootService.Domain.Splines;

namespace RootService.Domain.Solvers.Certified;

/// <summary>What a search covers, and how its ends and knots are treated.</summary>
/// <param name="Interval">The searched interval, within the domain.</param>
/// <param name="FirstOnly">True to stop at the first root or zero interval.</param>
/// <param name="Mirrored">True if the spline is a mirror image, so that its end is the caller's start.</param>
/// <param name="Formula">The reduced form that is searched, not mirrored; null for a spline of doubles.</param>
/// <param name="Witness">Is shown what the answer leaves out, if the caller needs that.</param>
internal readonly record struct Search(
    Interval Interval, bool FirstOnly = false, bool Mirrored = false, BandedSpline? Formula = null, Witness? Witness = null)
{
    /// <summary>True if it is known that every span has some width.</summary>
    public bool HasSimpleKnots { get; init; }

    /// <summary>True if the spline vanishes at <paramref name="end"/> by construction, so that no root is there.</summary>
    public bool Skips(double end) => Formula is { } spline
        && ((spline.VanishesAtStart && Original(end) == spline.Domain.Start)
            || (spline.VanishesAtEnd && Original(end) == spline.Domain.End));

    /// <inheritdoc cref="BandedSpline.IsOnePolynomialAt"/>
    public bool IsOnePolynomialAt(double knot) => Formula?.IsOnePolynomialAt(Original(knot)) ?? false;

    /// <inheritdoc cref="BandedSpline.RunsOn"/>
    public bool RunsOn(double knot, int order) => Formula?.RunsOn(Original(knot), order) ?? false;

    private double Original(double x) => Mirrored ? -x : x;
}
