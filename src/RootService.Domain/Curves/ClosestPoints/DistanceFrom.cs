using RootService.Domain.Beziers;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.ClosestPoints;

/// <summary>The distance from a point to the arcs of a curve, in the scale of <see cref="NearSpans"/>.</summary>
internal sealed class DistanceFrom(NearSpans spans, CancellationToken cancellation)
{
    private readonly CurveCore curve = spans.Curve;

    /// <summary>Takes the curve's scaled coordinates to those of the distances.</summary>
    private readonly int shift = spans.Curve.Exponent - spans.Exponent;

    /// <summary>Holds the distance of every point in the ball.</summary>
    public Ball To(PointBall point)
    {
        Ball square = default;
        for (int axis = 0; axis < curve.Dimension; axis++)
        {
            var middle = new Ball(point.High[axis], point.Low[axis], 0);
            Ball offset = middle.Scaled(shift) - CurveCore.Scaled<Ball>(spans.Target[axis], spans.Exponent);
            square += offset * offset;
        }

        return Root(square) + new Ball(0, 0, 2 * point.Error.Largest).Scaled(shift);
    }

    /// <summary>The part of a span in the search, with g = A·H, which has the sign of the distance's derivative.</summary>
    public ArcPolynomial<T> Derivative<T>(int span)
        where T : struct, IScalar<T>
    {
        var arc = new CurveArc<T>(curve, span, curve.PartOf(span, spans.Search), cancellation);
        if (curve.Degree == 0 || spans.Search.Start == spans.Search.End)
            return new ArcPolynomial<T>(arc, [default]);
        T[] weights = BezierRows.Scaled(arc.Weights);
        var slope = new T[curve.IsRational ? (3 * curve.Degree) - 1 : 2 * curve.Degree];
        for (int axis = 0; axis < curve.Dimension; axis++)
        {
            T[] tangent = BezierRows.QuotientSlope(BezierRows.Scaled(arc.Row(axis)), weights, cancellation);
            BezierAlgebra.AddProduct(slope, T.From(1), Offsets(arc, axis), tangent, cancellation);
        }

        BezierAlgebra.Unscale(slope.AsSpan());
        return new ArcPolynomial<T>(arc, slope);
    }

    /// <summary>True proves that the whole arc is further away than <paramref name="limit"/>: A·A − limit²·W² > 0.</summary>
    public bool IsBeyond<T>(CurveArc<T> arc, Ball limit)
        where T : struct, IScalar<T>
    {
        if (limit.High < 0)
            return true;
        T radius = T.From(limit.High) + T.From(limit.Low);
        T[] weights = curve.IsRational ? BezierRows.Scaled(arc.Weights) : [.. Binomials.Row<T>(curve.Degree)];
        T[] excess = BezierAlgebra.Product(-(radius * radius), weights, weights, cancellation);
        for (int axis = 0; axis < curve.Dimension; axis++)
        {
            T[] offsets = Offsets(arc, axis);
            BezierAlgebra.AddProduct(excess, T.From(1), offsets, offsets, cancellation);
        }

        return Array.TrueForAll(excess, coefficient => T.SignOf(coefficient) > 0);
    }

    /// <summary>With e = (x − r²) / 2r, the root of x is r + e less at most 2e²/r. Near zero only its size is bounded.</summary>
    private static Ball Root(Ball square)
    {
        if (square.IsZero)
            return default;
        if (!(square.High > (4 * square.Radius) + 1e-200))
            return new Ball(0, 0, 2 * Math.Sqrt(square.Magnitude));
        var root = Ball.From(Math.Sqrt(square.High));
        Ball correction = (square - (root * root)) / (root + root);
        return root + correction + new Ball(0, 0, 3 * correction.Magnitude * correction.Magnitude / root.High);
    }

    /// <summary>One axis of A = W·(C − point), as a scaled piece.</summary>
    private T[] Offsets<T>(CurveArc<T> arc, int axis)
        where T : struct, IScalar<T>
    {
        T away = CurveCore.Scaled<T>(arc.Origin[axis], spans.Exponent) - CurveCore.Scaled<T>(spans.Target[axis], spans.Exponent);
        var offsets = new T[curve.Degree + 1];
        for (int i = 0; i < offsets.Length; i++)
            offsets[i] = T.Scale(arc.Row(axis)[i], shift) + (curve.IsRational ? away * arc.Weights[i] : away);
        return BezierRows.Scaled(offsets);
    }
}
