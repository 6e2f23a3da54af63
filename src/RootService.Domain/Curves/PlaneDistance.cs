using RootService.Domain.Certified;

namespace RootService.Domain;

/// <summary>The spline with the coefficients w[i]·normal·(P[i] − origin), whose zeros are where the curve meets the plane.</summary>
internal sealed class PlaneDistance(NurbsCurve curve, CurvePoint origin, CurvePoint normal, double? tolerance) : BandedSpline
{
    public override int Degree => curve.Degree;

    public override ReadOnlySpan<double> Knots => curve.Knots;

    public IntersectionResult Intersect(Interval? interval, CancellationToken cancellation)
    {
        RootOptions options = tolerance is null && interval is null ? RootOptions.Default : new() { Tolerance = tolerance, Interval = interval };
        RootResult zeros = CertifiedSolver.Solve(this, options.SearchWithin(curve.Domain), options, cancellation);
        PlaneIntersection[] hits = zeros.Roots.Count == 0 ? [] : new PlaneIntersection[zeros.Roots.Count];
        for (int i = 0; i < hits.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            Root root = zeros.Roots[i];
            hits[i] = new PlaneIntersection(root.X, PointOnPlane(root.X), root.Multiplicity, root.Kind, root.Interval.GetValueOrDefault());
        }

        return new IntersectionResult
        {
            Intersections = hits,
            Overlaps = zeros.ZeroIntervals,
            Jumps = zeros.Jumps,
            Diagnostics = RootFinder.WithWarnings(zeros.Diagnostics, curve.Warnings),
        };
    }

    public override void Load<T>(int first, Span<Banded<T>> destination)
    {
        ReadOnlySpan<CurvePoint> points = curve.Points;
        T share = T.From(Banded.RoundingShare(tolerance)), allowance = tolerance > 0 ? T.From(tolerance.Value) * NormalLength<T>() : default;
        T previous = Size<T>(points[Math.Max(first - 1, 0)]), current = Size<T>(points[first]);
        for (int i = 0; i < destination.Length; i++)
        {
            T next = Size<T>(points[Math.Min(first + i + 1, points.Length - 1)]);
            T value = Offset<T>(points[first + i]), rounding = share * T.Max(current, T.Max(previous, next));
            T weight = T.From(curve.IsRational ? curve.Weights[first + i] : 1);
            destination[i] = new Banded<T>(weight * value, weight * rounding, weight * allowance);
            (previous, current) = (current, next);
        }
    }

    private T Offset<T>(CurvePoint point)
        where T : struct, IScalar<T> =>
        (T.From(normal.X) * (T.From(point.X) - T.From(origin.X)))
        + (T.From(normal.Y) * (T.From(point.Y) - T.From(origin.Y)))
        + (T.From(normal.Z) * (T.From(point.Z) - T.From(origin.Z)));

    private T Size<T>(CurvePoint point)
        where T : struct, IScalar<T> =>
        T.Abs(T.From(normal.X) * T.From(point.X)) + T.Abs(T.From(normal.Y) * T.From(point.Y)) + T.Abs(T.From(normal.Z) * T.From(point.Z));

    /// <summary>Rounded to 53 bits, which a band may be.</summary>
    private T NormalLength<T>()
        where T : struct, IScalar<T>
    {
        int exponent = Scalars.Exponent(normal.X, normal.Y, normal.Z);
        double length = CurveEvaluation.Length(Math.ScaleB(normal.X, -exponent), Math.ScaleB(normal.Y, -exponent), Math.ScaleB(normal.Z, -exponent));
        return Scalars.Scale(T.From(length), exponent);
    }

    /// <summary>At a gap in the curve, the hit is the side nearer to the plane.</summary>
    private CurvePoint PointOnPlane(double t)
    {
        int span = KnotSpans.Find(Knots, Degree, t), first = span - Degree;
        if (first == 0 || Knots[first] != t)
            return CurveEvaluation.PointAt(curve, span, t);
        (CurvePoint before, CurvePoint after) = (curve.Points[first - 1], curve.Points[first]);
        return Rational.Abs(Offset<Rational>(before)).CompareTo(Rational.Abs(Offset<Rational>(after))) < 0 ? before : after;
    }
}
