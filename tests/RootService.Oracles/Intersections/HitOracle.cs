namespace RootService.Oracles;

/// <summary>Judges the fields of one intersection against the witnesses in its contact.</summary>
internal sealed class HitOracle(CurvePair pair, Hit hit, Witness[] witnesses)
{
    private readonly Witness[] exact = [.. witnesses.Where(witness => witness.IsExact)];
    private readonly Witness[] atBreaks = [.. witnesses.Intersect(pair.AtBreaks)];

    private bool IsPlanar => hit.Point.Length == 2;

    public IEnumerable<string> Faults() => Complaints().Take(1).Select(complaint => $"{hit} {complaint}");

    private IEnumerable<string> Complaints() =>
        Position().Concat(Ends()).Concat(hit.Kind == "endpoint" ? [] : Shape()).Concat(Placement());

    private IEnumerable<string> Placement()
    {
        var place = new PlaceOracle(pair, hit);
        foreach (string complaint in atBreaks.Length > 0 ? place.AtBreak(atBreaks.Where(IsSurelyHeld)) : place.Between())
            yield return complaint;
    }

    private IEnumerable<string> Position()
    {
        bool Passes(int curve, double t, Fraction distance) =>
            pair.Tracks[curve].Around(t).Any(part => part.Span.Passes(hit.Point, distance, part.Range));

        if (pair.IsSelf && hit.S > hit.T)
            yield return "has its parameters the wrong way round";
        bool EndsPeriod(int curve, double t) => pair.Tracks[curve] is { IsClosed: true } track && t == track.Curve.End
            && atBreaks.Any(witness => IsSurelyHeld(witness) && witness[curve].Point.IsWithin(pair.Near, track.Breaks[^1].Point));
        if (EndsPeriod(0, hit.S) || EndsPeriod(1, hit.T))
            yield return "gives a seam the end's t";
        if (!Passes(0, hit.S, pair.Rho))
            yield return "has a point that is not on the first curve there";
        if (!Passes(1, hit.T, pair.Far + pair.Rho) || hit.Distance > pair.Far + pair.Rho)
            yield return "is no contact";

        IEnumerable<ExactPoint> others = pair.Tracks[1].Around(hit.T)
            .SelectMany(part => new[] { part.Span.At(part.Range.Low), part.Span.At(part.Range.High) });
        bool isTooLong = others.All(other => (other - hit.Point).Length + pair.Rho * 2 < hit.Distance);
        if (isTooLong || !Passes(1, hit.T, pair.Rho * 2 + hit.Distance))
            yield return "has the wrong distance";

        bool IsHeld((Fraction S, Fraction T) at) =>
            pair.Tracks[0].Holds(hit.Intervals[0], at.S) && pair.Tracks[1].Holds(hit.Intervals[1], at.T);
        if (!IsHeld(hit.At))
            yield return "is outside its intervals";
        foreach (Witness lost in exact.Where(witness => !pair.Orders(witness.At).Any(IsHeld) && IsSurelyHeld(witness)))
            yield return $"has intervals that miss the exact intersection {lost}";
    }

    private bool IsSurelyHeld(Witness witness) =>
        witness.IsNear && (pair.IsGivenAs(witness.At, hit.S, hit.T) || pair.Joins(witness.At, hit.At, pair.Near));

    private IEnumerable<string> Ends()
    {
        Witness[] ends = [.. atBreaks.Where(pair.IsAtEnd)];
        if (hit.Kind != "endpoint" && ends.Any(IsSurelyHeld))
            yield return "holds an end, but is no endpoint";
        if (hit.Kind == "endpoint" && ends.Length == 0)
            yield return "holds no end";
        if (hit.Kind == "endpoint" && !ends.Any(end => end.At.S == hit.S || end.At.T == hit.T))
            yield return "is not at the end that it holds";
    }

