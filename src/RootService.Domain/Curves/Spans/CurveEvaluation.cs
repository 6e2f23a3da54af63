using System.Runtime.CompilerServices;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Curves.Spans;

/// <summary>Points of a curve, in doubles.</summary>
internal static class CurveEvaluation
{
    /// <summary>
    /// Starts from the control point with the largest share and moves towards each of the others by theirs. Nothing can
    /// overflow on the way, and clamped ends and constant coordinates come out exactly. At a gap the later span counts.
    /// </summary>
    [SkipLocalsInit]
    public static Vector3D PointAt(CurveCore curve, double t)
    {
        int first = curve.SpanAt(t) - curve.Degree, order = curve.Degree + 1;
        Span<double> shares = (order <= 8 ? stackalloc double[8] : stackalloc double[order])[..order];
        FillBasis(curve.Knots.Slice(first, 2 * order), t, shares);
        double total = curve.IsRational ? Weigh(shares, curve.Weights.Slice(first, order)) : 1;
        int largest = 0;
        for (int i = 1; i < shares.Length; i++)
            largest = shares[i] > shares[largest] ? i : largest;

        ReadOnlySpan<Vector3D> points = curve.Points.Slice(first, order);
        Vector3D from = points[largest];
        Vector3D point = from;
        for (int i = 0; i < shares.Length; i++)
        {
            double share = shares[i] / total;
            point += (share * points[i]) - (share * from);
        }

        return point;
    }

    /// <summary>True if a point is within ρ of the curve's start, as the two sides of a seam are.</summary>
    public static bool IsAtStart(CurveCore curve, Vector3D point, out double gap)
    {
        gap = (point - PointAt(curve, curve.Domain.Start)).Length;
        return gap <= Banded.RelativeRounding * curve.Largest;
    }

    /// <summary>The Cox–de Boor recurrence for the d + 1 B-splines that act on the middle span of 2d + 2 knots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FillBasis(ReadOnlySpan<double> knots, double t, Span<double> basis)
    {
        basis[0] = 1;
        for (int degree = 1; degree < basis.Length; degree++)
        {
            double carried = 0;
            for (int i = 0; i < degree; i++)
            {
                double start = knots[basis.Length + i - degree], end = knots[basis.Length + i], value = basis[i];
                basis[i] = carried + (Linear.Fraction(end, start, t) * value);
                carried = Linear.Fraction(start, end, t) * value;
            }

            basis[degree] = carried;
        }
    }

    /// <summary>Multiplies each B-spline by its weight, and returns their sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Weigh(Span<double> basis, ReadOnlySpan<double> weights)
    {
        double heaviest = 0, total = 0;
        for (int i = 0; i < basis.Length; i++)
            heaviest = double.MaxNative(heaviest, basis[i] > 0 ? weights[i] : 0);
        double scale = heaviest < 1e-100 ? 1e200 : heaviest > 1e100 ? 1e-100 : 1;
        for (int i = 0; i < basis.Length; i++)
            total += basis[i] *= double.MinNative(weights[i], heaviest) * scale;
        return total;
    }
}
