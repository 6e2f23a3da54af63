using System.Runtime.CompilerServices;

namespace RootService.Domain;

/// <summary>Points of a curve, in doubles.</summary>
internal static class CurveEvaluation
{
    /// <summary>
    /// De Boor's algorithm on Euclidean points, with the weights folded into each step's ratio. No coordinate is multiplied
    /// by a weight, so nothing overflows, and a coordinate that is constant stays exactly so.
    /// </summary>
    public static CurvePoint PointAt(NurbsCurve curve, int span, double t)
    {
        int degree = curve.Degree;
        ReadOnlySpan<double> knots = curve.Knots.Slice(span - degree, (2 * degree) + 2);
        Span<CurvePoint> points = degree < 4 ? stackalloc CurvePoint[4] : stackalloc CurvePoint[degree + 1];
        Span<double> weights = degree < 4 ? stackalloc double[4] : stackalloc double[degree + 1];
        for (int i = 0; i <= degree; i++)
            (points[i], weights[i]) = (curve.Points[span - degree + i], curve.IsRational ? curve.Weights[span - degree + i] : 1);
        if (curve.IsRational && weights[0] is < 1e-150 or > 1e150)
            Normalise(weights[..(degree + 1)]);
        for (int round = 1; round <= degree; round++)
        {
            for (int i = 0; i <= degree - round; i++)
            {
                double start = knots[i + round], end = knots[i + degree + 1];
                double toRight = KnotSpans.Fraction(start, end, t), toLeft = KnotSpans.Fraction(end, start, t);
                if (curve.IsRational)
                {
                    (toLeft, toRight) = (toLeft * weights[i], toRight * weights[i + 1]);
                    weights[i] = toLeft + toRight;
                }

                // Stepping from the nearer point keeps both ends exact, and the step below the largest double.
                (CurvePoint near, CurvePoint far) = toRight <= toLeft ? (points[i], points[i + 1]) : (points[i + 1], points[i]);
                double share = toRight <= toLeft ? toRight : toLeft;
                share = curve.IsRational && share > 0 ? share / weights[i] : share;
                points[i] = new CurvePoint(Step(near.X, far.X, share), Step(near.Y, far.Y, share), Step(near.Z, far.Z, share));
            }
        }

        return points[0];
    }

    /// <summary>Coordinate 0, 1 or 2.</summary>
    public static double Along(this CurvePoint point, int axis) => axis == 0 ? point.X : axis == 1 ? point.Y : point.Z;

    /// <summary>The length of a vector, without overflow or underflow on the way.</summary>
    public static double Length(double x, double y, double z) => double.Hypot(double.Hypot(x, y), z);

    /// <summary>The smallest box that holds <paramref name="box"/> and <paramref name="point"/>.</summary>
    public static BoundingBox Including(this BoundingBox box, CurvePoint point) => new(
        new CurvePoint(Math.Min(box.Min.X, point.X), Math.Min(box.Min.Y, point.Y), Math.Min(box.Min.Z, point.Z)),
        new CurvePoint(Math.Max(box.Max.X, point.X), Math.Max(box.Max.Y, point.Y), Math.Max(box.Max.Z, point.Z)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Step(double from, double to, double share) => from + ((share * to) - (share * from));

    private static void Normalise(Span<double> weights)
    {
        int exponent = Scalars.Exponent(weights);
        foreach (ref double weight in weights)
            weight = Math.Max(Math.ScaleB(weight, -exponent), double.Epsilon);
    }
}
