using System.Diagnostics;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.ClosestPoints;

/// <summary>
/// The contract's rule as it stands: walks along the spans that come near, and stops at the first local minimum that is no
/// further away than a limit, which lies ρ/2 to 2ρ above the least distance. A span whose signs one arithmetic cannot tell
/// is walked again in the next (docs/internals/proofs-curves.md).
/// </summary>
internal sealed class FirstMinimum(NearSpans spans, CancellationToken cancellation)
{
    /// <summary>A minimum this near to the limit, as a share of ρ, moves the limit below itself.</summary>
    private const double KnifeEdge = 1.0 / (1L << 34);

    private readonly CurveCore curve = spans.Curve;
    private readonly DistanceFrom distance = new(spans, cancellation);
    private readonly HashSet<int> exactSpans = [];

    /// <summary>It has no radius, and it only ever falls, so every minimum that was passed over lies beyond it.</summary>
    private Ball limit;

    /// <summary>True if the distance falls up to where the walk stands, or the curve starts there.</summary>
    private bool falling;

    /// <summary>Where the distance last stopped changing, if only for a moment. That is no minimum if a fall follows.</summary>
    private (double T, PointBall Point)? standstill;

    private (double T, PointBall Point)? found;
    private int signChanges;

    public ClosestPointResult Find()
    {
        var least = new LeastDistance(spans, distance);
        spans.Visit(ref least, cancellation);
        limit = LeastDistance.Above(least.Attained + Ball.From(0.75 * spans.Accuracy));
        int[] near = [.. least.Near.Where(span => span.BoxDistance <= least.Limit).Select(span => span.Span).Order()];
        bool seam = curve.HasSeam(spans.Search);
        Walk(near, seam);

        // The ends of a closed curve may be up to ρ apart, and the least distance may lie in that step.
        if (found is null && seam)
        {
            Walk(near, seam: false);
            found = found is (double end, PointBall there) && end == spans.Search.End ? (spans.Search.Start, there) : found;
        }

        (double t, PointBall point) = found ?? throw new UnreachableException("The least is a minimum.");

        Ball scaled = distance.To(point);
        double length = scaled.Sign > 0 ? scaled.High / spans.Factor : 0;
        if (!double.IsFinite(length))
        {
            throw new InvalidInputException(
                "point", "Found a point whose distance from the curve is beyond the largest double; expected a nearer one.");
        }

        int solved = least.Near.Count;
        var tiers = new TierCounts(spans.Count - solved, 0, solved - exactSpans.Count, exactSpans.Count);
        return new ClosestPointResult
        {
            T = t + 0.0,
            Point = point.Rounded(curve),
            Distance = length,
            Diagnostics = curve.Diagnostics(signChanges, tiers),
        };
    }

    private void Walk(int[] near, bool seam)
    {
        (int first, int last) = curve.SpansOf(spans.Search);
        double reached = double.NaN;
        foreach (int span in near)
        {
            (double start, double end) = curve.PartOf(span, spans.Search);
            if (start != reached || curve.HasGapBefore(span))
                EndStandstill();
            if (found is not null)
                return;
            falling = span == first
                ? !seam || (near[^1] == last && FallsAtEnd(last))
                : curve.HasGapBefore(span) || (falling && start == reached);
            WalkSpan(span);
            if (found is null && falling && (span == last ? !seam : curve.HasGapAfter(span)))
                Offer(end, CurveArc.PointAt(curve, span, end, cancellation));
            if (found is not null)
                return;
            reached = end;
        }

        EndStandstill();
    }

    private bool FallsAtEnd(int span) => Precision.Sign(new LastCoefficient(distance, span)) < 0;

    private void WalkSpan(int span)
    {
        if (Precision.Try<bool, SpanWalk>(new SpanWalk(this, span), CurveArc.FitsBalls(curve, span)) is not null)
            return;

        // With only simple zeros left, subdivision ends. Fractions for the arc too are needed only if two nearly coincide.
        exactSpans.Add(span);
        ArcPolynomial<Rational> exact = distance.Derivative<Rational>(span);
        Rational[] simple = SimpleZeros.WithSignsOf(exact.Coefficients, cancellation);
        if (!TryWalk(span, distance.Derivative<WideBall>(span) with { Coefficients = Array.ConvertAll(simple, WideBall.From) }))
            TryWalk(span, exact with { Coefficients = simple });
    }

