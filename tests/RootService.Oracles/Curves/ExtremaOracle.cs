using System.Text.Json.Nodes;

namespace RootService.Oracles;

/// <summary>
/// Judges one axis of an answer about extrema: the box's two sides, the turning points and the constant intervals.
/// </summary>
internal sealed class ExtremaOracle
{
    /// <summary>
    /// Where the coordinate stops rising (a maximum) or falling, from the end of one leg to the start of another.
    /// </summary>
    private sealed record Turn(int Arriving, int Leaving, string Kind);

    private sealed record Claim(double T, ExactPoint Point, string Kind);

    private readonly ExactCurve curve;
    private readonly int axis;
    private readonly Fraction rho;
    private readonly Leg[] legs;
    private readonly OraclePiece[] velocity;

    /// <summary>
    /// Where rounding the control points could stop the coordinate. Turns in one such stretch may merge or cancel.
    /// </summary>
    private readonly List<Stretch> pauses;

    private ExtremaOracle(ExactCurve curve, int axis)
    {
        (this.curve, this.axis, rho) = (curve, axis, curve.Rho());
        legs = Leg.Along(curve, span => span.Velocity(axis));
        velocity = OraclePiece.Cut(curve.Spans.Select(Velocity), [curve.Start, curve.End]);
        pauses = Stretch.All(velocity, Room.Most, curve.IsClosed);
    }

    /// <summary>How far the coordinate can move while its derivative stays in twice its band: 4dρ in each span.</summary>
    private Fraction Blur => rho * (4 * curve.Degree * curve.Spans.Length);

    public static IEnumerable<string> Faults(JsonNode request, JsonNode answer)
    {
        var curve = new ExactCurve(request["curve"]!, request["interval"]?.Numbers());
        return Enumerable.Range(0, curve.Dimension)
            .SelectMany(axis => new ExtremaOracle(curve, axis).Faults(answer).Select(fault => $"{"xyz"[axis]}: {fault}"));
    }

    private IEnumerable<string> Faults(JsonNode answer)
    {
        JsonNode box = answer["boundingBox"]!, listed = answer["axes"]![axis]!;
        Claim[] claims = [.. listed["turningPoints"]!.AsArray().Select(claim =>
            new Claim((double)claim!["t"]!, claim["point"].Numbers(), (string)claim["kind"]!))];
        double[][] constant = listed["constantIntervals"].Rows();
        return
        [
            .. BoxFaults((double)box["min"]![axis]!, (double)box["max"]![axis]!),
            .. claims.Zip(claims.Skip(1)).Where(pair => pair.First.T > pair.Second.T).Select(_ => "the turns are out of order"),
            .. TurnFaults([.. claims.Where(claim => claim.Kind != "endpoint")], constant),
            .. EndFaults([.. claims.Where(claim => claim.Kind == "endpoint")], constant),
            .. ConstantFaults(constant),
        ];
    }

    private IEnumerable<string> BoxFaults(double min, double max)
    {
        // The points are approximate, so a side that the curve only touches must not count as passed.
        Fraction[] values = [.. legs.SelectMany(leg => new[] { leg.From.Point[axis], leg.To.Point[axis] })];
        Fraction least = values.Min()!, most = values.Max()!;
        if (min > least + least.Abs().TimesTwoTo(-190) || max < most - most.Abs().TimesTwoTo(-190))
            yield return $"the box [{min}, {max}] does not hold the curve, which covers [{least}, {most}]";
        else if (min < least - rho || max > most + rho)
            yield return $"the box [{min}, {max}] is wider than the curve, which covers [{least}, {most}]";
    }

    private List<string> TurnFaults(Claim[] claims, double[][] constant)
    {
        List<string> faults = [];
        Turn[] turns = [.. Turns()];
        List<Turn> taken = [];
        foreach (Claim claim in claims)
        {
            // Several turns can round to one claim. It goes to one that needs it.
            Turn[] free = [.. turns.Except(taken).Where(turn => turn.Kind == claim.Kind).OrderBy(MayCancel)];
            if ((free.FirstOrDefault(turn => IsAt(turn, claim)) ?? free.FirstOrDefault(turn => Blurs(turn, claim))) is { } meant)
                taken.Add(meant);
            else
                faults.Add($"no {claim.Kind} has t = {claim.T} and the point {claim.Point}");
        }

        // A turn with a standstill in it is a constant interval.
        foreach (Turn turn in turns.Except(taken).Where(turn => (turn.Arriving + 1) % legs.Length == turn.Leaving))
        {
            Stretch? pause = PauseAt(turn);
            bool StandsFor(Turn other) => other.Kind == turn.Kind && PauseAt(other) == pause && IsLevel(turn, Top(other).Point);
            bool excused = pause is not null
                && (constant.Any(range => pause.Meets(new RealRange(range[0], range[1])))
                    || taken.Any(StandsFor)
                    || MayCancel(turn));
            if (!excused)
                faults.Add($"the {turn.Kind} at {Top(turn).T} is missed");
        }

        return faults;
    }

