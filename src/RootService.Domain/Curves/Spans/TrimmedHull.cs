using System.Runtime.CompilerServices;
using RootService.Domain.Geometry;

namespace RootService.Domain.Curves.Spans;

/// <summary>
/// A span's first and last control points lie far outside it. Inserting each of its two knots once moves them in, and leaves the
/// span in the hull of those two and the points between (docs/internals/proofs-intersections.md).
/// </summary>
internal static class TrimmedHull
{
    /// <summary>The hull's box. Rounding moves a side by under 16u of the largest coordinate, plus the least double.</summary>
    public static Box Around(CurveCore curve, int span)
    {
        ReadOnlySpan<Vector3D> points = curve.PointsOf(span);
        int degree = curve.Degree;
        if (degree < 2)
            return Box.Around(points);
        ReadOnlySpan<double> knots = curve.Knots;
        double width = knots[span + 1] - knots[span];
        Vector3D first = Moved(curve, span - degree, span - degree + 1, width, knots[span] - knots[span - degree + 1]);
        Vector3D last = Moved(curve, span, span - 1, width, knots[span + degree] - knots[span + 1]);
        return Box.Around(points[1..^1]).Union(new Box(Vector3D.Min(first, last), Vector3D.Max(first, last)));
    }

    /// <summary>The mean of two control points, in the ratio of the span's width to the knots' reach beyond it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector3D Moved(CurveCore curve, int outer, int inner, double width, double beyond)
    {
        if (curve.IsRational)
            (width, beyond) = (width * curve.Weights[outer], beyond * curve.Weights[inner]);
        (Vector3D from, Vector3D to) = (curve.Points[outer], curve.Points[inner]);
        double total = width + beyond;

        // Where underflow or overflow may have spoilt the ratio, the point stays.
        if (total is not (> 1e-200 and < double.PositiveInfinity))
            return from;
        double share = width / total;
        Vector3D mean = (share * from) + ((1 - share) * to);
        return Vector3D.Min(Vector3D.Max(mean, Vector3D.Min(from, to)), Vector3D.Max(from, to));
    }
}
