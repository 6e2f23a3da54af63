using RootService.Domain.Curves.Spans;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.ClosestPoints;

/// <summary>
/// Finds a distance that the curve attains, and that is at most ρ above the least. Only values are compared, and with that
/// much slack, so this never needs to know where a minimum is, and never fails.
/// </summary>
internal sealed class LeastDistance(NearSpans spans, DistanceFrom distance) : ISpanVisitor
{
    /// <summary>An upper bound on the distance of some point of the curve. It has no radius.</summary>
    public Ball Attained { get; private set; } = Ball.From(1e100);

    /// <summary>The spans that may hold a point within ρ of <see cref="Attained"/>, and some that do not.</summary>
    public List<(int Span, double BoxDistance)> Near { get; } = [];

    public double Limit => Attained.High + (2 * spans.Accuracy);

    /// <summary>A number at or above the whole ball.</summary>
    public static Ball Above(Ball value)
    {
        double high = ErrorFree.Sum(value.High, Math.BitIncrement(value.Low + value.Radius), out double low);
        return value.IsZero ? default : new Ball(high, low, 0);
    }

    public void Visit(int span, double boxDistance)
    {
        Near.Add((span, boxDistance));
        if (boxDistance >= Attained.High - (spans.Accuracy / 4))
            return;
        if (CurveArc.FitsBalls(spans.Curve, span))
            Lower(distance.Derivative<Ball>(span));
        else
            Lower(distance.Derivative<WideBall>(span));
    }

    private void Lower<T>(ArcPolynomial<T> whole)
        where T : struct, IScalar<T>
    {
        Offer(whole.Arc.Point(0));
        Offer(whole.Arc.Point(whole.Arc.Degree));
        var pending = new Stack<ArcPolynomial<T>>([whole]);
        while (pending.TryPop(out ArcPolynomial<T> part))
        {
            // The ends have been offered, so only a minimum inside can be nearer.
            DescartesSigns? signs = DescartesSigns.Of(part.Coefficients);
            if (signs is { Changes: 0 } or { Changes: 1, First: > 0 }
                || distance.IsBeyond(part.Arc, Above(Attained - Ball.From(spans.Accuracy / 2))))
            {
                continue;
            }

            if (signs is { Changes: 1 } && part.EncloseZero(-1, spans.Curve.Accuracy / 16) is { } zero)
            {
                Offer(zero.Point);
                continue;
            }

            ArcPolynomial<T> left = part.Part(new Interval(0, CurveArc.Cut)), right = part.Part(new Interval(CurveArc.Cut, 1));
            Offer(right.Arc.Point(0));
            bool fallsOn = T.SignOf(right.Coefficients[0]) < 0;
            pending.Push(fallsOn ? left : right);
            pending.Push(fallsOn ? right : left);
        }
    }

    private void Offer(PointBall point)
    {
        Ball bound = Above(distance.To(point));
        if ((bound - Attained).High < 0)
            Attained = bound;
    }
}