    private IEnumerable<Turn> Turns()
    {
        int[] moving = [.. Enumerable.Range(0, legs.Length).Where(i => legs[i].Sign != 0)];
        return moving.Zip(moving.Skip(1).Concat(curve.IsClosed ? moving.Take(1) : []))
            .Where(pair => legs[pair.First].Sign != legs[pair.Second].Sign)
            .Select(pair => new Turn(pair.First, pair.Second, legs[pair.First].Sign > 0 ? "maximum" : "minimum"));
    }

    private Place[] Sides(Turn turn) => [legs[turn.Arriving].To, legs[turn.Leaving].From];

    /// <summary>At a gap, the turn is on the side that reaches further.</summary>
    private Place Top(Turn turn) => Sides(turn).MaxBy(side => side.Point[axis] * legs[turn.Arriving].Sign)!;

    private bool IsLevel(Turn turn, ExactPoint point) => (point[axis] - Top(turn).Point[axis]).Abs() <= Blur;

    private bool IsAt(Turn turn, Claim claim) =>
        Sides(turn).Any(side => side.IsGivenAs(claim.T) && side.Point.IsWithin(rho, claim.Point) && IsLevel(turn, claim.Point))
        && !(curve.IsClosed && claim.T == curve.End && Sides(turn)[0].T.Is(curve.End));

    /// <summary>Where the derivative has a multiple root, or one beside a knot, the root is that of the stretch.</summary>
    private bool Blurs(Turn turn, Claim claim) =>
        PauseAt(turn) is { } pause && !IsSharp(pause)
        && (IsLevel(turn, claim.Point) || IsLevelOverGap(turn, claim)) && pause.Parts.Any(part =>
        {
            Fraction leeway = part.Piece.Width * 1e-12;
            var around = new RealRange(Math.BitDecrement(claim.T) - leeway, Math.BitIncrement(claim.T) + leeway);
            return (part.Range.Meets(around) && SpanOf(part).Passes(claim.Point, rho, part.Range.Overlap(around)))
                || IsJustBeyond(part, claim);
        });

    /// <summary>Whether a claim is on the other side of a knot or seam at which a part of a pause stops.</summary>
    private bool IsJustBeyond(Part part, Claim claim)
    {
        double stop = curve.IsClosed && claim.T == curve.Start ? curve.End : claim.T;
        bool stops = (part.ReachesStart && part.Piece.Start == claim.T) || (part.ReachesEnd && part.Piece.End == stop);
        return stops && legs.SelectMany(leg => new[] { leg.From, leg.To })
            .Any(side => side.T.Is(claim.T) && side.Point.IsWithin(rho, claim.Point));
    }

    /// <summary>A pause can run over a gap, and the turn with it. On the gap it is on the side that reaches further.</summary>
    private bool IsLevelOverGap(Turn turn, Claim claim)
    {
        Place[] ends = [.. legs.SelectMany(leg => new[] { leg.From, leg.To })];
        Fraction Beyond(Place end) => (end.Point[axis] - claim.Point[axis]) * legs[turn.Arriving].Sign;
        return ends.Any(end => Travel(Top(turn), end) <= Blur && Beyond(end).Abs() <= Blur)
            && !ends.Any(end => end.T.Is(claim.T) && Beyond(end) > Blur);
    }

    private bool MayCancel(Turn turn) => PauseAt(turn) is { } pause && !IsSharp(pause) && Cancels(turn, pause);

    /// <summary>Whether the pause also holds a turn the other way, or an end, at nearly the same level.</summary>
    private bool Cancels(Turn turn, Stretch pause) =>
        Turns().Where(other => other.Kind != turn.Kind && PauseAt(other) == pause).Select(Top)
            .Concat(pause.SignBefore == 0 ? [legs[0].From] : [])
            .Concat(pause.SignAfter == 0 ? [legs[^1].To] : [])
            .Any(other => Travel(Top(turn), other) <= Blur);

