namespace RootService.Oracles;

/// <summary>Judges the overlaps of two curves: each runs from a break to a break, and every such run is in one.</summary>
internal sealed class OverlapOracle(CurvePair pair, Overlap[] overlaps)
{
    private readonly Dictionary<Witness, bool> held = [];

    /// <summary>Whether a witness lies on an overlap, between its ends or at one.</summary>
    public bool Holds(Witness witness) => held.TryGetValue(witness, out bool known)
        ? known
        : held[witness] = overlaps.Any(overlap => Holds(overlap, witness.At, pair.Far));

    /// <summary>Whether a witness may be in an overlap's contact, which can go past its ends and into a corner.</summary>
    public bool Reaches(Witness witness) =>
        overlaps.SelectMany(overlap => overlap.Ends).SelectMany(Readings).Any(end =>
            pair.Joins(witness.At, end, pair.Far) || (pair.IsSelf && pair.Joins((witness.At.T, witness.At.S), end, pair.Far)))
        || pair.AtBreaks.Any(corner => corner.First.Point.IsWithin(pair.Band * 24, witness.First.Point)
            && Holds(corner) && pair.Joins(witness.At, corner.At, pair.Far));

    public IEnumerable<string> Faults(Hit[] hits) =>
    [
        .. overlaps.SelectMany(overlap => Complaints(overlap).Take(1).Select(complaint => $"{overlap} {complaint}")),
        .. from overlap in overlaps
           from hit in hits
           where Holds(overlap, hit.At, pair.Near) && !IsOverGap(hit)
           select $"{hit} is part of {overlap}",
        .. Missed().Take(1),
    ];

    public bool IsOverGap(Hit hit) => hit.Kind == "endpoint" && pair.Tracks.Zip([hit.S, hit.T]).Any(side =>
        side.Second != side.First.Curve.Start && side.Second != side.First.Curve.End
        && side.First.Breaks.Any(place => place.T.Is(side.Second) && side.First.Beyond(place) is null));

    private bool Holds(Overlap overlap, (Fraction S, Fraction T) at, Fraction distance) =>
        overlap.Ends.Any(end => pair.IsGivenAs(at, end.S, end.T))
        || (overlap.Spans(at) && overlap.Ends.Any(end => Readings(end).Any(from => pair.Joins(from, at, distance, false))));

    private IEnumerable<(Fraction S, Fraction T)> Readings((double S, double T) end) => pair.Unrounded(end.S, end.T, end);

    private IEnumerable<string> Complaints(Overlap overlap)
    {
        if (overlap.S[0] > overlap.S[1])
            yield return "runs backwards";
        if (!Readings(overlap.Ends[0]).Any(from => Readings(overlap.Ends[1]).Any(to => pair.Joins(from, to, pair.Far, false))))
            yield return "has parts where the curves are far apart";

        // On a fast span, both parameters of one curve can round to the same double.
        (Track track, double[] range) = overlap.S[0] == overlap.S[1] ? (pair.Tracks[1], overlap.T) : (pair.Tracks[0], overlap.S);
        if (track.Extent(range[0], range[1], overSeam: false) < pair.Band * 2)
            yield return "is too short to be one";
        foreach ((double s, double t) in overlap.Ends)
        {
            bool atKnot = pair.AtBreaks.Any(witness => (witness.At.S == s || witness.At.T == t) && IsAt(witness, s, t));
            if (!atKnot && !IsAtTurn(s, t) && !IsAtSeam(s, t))
                yield return $"has no break at ({s}, {t})";
        }

        bool GoesOn(Overlap next) => next != overlap && next.T[0] < next.T[1] == overlap.T[0] < overlap.T[1]
            && pair.IsGivenAs(next.Ends[0], overlap.S[1], overlap.T[1]);
        bool MayEndAt((double S, double T) end) => IsAtTurn(end.S, end.T) || IsAtSeam(end.S, end.T)
            || pair.AtBreaks.Any(witness => pair.IsAtEnd(witness) && IsAt(witness, end.S, end.T));
        if (overlaps.Any(GoesOn) && !MayEndAt(overlap.Ends[1]))
            yield return "is cut where there is no seam and no turn";
    }

    /// <summary>Where a curve has little speed, parameters well apart stand for the same place.</summary>
    private bool IsAt(Witness witness, double s, double t) =>
        pair.IsGivenAs(witness.At, s, t)
        || (pair.Tracks[0].Extent(witness.At.S, s, overSeam: true) <= pair.Band * 8
            && pair.Tracks[1].Extent(witness.At.T, t, overSeam: true) <= pair.Band * 8);

    private bool IsAtSeam(double s, double t) => pair.Tracks.Zip([s, t]).Any(side =>
        side.First.IsClosed && (side.Second == side.First.Curve.Start || side.Second == side.First.Curve.End));

    private bool IsAtTurn(double s, double t) => pair.Tracks.Zip([s, t]).Any(side => side.First.Turns.Any(turn =>
        side.First.IsGivenAs(turn, side.Second) || side.First.Extent(turn, side.Second, overSeam: false) <= pair.Band * 8));

    /// <summary>Two breaks that are well apart, and between which the curves stay near, are both on overlaps.</summary>
    private IEnumerable<string> Missed()
    {
        Witness[] near = [.. pair.AtBreaks.Where(witness => witness.IsNear).DistinctBy(witness => witness.At)];
        bool IsOnOverlap(Witness witness) => Holds(witness) || overlaps.SelectMany(overlap => overlap.Ends).Any(end =>
            IsAt(witness, end.S, end.T) || (pair.IsSelf && IsAt(witness, end.T, end.S)));
        return
            from lost in near
            where !IsOnOverlap(lost)
            from other in near
            where !lost.First.Point.IsWithin(pair.Band * 16, other.First.Point) && !LeapsTo(lost, other) && !LeapsTo(other, lost)
            where pair.Joins(lost.At, other.At, pair.Near)
            select $"the overlap from {lost} to {other} is missed";
    }

    /// <summary>Whether the way from a witness starts across a gap, whose two sides the parameters do not tell apart.</summary>
    private bool LeapsTo(Witness from, Witness to) => Enumerable.Range(0, 2).Any(curve =>
        from[curve] is var place
        && pair.Tracks[curve].Breaks.Any(side => side.Span == place.Span && side.T.Is(side.Span.Settle(place.T).Rounded())
            && pair.Tracks[curve].Beyond(side) is null
            && (side.T.Is(side.Span.End) ? to[curve].T > side.T : to[curve].T < side.T)));
}
