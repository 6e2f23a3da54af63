using System.Text.Json.Nodes;

namespace RootService.Oracles;

/// <summary>
/// Judges the contacts of two curves. Every exact intersection, and every break that is near the other curve, must belong to a
/// reported contact; every reported contact must be one, and come once.
/// </summary>
internal sealed class IntersectionOracle(CurvePair pair, Hit[] hits, Overlap[] overlaps)
{
    public static IEnumerable<string> Faults(JsonNode request, JsonNode answer, PlantedContact[] planted)
    {
        ExactCurve[] curves = [.. request["curves"]!.AsArray().Select(curve => new ExactCurve(curve!))];
        bool self = (bool?)request["self"] ?? curves.Length == 1;
        (Hit[] hits, Overlap[] overlaps) = (Hit.AllOf(answer), Overlap.AllOf(answer));
        (int, int)[] asked = [..
            from first in Enumerable.Range(0, curves.Length)
            from second in Enumerable.Range(first, curves.Length - first)
            where self || first != second
            select (first, second)];

        if (!hits.SequenceEqual(hits.OrderBy(hit => (hit.Curves, hit.S, hit.T))))
            yield return "the intersections are out of order";
        if (!overlaps.SequenceEqual(overlaps.OrderBy(overlap => (overlap.Curves, overlap.S[0]))))
            yield return "the overlaps are out of order";
        if (hits.Select(hit => hit.Curves).Concat(overlaps.Select(overlap => overlap.Curves)).Except(asked).Any())
            yield return "a result is for a pair that was not asked";
        foreach (PlantedContact contact in planted)
        {
            Fraction window = curves.Max(curve => curve.Size)! * 1e-6;
            (int, string)[] found =
                [.. hits.Where(hit => contact.Point.IsWithin(window, hit.Point)).Select(hit => (hit.Multiplicity, hit.Kind))];
            if (!found.SequenceEqual([(contact.Multiplicity, contact.Kind)]))
                yield return $"the {contact} came back as [{string.Join(", ", found)}]";
        }

        foreach ((int first, int second) in asked)
        {
            Hit[] ownHits = [.. hits.Where(hit => hit.Curves == (first, second))];
            Overlap[] ownOverlaps = [.. overlaps.Where(overlap => overlap.Curves == (first, second))];
            string[][] byReading = [.. new CurvePair(curves[first], curves[second], (double?)request["tolerance"] ?? 0).Readings()
                .Select(pair => new IntersectionOracle(pair, ownHits, ownOverlaps).Faults().ToArray())];
            foreach (string fault in byReading.MinBy(faults => faults.Length)!)
                yield return $"curves {first} and {second}: {fault}";
        }
    }

    private IEnumerable<string> Faults()
    {
        var shared = new OverlapOracle(pair, overlaps);
        Witness[] all = [.. pair.Crossings, .. pair.AtBreaks];
        ILookup<Hit?, Witness> byHit = all.Where(witness => !shared.Holds(witness)).ToLookup(Home);
        return
        [
            .. shared.Faults(hits.Where(hit => !Share(hit, byHit).Any(own => pair.IsGivenAs(own.At, hit.S, hit.T)))),
            .. byHit[null].Where(witness => witness.IsNear && !shared.Reaches(witness) && !RunsToDiagonal(witness))
                .Select(witness => $"the contact at {witness} is missed").Distinct(),
            .. hits.SelectMany(hit => new HitOracle(pair, hit, Share(hit, byHit)).Faults()),
            .. Repeats(),
        ];
    }

    /// <summary>A curve that turns back within one double can give two hits with the same fields, one for each witness.</summary>
    private Witness[] Share(Hit hit, ILookup<Hit?, Witness> byHit)
    {
        Hit[] twins = [.. hits.Where(other => other.At == hit.At && other.Point.SequenceEqual(hit.Point))];
        Witness[] all = [.. twins.SelectMany(twin => byHit[twin])];
        return twins.Length > 1 && all.Length == twins.Length ? [all[Array.IndexOf(twins, hit)]] : [.. byHit[hit]];
    }

    /// <summary>The intersection whose contact a witness may be in.</summary>
    private Hit? Home(Witness witness)
    {
        // Hits on the two sides of a gap can differ in their points alone.
        Hit[] nearestFirst = [.. hits.OrderBy(hit => (witness.At.S - hit.S).Abs() + (witness.At.T - hit.T).Abs())
            .ThenBy(hit => (witness.First.Point - hit.Point).Length)];
        return nearestFirst.FirstOrDefault(hit => pair.Orders(witness.At).Any(at => pair.IsGivenAs(at, hit.S, hit.T)))
            ?? nearestFirst.FirstOrDefault(hit => pair.Orders(witness.At)
                .Any(at => pair.Unrounded(hit.S, hit.T, at).Any(end => pair.Joins(at, end, pair.Far))))
            ?? nearestFirst.FirstOrDefault(hit => pair.TurnsWith(witness.At).Any(turn => pair.Joins(turn.At, hit.At, pair.Far)));
    }

    /// <summary>Whether the curve doubles back on itself all the way from a witness to s = t, as it does at a cusp.</summary>
    private bool RunsToDiagonal(Witness witness) =>
        pair.IsSelf && pair.Tracks[0].Turns.Any(turn => pair.Joins(witness.At, (turn, turn), pair.Far));

    private IEnumerable<string> Repeats() =>
        from neighbours in hits.Zip(hits.Skip(1)).Concat(hits.Length > 2 ? [(hits[0], hits[^1])] : [])
        where pair.Joins(neighbours.Item1.At, neighbours.Item2.At, pair.Near) && !IsAcrossGap(neighbours.Item1, neighbours.Item2)
        select $"{neighbours.Item1} and {neighbours.Item2} are one contact";

    /// <summary>Hits on the two sides of a gap, or closer than doubles are, can have the same parameters.</summary>
    private bool IsAcrossGap(Hit a, Hit b) => a.At == b.At && !((ExactPoint)a.Point).IsWithin(pair.Far * 2, b.Point);
}
