using System.Runtime.InteropServices;
using RootService.Domain.Curves.Places;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Curves.Extrema;

/// <summary>The gaps at which one coordinate leaps by more than rounding. They move turns, and cut constant intervals.</summary>
internal sealed class CoordinateJumps(CurveCore curve, int axis)
{
    private readonly List<double> knots = [];

    /// <summary>Gaps are given in order.</summary>
    public void AddGapBefore(int span)
    {
        if (new Legs(curve, axis).IsJump(span - curve.Degree - 1))
            knots.Add(curve.Knots[span] + 0.0);
    }

    /// <summary>At a gap, a maximum is on the higher side and a minimum on the lower.</summary>
    public bool PrefersBeforeGap(RootKind kind, int after)
    {
        double earlier = curve.Points[after - 1][axis], later = curve.Points[after][axis];
        return kind == RootKind.Falling ? earlier > later : earlier < later;
    }

    /// <summary>The jumps up to which the coordinate pauses at a root of its derivative.</summary>
    public List<double> InPause(Root root, DerivativeSpline derivative, CancellationToken cancellation)
    {
        (double start, double end) = root.Interval.GetValueOrDefault();
        List<double> reached = [];
        if (root.Multiplicity == 1 && start >= Math.BitDecrement(root.X) && end <= Math.BitIncrement(root.X))
            return reached;
        for (int i = KnotSpans.CountBelow(CollectionsMarshal.AsSpan(knots), start); i < knots.Count && knots[i] <= end; i++)
        {
            // An interval can round to a knot whose other side pauses for another root.
            if ((end > knots[i] && IsInBand(knots[i], 0)) || (start < knots[i] && IsInBand(Math.BitDecrement(knots[i]), ^1)))
                reached.Add(knots[i]);
        }

        return reached;

        bool IsInBand(double t, Index edge) => Precision.Sign(new Excess(derivative, t, edge, cancellation)) <= 0;
    }

    /// <summary>A turn is at one of the jumps in its pause if a side of that reaches further.</summary>
    public (double T, PointBall Point) Furthest(RootKind kind, double t, PointBall point, List<double> inPause)
    {
        int outwards = kind switch { RootKind.Falling => 1, RootKind.Rising => -1, _ => 0 };
        foreach (double knot in inPause)
        {
            int after = curve.SpanAt(knot) - curve.Degree;
            PointBall side = PointBall.Of(curve, curve.Points[PrefersBeforeGap(kind, after) ? after - 1 : after]);
            if (outwards * (side.High[axis] - point.High[axis]) > curve.Accuracy)
                (t, point) = (knot, side);
        }

        return (t, point);
    }

    public List<Interval> Cut(List<Interval> constant)
    {
        if (knots.Count == 0)
            return constant;
        List<Interval> parts = [];
        int next = 0;
        foreach ((double start, double end) in constant)
        {
            double from = start;
            for (; next < knots.Count && knots[next] < end; next++)
            {
                if (knots[next] > from)
                    parts.Add(new Interval(from, from = knots[next]));
            }

            parts.Add(new Interval(from, end));
        }

        return parts;
    }

    /// <summary>How far the derivative is outside its band, at one end of the piece that holds t.</summary>
    private readonly struct Excess(DerivativeSpline derivative, double t, Index edge, CancellationToken cancellation)
        : IExpression
    {
        public T Value<T>()
            where T : struct, IScalar<T>
        {
            var piece = SplinePiece<T>.At(derivative, t, cancellation);
            return T.Abs(piece.Values[edge]) - piece.Bands[edge];
        }
    }
}
