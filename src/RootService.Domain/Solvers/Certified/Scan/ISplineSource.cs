using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;
using RootService.Domain.Splines;

namespace RootService.Domain.Solvers.Certified.Scan;

/// <summary>Upper bounds over the coefficients of one span.</summary>
/// <param name="Size">On the coefficients minus the level, as rounded to doubles.</param>
/// <param name="Band">On their δ.</param>
/// <param name="Radius">On the errors of their double-double values.</param>
/// <param name="IsFlat">True if each is already proven to be within its δ of the level.</param>
/// <param name="IsNeverFlat">True if the span is not flat even then, as they only lie so close because it is short.</param>
internal readonly record struct SpanBounds(
    double Size, double Band, double Radius, bool IsFlat = false, bool IsNeverFlat = false);

/// <summary>A spline as each tier needs it: as bits, as double-doubles, and by formula.</summary>
internal unsafe interface ISplineSource
{
    int Degree { get; }

    ReadOnlySpan<double> Knots { get; }

    /// <summary>Which of <paramref name="count"/> ≤ 64 coefficients are proven to be further than δ from the level.</summary>
    SideBits Sides<T>(int first, int count)
        where T : struct, ILanes<T>;

    /// <summary>Writes d + 1 coefficients minus the level, <see cref="Lanes.Stride"/> apart.</summary>
    SpanBounds Gather(int first, double* high, double* low);

    void Load<T>(int first, Span<Banded<T>> destination)
        where T : struct, IScalar<T>;
}
