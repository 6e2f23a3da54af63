namespace RootService.Oracles;

/// <summary>A curve as the intersection oracle walks it: closed if its ends are near, and in pieces where it has gaps.</summary>
internal sealed class Track
{
    /// <summary>A run within one span, forwards or backwards.</summary>
    private sealed record Run(CurveSpan Span, Fraction From, Fraction To)
    {
        public RealRange Range => new(Fraction.Min(From, To), Fraction.Max(From, To));
    }

    /// <summary>Where a way is sampled. They are uneven, so that no pattern in the curves can pass through them all.</summary>
    private static readonly double[] Shares = [0.109375, 0.296875, 0.515625, 0.703125, 0.921875];

    /// <summary>A way is also sampled close to its end, where it may go round a small loop.</summary>
    private static readonly double[] LastShares = [0.984375, 0.998046875];

    private readonly Fraction far, joined;

    /// <summary>Ends, and sides of a gap, are one point if they are at most <paramref name="joined"/> apart.</summary>
    public Track(ExactCurve curve, Fraction far, Fraction joined)
    {
        (Curve, this.far, this.joined) = (curve, far, joined);
        Breaks = [.. curve.Spans.SelectMany(span => new Place[] { new(span, span.Start), new(span, span.End) })];
        IsClosed = Breaks[0].Point.IsWithin(joined, Breaks[^1].Point);
    }

    public ExactCurve Curve { get; }

    public bool IsClosed { get; }

    /// <summary>Both ends of every span.</summary>
    public Place[] Breaks { get; }

    /// <summary>The widths of the seam and the gaps that are joined.</summary>
    public IEnumerable<Fraction> Joints =>
        from side in Breaks let other = Beyond(side) where other is not null select (other.Point - side.Point).Length;

    /// <summary>Where the curve may turn back on itself: it has next to no speed, or leaves a knot the way it came.</summary>
    public Place[] TurnPlaces => field ??= [.. Curve.Spans.SelectMany(Standstills).Concat(Breaks.Where(Reverses))];

    public Fraction[] Turns => field ??= [.. TurnPlaces.Select(turn => turn.Span.Settle(turn.T))];

    /// <summary>The span that goes on from a break, or null at an end of the curve or a side of a gap.</summary>
    public Place? Beyond(Place side)
    {
        int index = Array.IndexOf(Breaks, side), next = index + (index % 2 == 0 ? -1 : 1);
        Place other = Breaks[(next + Breaks.Length) % Breaks.Length];
        return other.Point.IsWithin(joined, side.Point) ? other : null;
    }

    /// <summary>The parameters that a reported t can stand for, in each span.</summary>
    public IEnumerable<(CurveSpan Span, RealRange Range)> Around(double t) =>
        from span in Curve.Spans
        let leeway = ((Fraction)span.End - span.Start).TimesTwoTo(-50)
        from turns in IsClosed ? new[] { 0, 1, -1 } : [0]
        let shift = ((Fraction)Curve.End - Curve.Start) * turns
        let low = Fraction.Max(Fraction.Min(Math.BitDecrement(t), t - leeway) + shift, span.Start)
        let high = Fraction.Min(Fraction.Max(Math.BitIncrement(t), t + leeway) + shift, span.End)
        where low <= high
        select (span, new RealRange(low, high));

    public bool IsGivenAs(Fraction exact, double t) => Around(t).Any(part => part.Range.Holds(exact));

    /// <summary>Whether an interval holds t. Over a seam, it may go on past the end of the domain.</summary>
    public bool Holds(double[] interval, Fraction t) =>
        (IsClosed ? new[] { 0, 1, -1 } : [0]).Select(turns => t + ((Fraction)Curve.End - Curve.Start) * turns)
            .Any(turned => interval[0] <= turned && turned <= interval[1]);

