using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Curves.Extrema;

/// <summary>
/// One side of the bounding box: how far <paramref name="sign"/> times a coordinate reaches, rounded outwards. Every double
/// here has that sign in it already.
/// </summary>
internal sealed class BoxSide(CurveCore curve, int axis, int sign, Interval search, CancellationToken cancellation)
{
    /// <summary>Up to here, exact arithmetic is asked whether the box can do without its last few ulps.</summary>
    private const int MostExactDegree = 8, MostExactSpans = 8;

    /// <summary>The spans on which the curve may pass <see cref="nearest"/>, and by how far.</summary>
    private readonly List<(int Span, double Bound)> beyond = [];

    /// <summary>The curve gets at least this far.</summary>
    private double attained = double.NegativeInfinity;

    /// <summary>The furthest point seen, rounded to nearest.</summary>
    private double nearest = double.NegativeInfinity;

    /// <summary>True if the curve is known to pass <see cref="nearest"/>.</summary>
    private bool passed;

    /// <summary>Takes in a point of a span.</summary>
    public void Include(int span, in PointBall point) => Include(span, point[axis]);

    /// <summary>Takes in a turning point. That is enough for a plain crossing or a kink, whose span t tells.</summary>
    public void IncludeTurn(double t, in PointBall point)
    {
        // Twice the error, and a share of the size, cover the trailing part and the roundings here.
        double high = sign * point.High[axis];
        if (curve.Exponent != 0 || high + (2 * point.Error[axis]) + (Banded.RelativeRounding * Math.Abs(high)) >= attained)
            Include(curve.SpanAt(t), point[axis]);
    }

    /// <summary>
    /// Takes in every span as a whole, for when the turning points may not be all that there is. Arcs are halved until their
    /// control points pass what is attained by no more than a quarter of ρ.
    /// </summary>
    public void IncludeSpans()
    {
        double slack = Math.Max(Banded.RelativeRounding / 4 * curve.Sizes[axis], (1e-60 * curve.Largest) + (4 * double.Epsilon));
        (int first, int last) = curve.SpansOf(search);
        for (int span = first; span <= last; span++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (curve.Knots[span] == curve.Knots[span + 1])
                continue;
            double hull = Hull(span);
            if (hull - attained <= slack)
                Note(span, hull);
            else if (CurveArc.FitsBalls(curve, span))
                IncludeSpan<Ball>(span, slack);
            else
                IncludeSpan<WideBall>(span, slack);
        }
    }

    /// <summary>The coordinate of this side of the box.</summary>
    public double Side()
    {
        beyond.RemoveAll(part => part.Bound <= nearest);
        if (beyond.Count == 0)
            return (sign * nearest) + 0.0;
        int[] spans = [.. beyond.Select(part => part.Span).Distinct().Take(MostExactSpans + 1)];
        bool fits = !passed && curve.Degree <= MostExactDegree && spans.Length <= MostExactSpans
            && Array.TrueForAll(spans, StaysWithin);
        return (sign * (fits ? nearest : beyond.Max(part => part.Bound))) + 0.0;
    }

    private void Include(int span, Ball coordinate)
    {
        Ball value = sign > 0 ? coordinate : -coordinate;
        Interval bounds = PointBall.Outward(curve, value);
        if (bounds.End < attained)
            return;
        double hull = Hull(span), rounded = Math.Abs(value.High) > value.Radius ? value.High / curve.Factor : 0;
        rounded = Math.Clamp(rounded, -curve.Sizes[axis], hull);
        passed = rounded > nearest ? value.Low > value.Radius : passed || (rounded == nearest && value.Low > value.Radius);
        (attained, nearest) = (Math.Max(attained, bounds.Start), Math.Max(nearest, rounded));
        Note(span, Math.Min(bounds.End, hull));
    }

    private void IncludeSpan<T>(int span, double slack)
        where T : struct, IScalar<T>
    {
        var whole = new CurveArc<T>(curve, span, curve.PartOf(span, search), cancellation, axis);
        Include(span, whole.Coordinate(axis, 0));
        Include(span, whole.Coordinate(axis, whole.Degree));
        double bound = double.NegativeInfinity, hull = Hull(span);
        var pending = new PriorityQueue<CurveArc<T>, double>([(whole, -Math.Min(Hull(whole), hull))]);
        while (pending.TryDequeue(out CurveArc<T>? arc, out double priority) && (bound = -priority) - attained > slack)
        {
            CurveArc<T> left = arc.Part(new Interval(0, 0.5)), right = arc.Part(new Interval(0.5, 1));
            Include(span, right.Coordinate(axis, 0));
            pending.Enqueue(left, -Math.Min(Hull(left), hull));
            pending.Enqueue(right, -Math.Min(Hull(right), hull));
        }

        Note(span, bound);
    }

    private void Note(int span, double bound)
    {
        if (bound > nearest)
            beyond.Add((span, bound));
    }

    private double Hull(int span)
    {
        double hull = double.NegativeInfinity;
        foreach (Vector3D point in curve.PointsOf(span))
            hull = double.MaxNative(hull, sign * point[axis]);
        return hull;
    }

    private double Hull<T>(CurveArc<T> arc)
        where T : struct, IScalar<T>
    {
        double hull = double.NegativeInfinity;
        for (int i = 0; i <= arc.Degree; i++)
            hull = Math.Max(hull, PointBall.Outward(curve, sign > 0 ? arc.Coordinate(axis, i) : -arc.Coordinate(axis, i)).End);
        return hull;
    }

    private bool StaysWithin(int span)
    {
        var arc = new CurveArc<Rational>(curve, span, curve.PartOf(span, search), cancellation, axis);
        Rational limit = CurveArc<Rational>.Offset(curve, sign * nearest, arc.Origin[axis]);
        var room = new Rational[arc.Degree + 1];
        for (int i = 0; i < room.Length; i++)
            room[i] = Rational.From(sign) * ((curve.IsRational ? limit * arc.Weights[i] : limit) - arc.Row(axis)[i]);
        return SimpleZeros.IsNeverNegative(room, cancellation);
    }
}