    /// <summary>The change in the coordinate between two ends of legs, leaving out the leaps at gaps.</summary>
    private Fraction Travel(Place a, Place b)
    {
        Fraction Height(Place place) => Fraction.Sum(legs
            .TakeWhile(leg => leg.To.T <= place.T)
            .Select(leg => leg.To.Point[axis] - leg.From.Point[axis]));
        return Fraction.Min((Height(a) - Height(b)).Abs(), (a.Point[axis] - b.Point[axis]).Abs());
    }

    private static bool IsSharp(Stretch pause) =>
        pause is { Parts: [var only], Multiplicity: 1 } && !only.ReachesStart && !only.ReachesEnd;

    private CurveSpan SpanOf(Part part) => curve.Spans[Array.IndexOf(velocity, part.Piece)];

    private Stretch? PauseAt(Turn turn) => pauses.FirstOrDefault(pause =>
        Sides(turn).Any(side => pause.Parts.Any(part => SpanOf(part) == side.Span && part.Range.Holds(side.T))));

    private IEnumerable<string> EndFaults(Claim[] claims, double[][] constant)
    {
        (Place Place, Stretch? Pause)[] ends =
        [
            (legs[0].From, pauses.FirstOrDefault(pause => pause.SignBefore == 0)),
            (legs[^1].To, pauses.FirstOrDefault(pause => pause.SignAfter == 0)),
        ];
        foreach (Claim claim in claims)
        {
            if (!ends.Any(end => end.Pause is not null && end.Place.T.Is(claim.T) && end.Place.Point.IsWithin(rho, claim.Point)))
                yield return $"the coordinate stops at no end with t = {claim.T} and the point {claim.Point}";
        }

        foreach ((Place place, Stretch? pause) in ends)
        {
            bool stops = pause is not null && place.Span.Velocity(axis).SignAt(place.T.Low) == 0;
            IEnumerable<double[]> listed = claims.Select(claim => new[] { claim.T, claim.T }).Concat(constant);
            if (stops && !listed.Any(range => pause!.Meets(new RealRange(range[0], range[1]))))
                yield return $"the stop at the end {place.T} is missed";
        }
    }

    private IEnumerable<string> ConstantFaults(double[][] constant)
    {
        bool Covers(double[] range, Leg leg) => leg.From.T >= range[0] && leg.To.T <= range[1];
        foreach (Leg leg in legs.Where(leg => leg.Sign == 0 && !constant.Any(range => Covers(range, leg))))
            yield return $"the constant span from {leg.From.T} is missed";
        foreach (double[] range in constant)
        {
            Leg[] covered = [.. legs.Where(leg => Covers(range, leg))];
            if (covered.Length == 0 || covered.Any(leg => (leg.To.Point[axis] - leg.From.Point[axis]).Abs() > Blur))
                yield return $"[{range[0]}, {range[1]}] is not constant";
            else if (!covered.Any(leg => StandsStill(leg.From.Span)))
                yield return $"[{range[0]}, {range[1]}] is only short, not constant";
        }
    }

    /// <summary>A short span's control points must be within twice the 1024δ that the docs allow, and δ ≤ ρ.</summary>
    private bool StandsStill(CurveSpan span)
    {
        Fraction[] coordinates = span.Basis.Active([.. curve.Points.Select(point => point[axis])]);
        (int degree, Fraction[] knots, int index) = span.Basis;
        bool isShort = (knots[index + 1] - knots[index]) * (8 * degree - 4) < knots[index + degree] - knots[index - degree + 1];
        return !isShort || coordinates.Max()! - coordinates.Min()! <= rho * 2048;
    }

    /// <summary>N′W − NW′. Its band is the same expression for the polygon whose legs are the bands of this one's legs.</summary>
    private OraclePiece Velocity(CurveSpan span)
    {
        int degree = (curve.Spans.Any(each => each.Weight.Degree > 0) ? 2 : 1) * (curve.Degree - 1);
        (Fraction start, Fraction end) = (span.Basis.Start, span.Basis.End);
        Fraction[] deltas = span.Basis.Active(OraclePiece.Roundings([.. curve.Points.Select(point => point[axis])]));
        ExactPolynomial drift = span.Basis.Polynomial([.. span.Weights.Select((weight, i) =>
            weight * Fraction.Sum(deltas[..i].Concat(deltas[1..(i + 1)])))]);
        Fraction[] band = (drift.Slope * span.Weight - drift * span.Weight.Slope).Bernstein(degree, start, end);
        return OraclePiece.Of(
            SplineSpan.Bezier(degree, start, end),
            span.Velocity(axis).Bernstein(degree, start, end),
            band,
            [.. band.Select(_ => (Fraction)0)]);
    }
}
