namespace RootService.Oracles;

/// <summary>Parameters on two curves at which they are not far from each other.</summary>
/// <param name="IsNear">Whether they are so close that the pair must lie in a contact.</param>
/// <param name="IsExact">Whether the curves meet there exactly.</param>
internal sealed record Witness(Place First, Place Second, bool IsNear, bool IsExact)
{
    public (Fraction S, Fraction T) At { get; } = (First.Span.Settle(First.T), Second.Span.Settle(Second.T));

    public Place this[int curve] => curve == 0 ? First : Second;

    public override string ToString() => $"({At.S}, {At.T})";
}

/// <summary>
/// Two curves, or one twice, with the contract's distances and the pairs of parameters that exact algebra finds.
/// </summary>
internal sealed class CurvePair
{
    public CurvePair(ExactCurve first, ExactCurve second, Fraction tolerance, Fraction? joined = null)
    {
        Rho = first.Rho(second.Largest);
        (Near, Far) = (Rho / 2 + tolerance, Rho * 2 + tolerance * 1.1);
        Band = Rho + tolerance;
        var track = new Track(first, Far, joined ?? Far);
        Tracks = [track, first == second ? track : new Track(second, Far, joined ?? Far)];
        Crossings = [.. FindCrossings().Where(IsOffDiagonal)];
        AtBreaks = [.. FindAt(track => track.Breaks).Where(IsOffDiagonal)];
    }

    public Fraction Rho { get; }

    public Fraction Near { get; }

    public Fraction Far { get; }

    public Fraction Band { get; }

    public Track[] Tracks { get; }

    public bool IsSelf => Tracks[0] == Tracks[1];

    /// <summary>The exact intersections, and in space the near misses whose shadows meet.</summary>
    public Witness[] Crossings { get; }

    /// <summary>Each knot and end with the places where the other curve is nearest to it.</summary>
    public Witness[] AtBreaks { get; }

    /// <summary>The same for each place where a curve may turn back.</summary>
    public Witness[] AtTurns => field ??= [.. FindAt(track => track.TurnPlaces)];

    /// <summary>The solver may join ends that are neither near nor far, or not. Each further reading joins fewer.</summary>
    public IEnumerable<CurvePair> Readings() => Tracks.SelectMany(track => track.Joints).Where(width => width > Near).Distinct()
        .Select(width => new CurvePair(Tracks[0].Curve, Tracks[1].Curve, Band - Rho, Fraction.Max(width * 0.999, Near)))
        .Prepend(this);

    /// <summary>Whether the curves stay within a distance from one pair of parameters to another.</summary>
    public bool Joins((Fraction S, Fraction T) from, (Fraction S, Fraction T) to, Fraction distance, bool overSeams = true) =>
        Track.RunTogether(Tracks[0], Tracks[1], from, to, distance, overSeams);

    public bool IsGivenAs((Fraction S, Fraction T) exact, double s, double t) =>
        Tracks[0].IsGivenAs(exact.S, s) && Tracks[1].IsGivenAs(exact.T, t);

    /// <summary>
    /// What a reported pair may stand for. On a fast span, rounding a parameter moves its point by more than the band, so it
    /// may also be a given exact one, or the nearest to the other curve's point.
    /// </summary>
    public IEnumerable<(Fraction S, Fraction T)> Unrounded(double s, double t, (Fraction S, Fraction T) exact)
    {
        IEnumerable<Fraction> Feet(int curve, double own, double other) =>
            from side in Tracks[1 - curve].Curve.Spans.Where(span => span.Start <= other && other <= span.End)
            let point = side.At(other).Shortened(80)
            from part in Tracks[curve].Around(own)
            from foot in part.Span.Stops(point, part.Range)
            where part.Span.At(foot).IsWithin(Far, point)
            select part.Span.Settle(foot);

        yield return (Tracks[0].IsGivenAs(exact.S, s) ? exact.S : s, Tracks[1].IsGivenAs(exact.T, t) ? exact.T : t);
        foreach (Fraction foot in Feet(1, t, s))
            yield return (s, foot);
        foreach (Fraction foot in Feet(0, s, t))
            yield return (foot, t);
    }

    /// <summary>Over a seam, the two parameters of a curve against itself change places.</summary>
    public (Fraction S, Fraction T)[] Orders((Fraction S, Fraction T) at) =>
        IsSelf && Tracks[0].IsClosed ? [at, (at.T, at.S)] : [at];

    /// <summary>The break that a witness has on one curve, if it has one.</summary>
    public Place? Break(Witness witness, int curve) => Tracks[curve].Breaks.FirstOrDefault(place => place == witness[curve]);

    /// <summary>The turns in the contact of a pair. Round a turn, the way between two pairs need not be in order.</summary>
    public IEnumerable<Witness> TurnsWith((Fraction S, Fraction T) at) => AtTurns.Where(turn => Joins(at, turn.At, Far));

    public bool IsAtEnd(Witness witness) => Enumerable.Range(0, 2).Any(curve =>
        Break(witness, curve) is { } place && Tracks[curve].Beyond(place) is null);

    private bool IsOffDiagonal(Witness witness) =>
        !IsSelf || (witness.At.S < witness.At.T && Tracks[0].Extent(witness.At.S, witness.At.T, overSeam: true) > Far * 4);

    private Witness? Try(Place first, Place second, bool exact) =>
        first.Point.IsWithin(Far, second.Point) ? new(first, second, first.Point.IsWithin(Near, second.Point), exact) : null;

    private IEnumerable<Witness> FindCrossings() => (
        from a in Tracks[0].Curve.Spans
        from b in Tracks[1].Curve.Spans
        where (!IsSelf || a.Start <= b.Start) && a.MayMeet(b)
        from meeting in Meetings(a, b)
        select Try(meeting.First, meeting.Second, meeting.First.Point.IsWithin(Rho.TimesTwoTo(-80), meeting.Second.Point)))
        .OfType<Witness>();

    /// <summary>A span and its exact copy, reweighted or not, have no resultant. They cross where each crosses itself.</summary>
    private (Place First, Place Second)[] Meetings(CurveSpan a, CurveSpan b)
    {
        Fraction size = Rho.TimesTwoTo(48);
        (Place First, Place Second)[] meetings = [.. Resultants.Meetings(a, b, size)];
        bool HasSamePoints(IEnumerable<ExactPoint> points) =>
            a.Points.Length == b.Points.Length && a.Points.Zip(points).All(both => both.First.IsWithin(0, both.Second));
        return meetings.Length > 0 || a == b || !(HasSamePoints(b.Points) || HasSamePoints(b.Points.Reverse()))
            ? meetings
            : [.. from node in Resultants.Meetings(a, a, size)
                  from other in Resultants.Meetings(b, b, size)
                  where node.First.Point.IsWithin(size.TimesTwoTo(-130), other.First.Point)
                  select (node.First, other.First)];
    }

    private IEnumerable<Witness> FindAt(Func<Track, Place[]> places)
    {
        IEnumerable<(Place Break, Place Foot)> Feet(int curve) =>
            from place in places(Tracks[curve])
            from span in Tracks[1 - curve].Curve.Spans
            where span.MayPass(place.Point, Far)
            from t in span.Stops(place.Point.Shortened(80), new(span.Start, span.End))
            select (place, new Place(span, t));

        return Feet(0).Select(pair => Try(pair.Break, pair.Foot, exact: false))
            .Concat(Feet(1).Select(pair => Try(pair.Foot, pair.Break, exact: false)))
            .OfType<Witness>();
    }
}
