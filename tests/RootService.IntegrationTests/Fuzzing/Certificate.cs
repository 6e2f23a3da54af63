using System.Text.Json.Nodes;

namespace RootService.IntegrationTests.Fuzzing;

/// <summary>
/// Checks a certified answer against the exact pieces of the searched interval. It allows any band from half to twice the stated
/// one.
/// </summary>
internal sealed class Certificate(OraclePiece[] pieces, bool exact, JsonNode answer)
{
    private sealed record Claim(double X, int Multiplicity, string Kind, double Low, double High);

    private readonly Claim[] roots = [.. (answer["roots"] ?? answer["intersections"])!.AsArray().Select(root => new Claim(
        (double)(root!["x"] ?? root["t"])!, (int)root["multiplicity"]!, (string)root["kind"]!,
        (double)root["interval"]![0]!, (double)root["interval"]![1]!))];

    private readonly (double Low, double High)[] flats =
        [.. (answer["zeroIntervals"] ?? answer["overlaps"])!.AsArray().Select(flat => ((double)flat![0]!, (double)flat[1]!))];

    public IEnumerable<string> Faults()
    {
        if (!(bool)answer["diagnostics"]!["certified"]!)
            return ["not certified"];
        if (roots.Zip(roots.Skip(1)).Any(pair => pair.First.X > pair.Second.X))
            return ["the roots are out of order"];
        return [.. pieces.SelectMany(MissedZeros), .. roots.SelectMany(FalseClaims), .. FalseFlats(), .. WrongJumps()];
    }

    private IEnumerable<string> MissedZeros(OraclePiece piece)
    {
        if (flats.Any(flat => flat.Low <= piece.Start && piece.End <= flat.High))
            yield break;
        if (piece.Value.IsZero)
        {
            yield return $"[{piece.Start}, {piece.End}] is zero but in no zero interval";
            yield break;
        }

        var covered = roots.Select(root => (root.Low, root.High, Flat: false))
            .Concat(flats.Select(flat => (flat.Low, flat.High, Flat: true)))
            .Append((Low: double.NegativeInfinity, High: double.NegativeInfinity, Flat: false))
            .Append((Low: double.PositiveInfinity, High: double.PositiveInfinity, Flat: false))
            .Order().ToArray();
        foreach (var (before, after) in covered.Zip(covered.Skip(1)))
        {
            // A zero interval's stretch may run on past its flat spans, and hold zeros there.
            if (!exact && (before.Flat || after.Flat))
                continue;
            double a = Math.Max(before.High, piece.Start), b = Math.Min(after.Low, piece.End);
            bool endMissed =
                new[] { piece.Start, piece.End }.Any(x => before.High < x && x < after.Low && piece.Value.At(x).Sign == 0);
            if (endMissed || piece.Value.ZerosBetween(a, b) > 0)
                yield return $"a zero in [{a}, {b}] is missed";
        }
    }

    private IEnumerable<string> FalseClaims(Claim root)
    {
        double below = Math.BitDecrement(root.X), above = Math.BitIncrement(root.X);
        if (!(root.Low <= root.X && root.X <= root.High))
            yield return $"{root.X} is outside its interval";
        if (root.Kind == "endpoint" && root.X != pieces[0].Start && root.X != pieces[^1].End)
            yield return $"{root.X} is no end";
        if (!pieces.Any(piece => exact ? piece.EntersBand(below, above, 0) : piece.EntersBand(root.Low, root.High, 2)))
            yield return $"{root.X} is no root";

        // The finer claims are checked where the root has a part of one span to itself.
        ExactPolynomial? f = pieces.FirstOrDefault(piece => piece.Encloses(root.Low, root.High))?.Value;
        if (f is null || root.Kind == "endpoint" || roots.Count(other => other.Low <= root.High && root.Low <= other.High) > 1)
            yield break;
        string kind = (f.SignBeside(root.Low, -1), f.SignBeside(root.High, 1)) switch
        {
            (-1, 1) => "rising",
            (1, -1) => "falling",
            _ => "touching",
        };
        if (kind != root.Kind)
            yield return $"{root.X} is {kind}, not {root.Kind}";

        // By Rolle's theorem, a stretch on which derivative m has no zero holds at most m zeros.
        int zeros = f.ZerosWithMultiplicity(root.Low, root.High);
        if (exact ? zeros != root.Multiplicity : zeros > root.Multiplicity)
            yield return $"{root.X} stands for {zeros} zeros, but its multiplicity is {root.Multiplicity}";
        if (root.Multiplicity == 1 && kind != "touching" && f.ZerosBetween(below, above) == 0)
            yield return $"{root.X} is not next to the exact zero";
    }

    private IEnumerable<string> FalseFlats() =>
        from flat in flats
        from piece in pieces
        where flat.Low <= piece.Start && piece.End <= flat.High
        where exact ? !piece.Value.IsZero : !piece.InBand(piece.Start / 2 + piece.End / 2, 2)
        select $"[{piece.Start}, {piece.End}] is not flat";

    private IEnumerable<string> WrongJumps()
    {
        if (answer["jumps"] is not JsonArray listed)
            yield break;
        foreach (var (left, right) in pieces.Zip(pieces.Skip(1)))
        {
            double knot = left.End;
            bool claimed = listed.Any(jump => (double)jump! == knot);
            double width = claimed ? 0.5 : 2;
            bool leaps = left.Value.At(knot).Sign != right.Value.At(knot).Sign && !left.InBand(knot, width)
                && !right.InBand(knot, width);
            if (leaps != claimed)
                yield return claimed ? $"{knot} is no jump" : $"the jump at {knot} is missed";
        }
    }
}