    /// <summary>False if a sign that matters is in doubt. The walk then stands at the span's start again.</summary>
    private bool TryWalk<T>(int span, ArcPolynomial<T> whole)
        where T : struct, IScalar<T>
    {
        (bool, (double, PointBall)?) atStart = (falling, standstill);
        Interval range = curve.PartOf(span, spans.Search);
        var pending = new Stack<ArcPolynomial<T>>([whole]);
        while (found is null && pending.TryPop(out ArcPolynomial<T> part))
        {
            if (distance.IsBeyond(part.Arc, limit))
            {
                EndStandstill();
                falling = false;
            }
            else if (DescartesSigns.Of(part.Coefficients) is { Changes: <= 1 } signs)
            {
                if (!TryPass(span, range, part, signs))
                    return Undo();
            }
            else if (IsStuck(part, 0, 0) || IsStuck(part, part.Coefficients.Length - 1, part.Arc.Degree))
            {
                return Undo();
            }
            else
            {
                pending.Push(part.Part(new Interval(CurveArc.Cut, 1)));
                pending.Push(part.Part(new Interval(0, CurveArc.Cut)));
            }
        }

        return true;

        bool Undo()
        {
            (falling, standstill) = atStart;
            return false;
        }
    }

    /// <summary>No subdivision helps if the first sign from one end is in doubt, unless that end is beyond the limit.</summary>
    private bool IsStuck<T>(ArcPolynomial<T> part, int coefficient, int corner)
        where T : struct, IScalar<T>
    {
        int inwards = coefficient == 0 ? 1 : -1;
        while (T.SignOf(part.Coefficients[coefficient]) == 0)
            coefficient += inwards;
        Ball beyond = distance.To(part.Arc.Point(corner)) - limit - Ball.From(KnifeEdge * spans.Accuracy);
        return T.SignOf(part.Coefficients[coefficient]) is null && beyond.Sign is not > 0;
    }

    /// <summary>Passes a part in which the distance turns once at most.</summary>
    private bool TryPass<T>(int span, Interval range, ArcPolynomial<T> part, DescartesSigns signs)
        where T : struct, IScalar<T>
    {
        signChanges += signs.Changes;
        if (signs.First < 0)
            standstill = null;
        if (signs.First == 0 || (falling && signs.First > 0))
        {
            standstill ??= (
                CurveArc.Parameter(range, part.Arc.Start),
                part.Arc.Start.IsZero ? CurveArc.PointAt(curve, span, range.Start, cancellation) : part.Arc.Point(0));
        }

        if (signs.First > 0)
        {
            EndStandstill();
        }
        else if (signs.First < 0 && signs.Last > 0)
        {
            if (part.EncloseZero(-1, curve.Accuracy / 16) is not { } zero)
                return false;
            if ((distance.To(zero.Point) - limit).Sign is null)
            {
                if (part.EncloseZero(-1, curve.Accuracy * KnifeEdge) is not { } closer)
                    return false;
                zero = closer;
            }

            Offer(CurveArc.Parameter(range, zero.Share), zero.Point);
        }

        falling = signs.Last < 0;
        return true;
    }

    private void EndStandstill()
    {
        if (standstill is (double t, PointBall point))
            Offer(t, point);
        standstill = null;
    }

    private void Offer(double t, PointBall point)
    {
        Ball away = distance.To(point);
        int? side = (away - limit).Sign;
        if (side <= 0)
            found = (t, point);
        else if (side is null)
            limit = -LeastDistance.Above(Ball.From(KnifeEdge * spans.Accuracy) - away);
    }

    /// <summary>It has the sign of the distance's derivative just before a span ends.</summary>
    private readonly struct LastCoefficient(DistanceFrom distance, int span) : IExpression
    {
        public T Value<T>()
            where T : struct, IScalar<T> =>
            distance.Derivative<T>(span).Coefficients.LastOrDefault(coefficient => T.SignOf(coefficient) != 0);
    }

    private readonly struct SpanWalk(FirstMinimum walk, int span) : IAttempt<bool>
    {
        public bool? In<T>()
            where T : struct, IScalar<T> => walk.TryWalk(span, walk.distance.Derivative<T>(span)) ? true : null;
    }
}
