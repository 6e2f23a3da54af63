using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;

namespace RootService.Domain.Splines;

/// <summary>The coefficients from <paramref name="First"/> up to, but not including, <paramref name="End"/>.</summary>
internal readonly record struct CoefficientRange(int First, int End)
{
    public int Length => End - First;
}

/// <summary>
/// Coefficients of f − level as the floating tiers take them, each number in a row of its own. One that overflowed is zero,
/// with an infinite radius.
/// </summary>
internal readonly ref struct CoefficientRows(RentedRows storage, int start = 0)
{
    public const int RowCount = 6;

    /// <summary>The first knot of each coefficient's B-spline, and then d + 1 more.</summary>
    public Span<double> Knots { get; } = storage[0][start..];

    public Span<double> High { get; } = storage[1][start..];

    /// <summary>NaN for a rough coefficient.</summary>
    public Span<double> Low { get; } = storage[2][start..];

    /// <summary>A bound on the error of High + Low.</summary>
    public Span<double> Radius { get; } = storage[3][start..];

    /// <summary>An upper bound on δ.</summary>
    public Span<double> Band { get; } = storage[4][start..];

    /// <summary>A lower bound on δ.</summary>
    public Span<double> LeastBand { get; } = storage[5][start..];

    /// <summary>How long the rows must be. Lanes write whole vectors of pieces, also past the last one.</summary>
    public static int Length(int count, int degree) => count + ((degree + 1) * Lanes.Stride);

    public CoefficientRows From(int index) => new(storage, start + index);

    /// <summary>Notes that a coefficient is exactly at the level, and so in any band. A rough one stays rough.</summary>
    public void StoreZero(int index) => (High[index], Low[index], Radius[index]) = (0, Low[index] * 0, 0);

    public void Store(int index, Banded<Ball> coefficient)
    {
        (Ball value, Ball rounding, Ball allowance) = coefficient;
        Ball band = rounding + allowance;
        bool finite = double.IsFinite(value.High + value.Low + value.Radius);
        High[index] = finite ? value.High : 0;
        Low[index] = finite ? value.Low : 0;
        Radius[index] = finite ? value.Radius : double.PositiveInfinity;
        bool bounded = double.IsFinite(band.Magnitude + band.Low);
        Band[index] = bounded ? band.Magnitude : double.PositiveInfinity;
        LeastBand[index] = bounded ? Math.Max((band.High / RoughLanes.RoundUp) - (2 * band.Radius), 0) : 0;
    }
}
