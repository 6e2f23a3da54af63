using System.Text.Json.Nodes;

namespace RootService.Oracles;

/// <summary>Judges an answer about roots or plane hits against the exact pieces of the searched interval.</summary>
internal sealed class RootOracle
{
    private readonly OraclePiece[] pieces;
    private readonly double? tolerance;
    private readonly bool closed;
    private readonly List<Stretch> narrow, wide;

    public RootOracle(OraclePiece[] pieces, double? tolerance, bool closed = false)
    {
        (this.pieces, this.tolerance, this.closed) = (pieces, tolerance, closed);
        narrow = Stretch.All(pieces, tolerance == 0 ? null : Room.Least, closed);
        wide = tolerance == 0 ? narrow : Stretch.All(pieces, Room.Most, closed);
    }

    /// <inheritdoc cref="Region.PointFaults"/>
    public Func<RootClaim, List<Part>, IEnumerable<string>>? PointFaults { get; init; }

    /// <summary>Judges what an answer's warnings say of the function that was solved.</summary>
    public Func<JsonNode, IEnumerable<string>> WarningFaults { get; init; } = _ => [];

    /// <summary>The ends whose stretch is no root. Like a zero interval's, it may take in the rest of its region.</summary>
    public double[] SilentEnds { get; init; } = [];

    public IEnumerable<string> Faults(JsonNode answer)
    {
        RootClaim[] roots = RootClaim.AllOf(answer);
        if (roots.Zip(roots.Skip(1)).Any(pair => pair.First.X > pair.Second.X))
            return ["the roots are out of order"];

        double[][] flats = Flats(answer), unresolved = Unresolved(answer);
        RealRange[] exactly = [.. (tolerance is null ? unresolved : []).Select(range => new RealRange(range[0], range[1]))];
        Region[] regions = [.. wide.Select(outer =>
        {
            Stretch[] inner = [.. narrow.Where(stretch =>
                outer.Meets(stretch) && !exactly.Any(range => IsPartOf(range, stretch))
                && !flats.Any(flat => Covers(flat, stretch)))];
            bool holdsFlat = flats.Any(flat => Covers(flat, outer))
                || SilentEnds.Any(end => outer.Meets(new RealRange(end, end)));
            return new Region(outer, inner)
            {
                IsShared = holdsFlat || exactly.Any(outer.Meets),
                HoldsFlat = holdsFlat,
                PointFaults = PointFaults,
            };
        })];

        // A root of the next piece can round to the knot at which an unresolved stretch ends.
        bool IsOfNeighbour(RootClaim root, RealRange range) => (range.High.Is(root.Low) || range.Low.Is(root.High))
            && (root.Low < root.High
                || narrow.Any(stretch => stretch.Meets(new RealRange(root.X, root.X)) && !IsPartOf(range, stretch)));
        ILookup<bool, RootClaim> isExact =
            roots.ToLookup(root => exactly.Any(range => range.Holds(root.X) && !IsOfNeighbour(root, range)));

        return
        [
            .. RootMatching.Faults(regions, [.. isExact[false]], closed),
            .. RootMatching.Faults(ExactZerosIn(exactly, flats), [.. isExact[true]], false),
            .. UnlistedStretches(regions, roots, unresolved),
            .. unresolved.SelectMany(range => ListingFaults(range, answer)),
            .. flats.SelectMany(FalseFlat),
            .. MissedFlats(flats),
            .. WrongJumps(answer["jumps"]!.Numbers(), exactly),
            .. WarningFaults(answer),
            .. roots.Where(root => root.Kind == "endpoint" && SilentEnds.Contains(root.X)).Select(root => $"{root.X} is no root"),
        ];
    }

    /// <summary>
    /// A root that was planted before the data were rounded comes back once, with its multiplicity. Only where the widest band
    /// blurs a further derivative may that be higher.
    /// </summary>
    public IEnumerable<string> PlantedFaults(JsonNode answer, Fraction x, int multiplicity)
    {
        if (wide.FirstOrDefault(stretch => stretch.Meets(new RealRange(x, x))) is not { } around)
            return [$"the band does not cover the rounding at the planted root {x}"];
        if (Flats(answer).Any(flat => Covers(flat, around)))
            return [];

        // Just beside a knot, its two sides can vanish to different orders. The contract then wants the lower, at that knot.
        var region = new Region(around, [.. narrow.Where(around.Meets)]);
        bool IsAtKink(RootClaim root) => region.CanHold(root) && root.Kind != "endpoint" && region.Kinks(root).Count > 0;
        bool besideKnot = around.Knots.All(knot => x != knot.Right.Piece.Start);
        if (besideKnot && (region.IsKinked || RootClaim.AllOf(answer).Any(IsAtKink)))
            return [];

        // Beside an end, x is that end, and the stretch is unresolved if a derivative has left its band by then.
        // So can one be that takes in other roots.
        bool besideEnd = around.SignBefore * around.SignAfter == 0 && x != pieces[0].Start && x != pieces[^1].End;
        if ((besideEnd || around.Multiplicity > multiplicity)
            && Unresolved(answer).Any(range => around.Meets(new RealRange(range[0], range[1]))))
        {
            return [];
        }

        RootClaim[] near = [.. RootClaim.AllOf(answer).Where(new Region(around, []).CanHold)];
        int[] found = [.. near.Select(root => root.Multiplicity)];

        // The wide stretch can reach a true neighbour, which has a narrow stretch of its own.
        return found.Any(order => multiplicity <= order && order <= Math.Max(multiplicity, around.Multiplicity))
            && found.Length <= 1 + narrow.Count(around.Meets)
            ? []
            : [$"the planted root {x} of multiplicity {multiplicity} came back as [{string.Join(", ", found)}]"];
    }

