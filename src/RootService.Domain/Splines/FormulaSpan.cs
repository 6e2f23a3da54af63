using RootService.Domain.Numerics;

namespace RootService.Domain.Splines;

/// <summary>A span as a solver sees it, perhaps mirrored, and what its formula says of it, if it has one.</summary>
internal readonly struct FormulaSpan(BandedSpline? formula, ReadOnlySpan<double> knots, int span, bool mirrored)
{
    private readonly double start = mirrored ? -knots[span + 1] : knots[span];

    /// <inheritdoc cref="BandedSpline.IsWide"/>
    public bool IsWide => formula?.IsWide(start) ?? true;

    /// <inheritdoc cref="BandedSpline.HasDifferentiableBand"/>
    public bool HasDifferentiableBand => formula?.HasDifferentiableBand(start) ?? false;

    /// <inheritdoc cref="BandedSpline.DropsPassingStretches"/>
    public bool DropsPassingStretches => formula?.DropsPassingStretches ?? false;

    /// <inheritdoc cref="BandedSpline.RestateBand"/>
    public void RestateBand<T>(int order, Span<T> band)
        where T : struct, IScalar<T>
    {
        if (mirrored)
            band.Reverse();
        formula?.RestateBand(start, order, band);
        if (mirrored)
            band.Reverse();
    }
}