    private IEnumerable<string> Shape()
    {
        if (ClearRays() is { } rays)
        {
            string kind = !IsPlanar || Separate(rays) ? "crossing" : "touching";
            if (hit.Kind != kind || hit.Multiplicity != 1)
                yield return $"is {kind} at an angle, not {hit.Kind} with multiplicity {hit.Multiplicity}";
        }

        if (!IsPlanar && hit.Kind != (hit.Multiplicity % 2 == 1 ? "crossing" : "touching"))
            yield return "has a kind that does not go with its multiplicity";
        if (!IsPlanar || atBreaks.Length > 0 || !exact.All(witness => IsSurelyHeld(witness) && IsTransversal(witness)))
            yield break;

        // Between breaks the sides change at each exact crossing, and by Rolle's theorem there are at most m of those,
        // unless a curve turns back, and so is no graph.
        bool tooMany = exact.Length > hit.Multiplicity && !exact.Any(crossing => pair.TurnsWith(crossing.At).Any());
        if (tooMany || hit.Kind != (exact.Length % 2 == 1 ? "crossing" : "touching"))
            yield return $"stands for {exact.Length} crossings, but is {hit.Kind} with multiplicity {hit.Multiplicity}";
        if (hit.Multiplicity == 1 && exact is [var only] && !pair.IsGivenAs(only.At, hit.S, hit.T))
            yield return $"is not the exact crossing {only}";
    }

    private static Fraction Cross(ExactPoint a, ExactPoint b) => a[0] * b[1] - a[1] * b[0];

    private bool IsTransversal(Witness witness) =>
        Cross(witness.First.Stride(), witness.Second.Stride()).Abs() > (pair.Rho * pair.Rho).TimesTwoTo(10);

    /// <summary>
    /// The two directions in which each curve leaves the contact, if no direction of one is close to one of the other. The angle
    /// is then far beyond the band of the gap's derivative, all along the contact.
    /// </summary>
    private ExactPoint[][]? ClearRays()
    {
        if (witnesses.Length == 0 || !witnesses.All(IsSurelyHeld))
            return null;
        ExactPoint[][] rays = [Rays(0), Rays(1)];
        Fraction clear = (pair.Band * pair.Tracks.Max(track => track.Curve.Size)!).SquareRoot() * 1000;
        bool AreApart(ExactPoint a, ExactPoint b) =>
            a.Dot(a) * b.Dot(b) - a.Dot(b) * a.Dot(b) > clear * clear * Fraction.Max(a.Dot(a), b.Dot(b));
        return rays[0].All(a => rays[1].All(b => AreApart(a, b))) ? rays : null;
    }

    private ExactPoint[] Rays(int curve)
    {
        Witness centre = atBreaks.FirstOrDefault() ?? witnesses[0];
        Place here = atBreaks.Where(witness => witness.First.Point.IsWithin(pair.Band * 8, centre.First.Point))
            .Select(witness => pair.Break(witness, curve)).OfType<Place>().FirstOrDefault() ?? centre[curve];
        Place there = pair.Tracks[curve].Breaks.Contains(here) ? pair.Tracks[curve].Beyond(here) ?? here : here;
        (Place arriving, Place leaving) = here.T.Is(here.Span.Start) ? (there, here) : (here, there);
        return [arriving.Stride() * -1, leaving.Stride()];
    }

    /// <summary>Whether the first curve's rays lie on different sides of the second curve's.</summary>
    private static bool Separate(ExactPoint[][] rays)
    {
        (ExactPoint from, ExactPoint to) = (rays[1][0], rays[1][1]);
        bool IsBetween(ExactPoint ray) => Cross(from, to).Sign > 0
            ? Cross(from, ray).Sign > 0 && Cross(ray, to).Sign > 0
            : Cross(from, ray).Sign > 0 || Cross(ray, to).Sign > 0;
        return IsBetween(rays[0][0]) != IsBetween(rays[0][1]);
    }
}