    private static double[][] Unresolved(JsonNode answer) => answer["diagnostics"]!["unresolved"]?.Rows() ?? [];

    private static bool Covers(double[] flat, OraclePiece piece) => flat[0] <= piece.Start && piece.End <= flat[1];

    private static bool Covers(double[] flat, Stretch stretch) => stretch.Parts.Any(part => Covers(flat, part.Piece));

    /// <summary>The outermost pieces stand for all beyond them, so a zero interval that never ends stops with them.</summary>
    private double[][] Flats(JsonNode answer) => [.. (answer["zeroIntervals"] ?? answer["overlaps"]).Ranges().Select(flat =>
        new[] { double.IsFinite(flat[0]) ? flat[0] : pieces[0].Start, double.IsFinite(flat[1]) ? flat[1] : pieces[^1].End })];

    private Room? Allowing(Room room) => tolerance == 0 ? null : room;

    private bool IsFlat(OraclePiece piece, Room room) => tolerance == 0 ? piece.Value.IsZero : piece.IsFlat(room);

    /// <summary>An unresolved range is rounded outwards, and so can touch a stretch on the other side of a gap.</summary>
    private bool IsPartOf(RealRange range, Stretch inner) => inner.Meets(range) && wide.Any(outer =>
        outer.Meets(inner) && outer.Parts.Any(part => part.Range.High > range.Low && part.Range.Low < range.High));

    private Region[] ExactZerosIn(RealRange[] ranges, double[][] flats) => ranges.Length == 0 ? [] : [..
        from zero in Stretch.All(pieces, null, closed)
        where ranges.Any(range => IsPartOf(range, zero)) && !flats.Any(flat => Covers(flat, zero))
        select new Region(zero, [zero]) { PointFaults = PointFaults }];

    private static IEnumerable<string> UnlistedStretches(Region[] regions, RootClaim[] roots, double[][] unresolved) =>
        from root in roots
        where root.Multiplicity > 1 && !unresolved.Any(range => range[0] <= root.X && root.X <= range[1])
        let homes = regions.Where(region => region.CanHold(root)).ToArray()
        where homes.Length > 0 && homes.All(region => !region.Faults([root]).Any() && region.MustBeUnresolved(root))
        select $"no change within the band puts a root of multiplicity {root.Multiplicity} at {root.X}, but it is not unresolved";

    private IEnumerable<string> ListingFaults(double[] listed, JsonNode answer)
    {
        var range = new RealRange(listed[0], listed[1]);
        Region[] met =
            [.. wide.Where(outer => outer.Meets(range)).Select(outer => new Region(outer, [.. narrow.Where(outer.Meets)]))];
        if (tolerance == 0 || met.All(region => region.MustBeResolved()))
            yield return $"{range} is not unresolved";
        if (tolerance is null && answer["diagnostics"]!["warnings"]!.AsArray().Count == 0)
            yield return $"no warning comes with the unresolved {range}";

        // A stretch that the range only grazes is a neighbour within its rounding.
        var core = new RealRange(Math.BitIncrement(listed[0]), Math.BitDecrement(listed[1]));
        if (core.Low < core.High && narrow.Any(inner => inner.Meets(core) && !inner.Parts.All(part => range.Holds(part.Range))))
            yield return $"the unresolved {range} is only a part of its stretch";
    }

    private IEnumerable<string> FalseFlat(double[] flat)
    {
        OraclePiece[] covered = [.. pieces.Where(piece => Covers(flat, piece))];
        bool whole = covered.Length > 0 && covered[0].Start == flat[0] && covered[^1].End == flat[1];
        bool hasFlatEnds = whole && IsFlat(covered[0], Room.Most) && IsFlat(covered[^1], Room.Most);
        if (!hasFlatEnds || wide.Count(stretch => Covers(flat, stretch)) != 1)
            yield return $"[{flat[0]}, {flat[1]}] is not flat";
    }

    private IEnumerable<string> MissedFlats(double[][] flats)
    {
        foreach (Stretch stretch in narrow)
        {
            if (flats.Count(flat => Covers(flat, stretch)) > (stretch.Seam.Length > 0 ? 2 : 1))
                yield return $"the stretch {stretch} is more than one zero interval";
            if (stretch.Parts.Any(part => IsFlat(part.Piece, Room.Least) && !flats.Any(flat => Covers(flat, part.Piece))))
                yield return $"a flat span in {stretch} is in no zero interval";
        }
    }

    private IEnumerable<string> WrongJumps(double[] listed, RealRange[] exactly)
    {
        double[] Leaps(Room room) => [..
            from pair in pieces.Zip(pieces.Skip(1))
            let knot = pair.First.End
            where pair.First.Value.SignAt(knot) * pair.Second.Value.SignAt(knot) < 0
            let band = exactly.Any(range => range.Holds(knot)) ? null : Allowing(room)
            where !pair.First.IsInBand(band, 0, knot) && !pair.Second.IsInBand(band, 0, knot)
            select knot];

        return
        [
            .. listed.Except(Leaps(Room.Least)).Select(knot => $"{knot} is no jump"),
            .. Leaps(Room.Most).Except(listed).Select(knot => $"the jump at {knot} is missed"),
        ];
    }
}
