using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RootService.Domain.Beziers;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Spans;

/// <summary>
/// A span of a curve, or a part of one, as a rational Bézier curve in double-doubles: Origin + X / W in scaled coordinates,
/// over a parameter from 0 to 1. The bounds are derived in docs/internals/proofs-curves.md. What it builds on demand depends on
/// the span alone, so threads may share it.
/// </summary>
internal sealed partial class BezierSpan
{
    /// <summary>Up to here the binomials of degree 2d − 2 are doubles, as products of coefficients need.</summary>
    public const int MaxProductDegree = 28;

    /// <summary>Added to a length, it covers underflow on an axis with next to no extent.</summary>
    public const double Floor = 1e-250;

    /// <summary>Past this the bounds of a jet seldom prove a point.</summary>
    private const int MaxJetDegree = 128;

    private const double Unit = ErrorFree.Unit;

    /// <summary>
    /// Within these, whatever underflows in a jet is far below its bounds, and a parameter's share is in range.
    /// </summary>
    private const double SmallestExtent = 1e-60, SmallestWidth = 1e-250, LargestKnot = 1e250;

    private readonly HomogeneousPoint[] control;
    private PowerForm? powers;

    private BezierSpan(
        CurveCore curve, int span, Interval part, in Vector3D origin, int exponent, bool isRational,
        CancellationToken cancellation)
    {
        (Span, Part, IsRational) = (span, part, isRational);
        Origin = exponent == 0 ? origin : origin.Scaled(-exponent);
        ReadOnlySpan<Vector3D> points = curve.PointsOf(span);
        control = new HomogeneousPoint[points.Length];
        Span<DoubleDouble4> row = MemoryMarshal.Cast<HomogeneousPoint, DoubleDouble4>(control.AsSpan());

        // Two factors reach every exponent, and the first loses nothing that the second would keep.
        int heaviest = isRational ? curve.WeightExponent(span) : 0;
        double firstFactor = PowerOfTwo(-heaviest / 2), secondFactor = PowerOfTwo((heaviest / 2) - heaviest);
        Double4 back = -Origin.ToLanes(), given = origin.ToLanes(), reach = default, moved = default;
        for (int i = 0; i < row.Length; i++)
        {
            Double4 point = points[i].ToLanes(1);
            var offset = DoubleDouble4.Sum(exponent == 0 ? point : points[i].Scaled(-exponent).ToLanes(1), back);
            row[i] = isRational ? offset * (curve.Weights[span - curve.Degree + i] * firstFactor * secondFactor) : offset;
            reach = Double4.Max(reach, Double4.Abs(offset.High));
            moved = Double4.Max(moved, Double4.Abs(point - given));
        }

        Extent = Vector3D.FromLanes(Double4.IfLess(default, moved, (reach * (1 + (4 * Unit))) + new Double4(Floor), default));
        int levels = PointRows.ToBezier(curve.KnotsOf(span), part, new(row), cancellation);
        for (int i = 0; i < row.Length && levels > 0 && !isRational; i++)
            row[i] = new DoubleDouble4(row[i].High.WithW(1), row[i].Low.WithW(0));

        // κ of the proof for X and for W, and then de Casteljau's levels and a difference.
        double relative = ((isRational ? 2 : 1) * levels * PointRows.ErrorPerLevel) + (((32 * row.Length) + 4) * Unit * Unit);
        double largest = (exponent == 0 ? curve.Largest : Math.ScaleB(curve.Largest, -exponent)) + Origin.Largest;
        Error = (relative * largest) + 1e-200;
        (JetError, RoughJetError) = JetErrors(curve.Degree);
    }

    public int Degree => control.Length - 1;

    /// <summary>Its number among the curve's spans, as the knots count them.</summary>
    public int Span { get; }

    /// <summary>The curve's parameters that it covers.</summary>
    public Interval Part { get; }

    /// <summary>False if W is exactly 1.</summary>
    public bool IsRational { get; }

    /// <summary>What all its points are measured from.</summary>
    public Vector3D Origin { get; }

    /// <summary>E: on each axis, no control point is further from <see cref="Origin"/>. Zero only if none differs.</summary>
    public Vector3D Extent { get; }

    /// <summary>
    /// Bounds the error in a coordinate of <see cref="PointAt(long)"/>, or of its difference from another point, if no weight
    /// of the span is under 1e-90 of another.
    /// </summary>
    public double Error { get; }

    /// <summary>The Bézier points (X, W).</summary>
    public ReadOnlySpan<HomogeneousPoint> Control => control;

    /// <summary>The same as plain numbers.</summary>
    public ReadOnlySpan<DoubleDouble4> Coordinates => MemoryMarshal.Cast<HomogeneousPoint, DoubleDouble4>(Control);

    /// <summary>The span in plain doubles, for Taylor models.</summary>
    public PowerForm Powers => powers ?? ToPowers();

    /// <summary>
    /// Measured from its first control point, so that its errors shrink with its extent: for a question about one curve. Null if
    /// its jets would prove nothing.
    /// </summary>
    public static BezierSpan? Local(CurveCore curve, int span, Interval part)
    {
        ReadOnlySpan<double> knots = curve.KnotsOf(span);
        bool inRange = part.End - part.Start >= SmallestWidth && knots[0] >= -LargestKnot && knots[^1] <= LargestKnot;
        if (!inRange || curve.Degree is 0 or > MaxJetDegree)
            return null;
        var local = new BezierSpan(curve, span, part, curve.PointsOf(span)[0], curve.Exponent, curve.IsRational, default);
        return local.Extent.Largest < SmallestExtent ? null : local;
    }

    /// <summary>
    /// Measured from zero, so that its points compare with those of other spans and curves. Its coordinates are divided by
    /// 2^<paramref name="exponent"/>, and weights that are all equal are dropped.
    /// </summary>
    public static BezierSpan Global(CurveCore curve, int span, int exponent, CancellationToken cancellation)
    {
        bool isRational = curve.IsRational && curve.WeightsOf(span).ContainsAnyExcept(curve.Weights[span]);
        return new BezierSpan(curve, span, curve.PartOf(span, curve.Domain), default, exponent, isRational, cancellation);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private PowerForm ToPowers() => powers = new PowerForm(control, IsRational, Error);

    private static double PowerOfTwo(int exponent) => BitConverter.Int64BitsToDouble((long)(exponent + 1023) << 52);
}
