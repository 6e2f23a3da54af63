using RootService.Domain.Beziers;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Spans;

/// <summary>What every <see cref="CurveArc{T}"/> shares.</summary>
internal static class CurveArc
{
    /// <summary>Near the middle, but at no number that a symmetry is likely to put a zero on.</summary>
    public const double Cut = 4_086_371.0 / (1 << 23);

    public static Interval Whole { get; } = new(0, 1);

    /// <summary>
    /// True if balls keep their accuracy on a span: the product of three weights does not underflow, and no binomial
    /// overflows. Other spans need a <see cref="WideBall"/>.
    /// </summary>
    public static bool FitsBalls(CurveCore curve, int span)
    {
        double lightest = double.MaxValue, heaviest = 0;
        for (int i = span - curve.Degree; i <= span; i++)
            (lightest, heaviest) = (Math.Min(lightest, curve.Weight(i)), Math.Max(heaviest, curve.Weight(i)));
        return curve.Degree <= 200 && lightest / heaviest > 1e-80;
    }

    /// <summary>The point of a span at exactly <paramref name="t"/>.</summary>
    public static PointBall PointAt(CurveCore curve, int span, double t, CancellationToken cancellation)
    {
        if (curve.CornerAt(span, t) is >= 0 and int corner)
            return PointBall.Of(curve, curve.Points[corner]);
        return FitsBalls(curve, span)
            ? new CurveArc<Ball>(curve, span, new Interval(t, t), cancellation).Point(0)
            : new CurveArc<WideBall>(curve, span, new Interval(t, t), cancellation).Point(0);
    }

    /// <summary>The double next to the parameter that lies <paramref name="share"/> of the way along a part.</summary>
    public static double Parameter(Interval part, Ball share)
    {
        int exponent = CurveCore.ScaleExponent(Math.Max(-part.Start, part.End));
        Ball start = CurveCore.Scaled<Ball>(part.Start, exponent), end = CurveCore.Scaled<Ball>(part.End, exponent);
        double t = (start + (share * (end - start))).High;

        // Rounding would otherwise show as a tiny number where zero is meant.
        bool noise = part.Start < 0 && Math.Abs(t) < 1e-24 * (end.High - start.High);
        return Math.Clamp(noise ? 0 : Math.ScaleB(t, exponent), part.Start, part.End) + 0.0;
    }
}

/// <summary>
/// A part of a span as a rational Bézier curve with error bounds: Origin + X / W in scaled coordinates. A smaller part is
/// made from the coefficients alone, so its points stay accurate where no double could tell its parameters apart.
/// </summary>
internal sealed class CurveArc<T>
    where T : struct, IScalar<T>
{
    /// <summary>X for each axis, and then W. A row is empty for an axis that is left out, and for W = 1.</summary>
    private readonly T[][] rows;

    /// <summary>The part <paramref name="part"/> of a span, in all its axes or only in one.</summary>
    public CurveArc(CurveCore curve, int span, Interval part, CancellationToken cancellation, int? onlyAxis = null)
    {
        (Curve, Cancellation, End) = (curve, cancellation, Ball.From(1));
        ReadOnlySpan<Vector3D> points = curve.PointsOf(span);
        Origin = points[0];
        T[] weights = WeightsOf(curve, span);
        rows = [[], [], [], weights];
        for (int axis = onlyAxis ?? 0; axis < (onlyAxis + 1 ?? curve.Dimension); axis++)
        {
            T[] row = rows[axis] = new T[points.Length];
            for (int i = 0; i < row.Length; i++)
            {
                T offset = Offset(curve, points[i][axis], Origin[axis]);
                row[i] = weights.Length == 0 ? offset : weights[i] * offset;
            }
        }

        foreach ((int first, int second) in Pairs(rows))
            SpanToBezier.Convert<T>(curve.KnotsOf(span), part, rows[first], second < 0 ? [] : rows[second], cancellation);
    }

    private CurveArc(CurveArc<T> whole, T[][] rows, Ball start, Ball end)
    {
        (Curve, Cancellation, Origin) = (whole.Curve, whole.Cancellation, whole.Origin);
        this.rows = rows;
        (Start, End) = (start, end);
    }

    public CurveCore Curve { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>The span's first control point, not scaled.</summary>
    public Vector3D Origin { get; }

    /// <summary>Where this arc starts within the one that was constructed, which runs from 0 to 1.</summary>
    public Ball Start { get; }

    public Ball End { get; }

    public int Degree => Curve.Degree;

    /// <summary>The Bézier coefficients of W; none if it is 1.</summary>
    public T[] Weights => rows[3];

    /// <summary>The weights of a span's control points, scaled to 1 at most; none if they cancel.</summary>
    public static T[] WeightsOf(CurveCore curve, int span)
    {
        T[] weights = curve.IsRational ? new T[curve.Degree + 1] : [];
        int exponent = curve.WeightExponent(span);
        for (int i = 0; i < weights.Length; i++)
            weights[i] = CurveCore.Scaled<T>(curve.Weights[span - curve.Degree + i], exponent);
        return weights;
    }

    /// <summary>The scaled difference of two coordinates, which is exactly zero if they are equal.</summary>
    public static T Offset(CurveCore curve, double coordinate, double origin) =>
        coordinate == origin ? default : curve.Scaled<T>(coordinate) - curve.Scaled<T>(origin);

    /// <summary>The Bézier coefficients of X.</summary>
    public T[] Row(int axis) => rows[axis];

    public CurveArc<T> Part(Interval part)
    {
        T[][] restricted = [[], [], [], []];
        foreach ((int first, int second) in Pairs(rows))
        {
            (restricted[first], T[] other) =
                BezierRows.Restrict(CurveArc.Whole, part, rows[first], second < 0 ? [] : rows[second], Cancellation);
            if (second >= 0)
                restricted[second] = other;
        }

        Ball width = End - Start;
        return new CurveArc<T>(this, restricted, Start + (Ball.From(part.Start) * width), Start + (Ball.From(part.End) * width));
    }

    /// <summary>One coordinate of a control point. The first and the last lie on the curve.</summary>
    public Ball Coordinate(int axis, int index)
    {
        if (rows[axis].Length == 0)
            return default;
        T offset = Weights.Length == 0 ? rows[axis][index] : rows[axis][index] / Weights[index];
        return Curve.Scaled<Ball>(Origin[axis]) + T.ToBall(offset);
    }

    public PointBall Point(int index) => new(Coordinate(0, index), Coordinate(1, index), Coordinate(2, index));

    /// <summary>The point at <paramref name="share"/>, with an error that covers the whole arc.</summary>
    public PointBall Enclose(double share)
    {
        PointBall middle = Part(new Interval(share, share)).Point(0);
        Vector3D error = default;
        for (int i = 0; i <= Degree; i++)
        {
            double Away(int axis) => (Coordinate(axis, i) - middle[axis]).Magnitude;
            error = Vector3D.Max(error, new Vector3D(Away(0), Away(1), Away(2)));
        }

        return middle with { Error = error };
    }

    /// <summary>The rows in use, two at a time, since two share the work of their weights. −1 stands for none.</summary>
    private static List<(int First, int Second)> Pairs(T[][] rows)
    {
        List<(int First, int Second)> pairs = new(2);
        for (int row = 0; row < rows.Length; row++)
        {
            if (rows[row].Length > 0 && pairs is [.., (int first, -1)])
                pairs[^1] = (first, row);
            else if (rows[row].Length > 0)
                pairs.Add((row, -1));
        }

        return pairs;
    }
}
