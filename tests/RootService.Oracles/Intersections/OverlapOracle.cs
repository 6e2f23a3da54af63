namespace RootService.Oracles;

/// <summary>Judges the overlaps of two curves: each runs from a break to a break, and every such run is in one.</summary>
internal sealed class OverlapOracle(CurvePair pair, Overlap[] overlaps)
{
    private readonly Dictionary<Witness, bool> held = [];

    /// <summary>Whether a witness lies on an overlap, between its ends or at one.</summary>
    public bool Holds(Witness witness) => held.TryGetValue(witness, out bool known)
        ? known
        : held[witness] = overlaps.Any(overlap => Holds(overlap, witness.At, pair.Far)) && !OnlyRoundsToAnEnd(witness);

    /// <summary>Whether a witness may be in an overlap's contact, which can go past its ends and into a corner.</summary>
    public bool Reaches(Witness witness) =>
        overlaps.SelectMany(overlap => overlap.Ends).SelectMany(Readings).Any(end =>
            (!LeapsTo(witness, end) && pair.Joins(witness.At, end, pair.Far))
            || (pair.IsSelf && pair.Joins((witness.At.T, witness.At.S), end, pair.Far)))
        || pair.AtBreaks.Any(corner => corner.First.Point.IsWithin(pair.Band * 24, witness.First.Point)
            && Holds(corner) && pair.Joins(witness.At, corner.At, pair.Far));

    /// <param name="hits">Those that stand for no witness of their own.</param>
    public IEnumerable<string> Faults(IEnumerable<Hit> hits) =>
    [
        .. overlaps.SelectMany(overlap => Complaints(overlap).Take(1).Select(complaint => $"{overlap} {complaint}")),
        .. from overlap in overlaps
           from hit in hits
           where Holds(overlap, hit.At, pair.Near)
           select $"{hit} is part of {overlap}",
        .. Missed().Take(1),
    ];

    private bool Holds(Overlap overlap, (Fraction S, Fraction T) at, Fraction distance) =>
        overlap.Ends.Any(end => pair.IsGivenAs(at, end.S, end.T))
        || (overlap.Spans(at) && overlap.Ends.Any(end => Readings(end).Any(from => pair.Joins(from, at, distance, false))));

    /// <summary>
    /// The far side of a gap has the parameters of an overlap's end, and so has all of a span that is one double wide. Such a
    /// witness is on an overlap only if the curves run on together from it.
    /// </summary>
    private bool OnlyRoundsToAnEnd(Witness witness) =>
        overlaps.SelectMany(overlap => overlap.Ends).Any(end => pair.IsGivenAs(witness.At, end.S, end.T))
        && !pair.AtBreaks.Concat(pair.AtTurns)
            .OrderBy(other => (other.At.S - witness.At.S).Abs() + (other.At.T - witness.At.T).Abs())
            .Any(other => IsLong(witness.At, other.At) && !LeapsTo(witness, other.At)
                && pair.Joins(witness.At, other.At, pair.Far));

    private bool IsLong((Fraction S, Fraction T) from, (Fraction S, Fraction T) to) =>
        pair.Tracks[0].Extent(from.S, to.S, overSeam: false) >= pair.Band * 2;

    /// <summary>The exact pairs that an end may stand for.</summary>
    private IEnumerable<(Fraction S, Fraction T)> Readings((double S, double T) end) => pair.Unrounded(end.S, end.T, end).Concat(
        pair.AtBreaks.Concat(pair.AtTurns).Select(witness => witness.At).Where(at => pair.IsGivenAs(at, end.S, end.T)));

    private IEnumerable<string> Complaints(Overlap overlap)
    {
        if (overlap.S[0] > overlap.S[1])
            yield return "runs backwards";
        IEnumerable<bool> areLong =
            from start in Readings(overlap.Ends[0])
            from end in Readings(overlap.Ends[1])
            where pair.Joins(start, end, pair.Far, overSeams: false)
            select IsLong(start, end);
        if (!areLong.Contains(true))
            yield return areLong.Any() ? "is too short to be one" : "has parts where the curves are far apart";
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
            where !lost.First.Point.IsWithin(pair.Band * 16, other.First.Point)
            where !LeapsTo(lost, other.At) && !LeapsTo(other, lost.At) && pair.Joins(lost.At, other.At, pair.Near)
            select $"the overlap from {lost} to {other} is missed";
    }

    /// <summary>Whether the way from a witness starts across a gap, whose two sides the parameters do not tell apart.</summary>
    private bool LeapsTo(Witness from, (Fraction S, Fraction T) to) => Enumerable.Range(0, 2).Any(curve =>
        (from[curve], curve == 0 ? to.S : to.T) is var (place, target)
        && pair.Tracks[curve].Breaks.Any(side => side.Span == place.Span && side.T.Is(side.Span.Settle(place.T).Rounded())
            && pair.Tracks[curve].Beyond(side) is null
            && (side.T.Is(side.Span.End) ? target > side.T : target < side.T)));
}
