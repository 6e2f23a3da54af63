using RootService.Domain.Beziers;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Input;

/// <summary>
/// Closes a loop whose ends are parted by the rounding of its outer knots. Measured from the seam those knots are accurate, so
/// both ends are clamped there. That rounds a few points and weights, and moves the true loop by no more than this.
/// </summary>
internal static class ClampedLoop
{
    /// <summary>The curve's last d points repeat its first.</summary>
    public static CurveCore Of(CurveCore curve, string[] warnings)
    {
        (double start, double end) = curve.Domain;
        (int degree, int first, int last) = (curve.Degree, curve.SpanAt(start), curve.SpanBefore(end));
        double[] atStart = Offsets(curve, first, start), atEnd = Offsets(curve, last, end);

        // One homogeneous coordinate of every point, after both ends were inserted as knots.
        WideBall[] Clamped(Func<Vector3D, double> coordinate)
        {
            var row = new WideBall[curve.Points.Length];
            for (int i = 0; i < row.Length; i++)
                row[i] = WideBall.From(curve.Weight(i)) * WideBall.From(coordinate(curve.Points[i]));
            SpanToBezier.ClampStart(atStart, 0, row.AsSpan(first - degree, degree + 1), [], default);
            SpanToBezier.ClampEnd(atEnd, new Interval(start - end, 0), row.AsSpan(last - degree, degree + 1), [], default);
            return row;
        }

        WideBall[] weights = Clamped(static _ => 1);
        WideBall[][] axes = [.. Enumerable.Range(0, 3).Select(axis => Clamped(point => point[axis]))];
        double Coordinate(int axis, int i) => Rounded(axes[axis][i] / weights[i]);

        Vector3D[] points = curve.Points.ToArray();
        double[] newWeights = curve.IsRational ? curve.Weights.ToArray() : [];
        for (int i = first - degree; i <= last; i++)
        {
            if (i >= first && i <= last - degree)
                continue;
            points[i] = new Vector3D(Coordinate(0, i), Coordinate(1, i), Coordinate(2, i));
            if (curve.IsRational)
                newWeights[i] = Math.Max(Rounded(weights[i]), double.Epsilon);
        }

        Range kept = (first - degree)..(last + 1);
        points[last] = points[first - degree];
        double[] knots =
            [.. Enumerable.Repeat(start, degree), .. curve.Knots[first..(last + 2)], .. Enumerable.Repeat(end, degree)];
        return new CurveCore(degree, curve.Dimension, knots, points[kept], curve.IsRational ? newWeights[kept] : [])
        {
            IsClosed = true,
            Warnings = warnings,
        };
    }

    private static double Rounded(WideBall value) => Scalars.Saturate(WideBall.ToBall(value).High);

    /// <summary>The knots around a span, less one end of the domain. Those outside it are taken from whole periods.</summary>
    private static double[] Offsets(CurveCore curve, int span, double origin) => Period.Continue(
        curve.Knots[curve.Degree..^curve.Degree], span - (2 * curve.Degree), (2 * curve.Degree) + 2, origin);
}