    /// <summary>
    /// Whether, as each track goes from one parameter to another, samples of each find points of the other within a distance, in
    /// order. Only samples are tried, so false is nearly a proof and true is strong evidence.
    /// </summary>
    public static bool RunTogether(
        Track a, Track b, (Fraction S, Fraction T) from, (Fraction S, Fraction T) to, Fraction distance, bool overSeams) =>
        a.Ways(from.S, to.S, overSeams).Any(first => b.Ways(from.T, to.T, overSeams).Any(second =>
            Shadows(first, second, distance) && Shadows(second, first, distance)));

    /// <summary>The greatest distance from the start among samples of the way that keeps it least.</summary>
    public Fraction Extent(Fraction from, Fraction to, bool overSeam) => from == to ? 0 : Ways(from, to, overSeam).Min(way =>
    {
        ExactPoint start = way[0].Span.At(way[0].From);
        return Samples(way).Append(way[^1].Span.At(way[^1].To)).Max(point => (point - start).Length)!;
    })!;

    private IEnumerable<Place> Standstills(CurveSpan span) =>
        from axis in Enumerable.Range(0, Curve.Dimension)
        from t in span.Velocity(axis).Zeros(span.Start, span.End).Append(span.Start).Append(span.End)
        let place = new Place(span, t)
        where place.Stride().Length <= (far * Curve.Size).SquareRoot() * 100
        select place;

    private bool Reverses(Place side) =>
        Beyond(side) is { } other && side.Stride().Dot(other.Stride()) <= side.Stride().Length * other.Stride().Length * -0.999;

    /// <summary>In order. A corner or a hairpin can pass between the shares, so knots and turning points are added.</summary>
    private static IEnumerable<ExactPoint> Samples(Run[] way) =>
        from run in way
        let shares = (way.Length > 2 ? [Shares[1], Shares[3]] : Shares).Concat(run == way[^1] ? LastShares : [1])
        from t in shares.Select(share => run.From + (run.To - run.From) * share)
            .Concat(run.Span.TurningPoints.Where(turn => (turn - run.From).Sign * (run.To - turn).Sign > 0))
            .OrderBy(t => (t - run.From).Abs())
        select run.Span.At(t).Shortened(64);

    private static bool Shadows(Run[] leader, Run[] follower, Fraction distance)
    {
        var left = new Queue<Run>(follower);
        Run current = left.Dequeue();
        foreach (ExactPoint sample in Samples(leader))
        {
            Fraction? foot;
            while ((foot = FirstFoot(current, sample, distance)) is null)
            {
                if (!left.TryDequeue(out current!))
                    return false;
            }

            current = current with { From = foot };
        }

        return true;
    }

    private static Fraction? FirstFoot(Run run, ExactPoint point, Fraction distance)
    {
        if (!run.Span.MayPass(point, distance))
            return null;
        if (run.Span.At(run.From).IsWithin(distance, point))
            return run.From;
        IEnumerable<Fraction> feet = run.Span.Stops(point, run.Range).Where(t => run.Span.At(t).IsWithin(distance, point))
            .Select(t => Fraction.Max(Fraction.Min(run.Span.Settle(t).Shortened(128), run.Range.High.Low), run.Range.Low.Low));
        return run.From < run.To ? feet.Min() : feet.Max();
    }

    private IEnumerable<Run[]> Ways(Fraction from, Fraction to, bool overSeam)
    {
        yield return Direct(from, to);

        // To stand still at a gap is to stay on one side of it.
        if (from == to && Direct(from, to) is [var before, var after])
        {
            yield return [before];
            yield return [after];
        }

        if (IsClosed && overSeam && from != to)
        {
            (Fraction leave, Fraction enter) = from < to ? (Curve.Start, Curve.End) : (Curve.End, Curve.Start);
            yield return [.. Direct(from, leave), .. Direct(enter, to)];
        }
    }

    private Run[] Direct(Fraction from, Fraction to)
    {
        if (from > to)
            return [.. Direct(to, from).Reverse().Select(run => new Run(run.Span, run.To, run.From))];
        return [.. Curve.Spans
            .Select(span => new Run(span, Fraction.Max(from, span.Start), Fraction.Min(to, span.End)))
            .Where(run => from == to ? run.From == run.To : run.From < run.To)];
    }
}
