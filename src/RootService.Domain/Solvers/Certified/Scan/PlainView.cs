using RootService.Domain.Numerics.Simd;
using RootService.Domain.Splines;

namespace RootService.Domain.Solvers.Certified.Scan;

/// <summary>
/// A long spline's coefficients as plain doubles in a row, which lanes can read for neighbouring spans at once. The default
/// value is no view. Each coefficient has its own error bound and band, or else the contract's band for exact doubles.
/// </summary>
internal readonly ref struct PlainView(ReadOnlySpan<double> values, ReadOnlySpan<double> radii, ReadOnlySpan<double> bands)
{
    /// <summary>In a shorter spline the spans are so wide beside the knots that plain doubles seldom prove a last bit.</summary>
    public const int FewestCoefficients = 128;

    public ReadOnlySpan<double> Values { get; } = values;

    public ReadOnlySpan<double> Radii { get; } = radii;

    public ReadOnlySpan<double> Bands { get; } = bands;

    /// <summary>What is still to be taken off the values.</summary>
    public double Level { get; init; }

    /// <summary>Without <see cref="Bands"/>, δ is at most the neighbourhood times this, plus <see cref="Floor"/>.</summary>
    public double Share { get; init; }

    public double Floor { get; init; }

    /// <inheritdoc cref="BandedSpline.IsChain"/>
    public bool IsChain { get; init; }

    /// <summary>For a chain, a lower bound on each δ.</summary>
    public ReadOnlySpan<double> LeastBands { get; init; }

    /// <summary>The first coefficient of a chain, from <paramref name="first"/> on, that is not plainly within its δ.</summary>
    public int FirstOutOfBand(int first, int end)
    {
        while (first < end && (Math.Abs(Values[first]) + Radii[first]) * RoughLanes.RoundUp <= LeastBands[first])
            first++;
        return first;
    }
}
