using RootService.Domain.Tests.Splines;

namespace RootService.Domain.Tests.Curves;

internal static class SampleCurves
{
    private static readonly double Corner = Math.Sqrt(0.5);

    /// <summary>Up to (1, 1), along to (2, 1), and down to (3, 0).</summary>
    public static NurbsCurve Polyline { get; } = new(1, [0, 0, 1, 2, 3, 3], [[0, 0], [1, 1], [2, 1], [3, 0]]);

    /// <summary>A circle about the origin that starts at the given angle, with a quarter turn for each unit of t.</summary>
    public static NurbsCurve Circle(double radius = 1, double angle = 0)
    {
        (double sin, double cos) = Math.SinCos(angle);
        (double X, double Y)[] square = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)];
        double[][] points =
            [.. square.Select(p => new[] { radius * ((cos * p.X) - (sin * p.Y)), radius * ((sin * p.X) + (cos * p.Y)) })];
        return NurbsCurve.Import(2, [0, 1, 2, 3, 4], points, [1, Corner, 1, Corner, 1, Corner, 1, Corner, 1], [3, 2, 2, 2, 3]);
    }

    /// <summary>In space, often rational, unclamped, with kinks and with gaps.</summary>
    public static NurbsCurve Draw(Random random)
    {
        BSpline shape = SplineReference.Draw(random);
        double[][] points = [.. shape.Coefficients.ToArray().Select(x => new[] { x, random.NextDouble(), random.NextDouble() })];
        double[] weights = random.Next(3) == 0 ? [] : [.. points.Select(_ => 0.2 + (3 * random.NextDouble()))];
        return new NurbsCurve(shape.Degree, shape.Knots, points, weights);
    }

    /// <summary>The point from the definition of a NURBS curve.</summary>
    public static CurvePoint Reference(NurbsCurve curve, double t)
    {
        CurvePoint[] points = curve.Points.ToArray();
        double[] weights = curve.Weights.IsEmpty ? Array.ConvertAll(points, _ => 1.0) : curve.Weights.ToArray();
        double Sum(Func<CurvePoint, double> part) =>
            SplineReference.Value(
                curve.Knots, [.. points.Zip(weights, (point, weight) => weight * part(point))], curve.Degree, t);
        double denominator = Sum(_ => 1);
        return new CurvePoint(Sum(p => p.X) / denominator, Sum(p => p.Y) / denominator, Sum(p => p.Z) / denominator);
    }

    /// <summary>Points all along the curve, with both ends of each span approached from inside.</summary>
    public static CurvePoint[] Trace(NurbsCurve curve)
    {
        double[] breaks = [.. curve.Knots.ToArray().Where(curve.Domain.Contains).Distinct()];
        return
        [
            .. from span in breaks.Zip(breaks.Skip(1))
               from step in Enumerable.Range(0, 101)
               select curve.PointAt(
                   Math.Min(span.First + ((span.Second - span.First) * step / 100), Math.BitDecrement(span.Second))),
        ];
    }

    public static double Distance(CurvePoint a, CurvePoint b) => double.Hypot(double.Hypot(a.X - b.X, a.Y - b.Y), a.Z - b.Z);

    public static void AssertNear(CurvePoint expected, CurvePoint actual, double within = 1e-14) =>
        Assert.True(Distance(expected, actual) <= within, $"Expected {expected}, found {actual}.");
}
