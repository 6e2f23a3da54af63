using RootService.Domain.Curves.Places;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Curves.Planes;

/// <summary>
/// The spline with the coefficients w[i]·normal·(P[i] − origin), whose zeros are where the curve meets the plane. Of a long
/// curve it leaves out runs of control points that are all on one side, and as many knots, which changes no zero.
/// </summary>
internal readonly struct PlaneDistance
{
    /// <summary>A field, so that it can be read in place.</summary>
    public readonly Plane Plane;

    private readonly int[]? kept;
    private readonly double[]? keptKnots;

    /// <summary>At the seam of a closed curve the band is at least this, times 2^<see cref="seamExponent"/>.</summary>
    private readonly double seamBand;
    private readonly int seamExponent;

    public PlaneDistance(CurveCore curve, Plane plane, bool hasSeam, CancellationToken cancellation)
    {
        Curve = curve;
        Plane = plane;
        if (hasSeam)
            (seamBand, seamExponent) = SeamBand(cancellation);
        if (curve.Points.Length > NearPoints.MostWithoutTree)
            (kept, keptKnots) = NearPoints.Find(curve, plane, Math.ScaleB(seamBand, seamExponent), cancellation);
    }

    public CurveCore Curve { get; }

    public int Degree => Curve.Degree;

    public ReadOnlySpan<double> Knots => keptKnots ?? Curve.Knots;

    public int Count => kept?.Length ?? Curve.Points.Length;

    /// <summary>True if the band has grown to hold both ends of a closed curve.</summary>
    public bool WidensSeam => seamBand > 0;

    /// <summary>The control point that a coefficient belongs to.</summary>
    public int PointOf(int coefficient) => kept is null ? coefficient : kept[coefficient];

    /// <summary>True if the band of a control point may be widened for the seam, because it acts on an end.</summary>
    public bool IsOnSeam(int point) => WidensSeam
        && (Curve.Knots[point] < Curve.Domain.Start || Curve.Knots[point + Degree] == Curve.Domain.Start
            || Curve.Knots[point + Degree + 1] > Curve.Domain.End || Curve.Knots[point + 1] == Curve.Domain.End);

    /// <summary>The ordinary search does without this object.</summary>
    public BandedSpline AsSpline() => new Spline(this);

    public void Load<T>(int first, Span<Banded<T>> destination)
        where T : struct, IScalar<T>
    {
        for (int i = 0; i < destination.Length; i++)
            destination[i] = OfPoint<T>(PointOf(first + i));
    }

    /// <summary>At a gap, a hit is on the side that is in the band. If both are, on the nearer, or else the later.</summary>
    public bool PrefersBeforeGap(RootKind kind, int after) =>
        IsInBand(after - 1) && (!IsInBand(after) || Plane.IsNearer(Curve.Points[after - 1], Curve.Points[after]));

    /// <summary>The coefficient of a control point.</summary>
    public Banded<T> OfPoint<T>(int index)
        where T : struct, IScalar<T>
    {
        ReadOnlySpan<Vector3D> points = Curve.Points;
        T size = Plane.Size<T>(points[index]), weight = T.From(Curve.Weight(index));
        size = T.Max(size, Plane.Size<T>(points[Math.Max(index - 1, 0)]));
        size = T.Max(size, Plane.Size<T>(points[Math.Min(index + 1, points.Length - 1)]));
        T rounding = T.From(Banded.RoundingShare(Plane.Tolerance)) * size;
        if (IsOnSeam(index))
            rounding = T.Max(rounding, T.Scale(T.From(seamBand), seamExponent));
        return new Banded<T>(weight * Plane.Height<T>(points[index]), weight * rounding, weight * Plane.Allowance<T>());
    }

    private bool IsInBand(int point) => Precision.Sign(new Excess(this, point)) <= 0;

    /// <summary>
    /// The two ends may differ by rounding. If the plane passes between them, or one is in the band, the band there grows to
    /// hold both. Otherwise one crossing could be found on each side.
    /// </summary>
    private (double Band, int Exponent) SeamBand(CancellationToken cancellation)
    {
        (double start, double end) = Curve.Domain;
        Vector3D seam = CurveEvaluation.PointAt(Curve, start);
        double size = Vector3D.Abs(Plane.Normal).Dot(Vector3D.Abs(Plane.Origin) + Curve.Sizes);
        double farOff = (1e-9 * (size + (Plane.Normal.Largest * Curve.Largest))) + (2 * Plane.Allowance<Ball>().Magnitude);
        if (Math.Abs(Plane.Normal.Dot(seam - Plane.Origin)) > farOff + 1e-290)
            return default;
        (WideBall first, bool firstClear) = HeightAt(start, 0, cancellation);
        (WideBall last, bool lastClear) = HeightAt(end, ^1, cancellation);
        bool apart = firstClear && lastClear && WideBall.SignOf(first) == WideBall.SignOf(last);
        if (apart || (Plane.Tolerance == 0 && WideBall.SignOf(first - last) is null or 0))
            return default;
        WideBall larger = WideBall.Max(WideBall.Abs(first), WideBall.Abs(last));
        return (1.0625 * WideBall.ToBall(WideBall.Scale(larger, -larger.Exponent)).Magnitude, larger.Exponent);
    }

    private (WideBall Height, bool IsClear) HeightAt(double t, Index end, CancellationToken cancellation)
    {
        var piece = SplinePiece<WideBall>.At(AsSpline(), t, cancellation);
        int span = Curve.SpanAt(t);
        WideBall[] weights = new CurveArc<WideBall>(Curve, span, new Interval(t, t), cancellation).Weights;
        WideBall weight = Curve.IsRational ? WideBall.Scale(weights[0], Curve.WeightExponent(span)) : WideBall.From(1);
        return (piece.Values[end] / weight, WideBall.SignOf(WideBall.Abs(piece.Values[end]) - piece.Bands[end]) > 0);
    }

    /// <summary>How far a control point's coefficient is outside its band.</summary>
    private readonly struct Excess(PlaneDistance distance, int point) : IExpression
    {
        public T Value<T>()
            where T : struct, IScalar<T>
        {
            Banded<T> term = distance.OfPoint<T>(point);
            return T.Abs(term.Value) - (term.Rounding + term.Allowance);
        }
    }

    private sealed class Spline(PlaneDistance distance) : BandedSpline
    {
        public override int Degree => distance.Degree;

        public override ReadOnlySpan<double> Knots => distance.Knots;

        public override void Load<T>(int first, Span<Banded<T>> destination) => distance.Load(first, destination);
    }
}
