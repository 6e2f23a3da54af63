namespace RootService.Oracles;

/// <summary>
/// A stretch of the widest band that a solver may use, with the stretches of the narrowest inside it. Whatever band the solver
/// chose, its own stretches lie between the two.
/// </summary>
internal sealed class Region(Stretch wide, Stretch[] narrow)
{
    public Stretch Wide => wide;

    /// <summary>Whether a zero interval or an unresolved stretch answers for some of the region.</summary>
    public bool IsShared { get; init; }

    /// <summary>Whether it holds a zero interval, whose stretch may take in all the rest of it.</summary>
    public bool HoldsFlat { get; init; }

    /// <summary>Judges a root's point, given the ranges in which its exact parameter may lie.</summary>
    public Func<RootClaim, List<Part>, IEnumerable<string>>? PointFaults { get; init; }

    public bool CanHold(RootClaim root) => wide.Parts.Any(part => part.RoundsTo(root.X));

    /// <summary>What is wrong if these are the region's roots.</summary>
    public IEnumerable<string> Faults(RootClaim[] roots)
    {
        if (roots.Length == 0)
            return HoldsFlat ? [] : narrow.Select(stretch => $"the root in {stretch} is missed");
        if (roots.Length > narrow.Length && roots.Length > narrow.Length + Dips())
            return [$"{roots.Length} roots stand for the stretch {wide}"];
        bool alone = roots.Length == 1 && !IsShared && narrow.Length > 0;
        return [.. UncoveredZeros(roots), .. roots.SelectMany(root => alone ? SoleRootFaults(root) : SharedRootFaults(root))];
    }

    /// <summary>Whether, whatever the band, some derivative below the root's multiplicity is out of its band at x.</summary>
    public bool MustBeUnresolved(RootClaim root) =>
        wide.IsInOnePiece && !Places(root).Any(place => AllInBand(wide.Room, root.Multiplicity, place));

    /// <summary>Whether, whatever the band, this is one root with every lower derivative in its band at x.</summary>
    public bool MustBeResolved()
    {
        if (wide.Multiplicity == 1)
            return true;
        if (narrow is not [var only] || only.Multiplicity != wide.Multiplicity || wide.SignBefore * wide.SignAfter == 0)
            return false;
        return SingleZero(wide.Multiplicity - 1) is [var zero, ..] && AllInBand(only.Room, wide.Multiplicity, zero)
            && Dips() == 0;
    }

    private static bool AllInBand(Room? room, int multiplicity, Part place)
    {
        List<RealRange> left = [place.Range];
        for (int order = 1; order < multiplicity; order++)
            left = [.. left.SelectMany(range => place.Piece.InBand(room, order, range))];
        return left.Count > 0;
    }

    /// <summary>
    /// A band in between has a further stretch only where |f| / band has a local minimum outside the narrow ones.
    /// </summary>
    private int Dips() => wide.Parts.Sum(part =>
    {
        ExactPolynomial f = part.Piece.Value, band = part.Piece.Band(wide.Room, 0);
        IEnumerable<Part> ends = new[] { part.At(part.Piece.Start), part.At(part.Piece.End) }.Where(part.Meets);
        return part.ZerosOf(f.Slope * band - f * band.Slope).Concat(ends).Count(dip => !narrow.Any(inner => inner.Holds(dip)));
    });

    private IEnumerable<string> UncoveredZeros(RootClaim[] roots) =>
        from stretch in narrow
        where !HoldsFlat
        from zero in stretch.Zeros(0)
        where !roots.Any(root => new RealRange(root.Low, root.High).Holds(zero.Range))
        where !(roots.Any(IsOnSeam) && IsBeforeSeam(stretch, zero))
        select $"the zero {zero.Range.Low} is missed by every interval";

    /// <summary>What lies on a seam has the start's t, and its interval cannot hold the part before the curve's end.</summary>
    private bool IsOnSeam(RootClaim root) => wide.Seam is [_, var start] && start.Piece.Start == root.X;

    private bool IsBeforeSeam(Stretch stretch, Part zero) =>
        wide.IsWholeLoop ? stretch.Parts[0].Range.Low > wide.Parts[0].Range.Low : zero.Range.Low >= wide.Parts[0].Range.Low;

    private IEnumerable<string> SharedRootFaults(RootClaim root)
    {
        if (root.Multiplicity < 1 || root.Multiplicity > wide.Multiplicity)
            yield return $"{root.X} has multiplicity {wide.Multiplicity} at most, not {root.Multiplicity}";
        if (root.Kind == "endpoint" && !Ends().Any(end => end.Range.Low.Is(root.X)))
            yield return $"{root.X} is no end";
        foreach (string fault in IntervalFaults(root).Concat(PointFaults?.Invoke(root, Anywhere(root)) ?? []))
            yield return fault;
    }

    private IEnumerable<string> SoleRootFaults(RootClaim root)
    {
        // A band in between can end at a knot where the function leaps over the level.
        (RealNumber start, RealNumber end) = (narrow[0].Parts[0].Range.Low, narrow[^1].Parts[^1].Range.High);
        int[] SignsAt(IEnumerable<Part> sides) =>
            [.. sides.Select(side => side.Piece.Value.SignAt(side.Range.Low.Low)).Except([0])];
        int[] earlier = SignsAt(wide.Knots.Select(knot => knot.Left).Where(side => side.Range.Low < start));
        int[] later = SignsAt(wide.Knots.Select(knot => knot.Right).Where(side => side.Range.Low > end));
        string[] kinds = [..
            from before in new[] { wide.SignBefore, narrow[0].SignBefore }.Concat(earlier)
            from after in new[] { wide.SignAfter, narrow[^1].SignAfter }.Concat(later)
            select Stretch.Kind(before, after)];

        // Round a loop, a band in between can end between any two narrow stretches.
        if (wide.IsWholeLoop)
            kinds = [.. kinds, .. narrow.Zip(narrow.Skip(1), (last, first) => Stretch.Kind(first.SignBefore, last.SignAfter))];

        // A closed curve that never leaves the band has no sides.
        if (!kinds.Contains(root.Kind) && !(wide.IsWholeLoop && root.Kind == "touching"))
            return [$"{root.X} is {kinds[0]}, not {root.Kind}"];

        // Over a seam, each half has its own multiplicity, and the higher counts.
        int least = narrow.SelectMany(stretch => stretch.Parts)
            .GroupBy(part => wide.Seam.Length > 0 && !wide.IsWholeLoop && part.Range.Low >= wide.Parts[0].Range.Low)
            .Max(half => Stretch.Order(narrow[0].Room, [.. half]));
        bool ordinary = least <= root.Multiplicity && root.Multiplicity <= wide.Multiplicity && !IsKinked;
        if (!ordinary && Kinks(root).Count == 0)
            return [$"{root.X} has a multiplicity from {least} to {wide.Multiplicity} or a kink's, not {root.Multiplicity}"];

        List<Part> places = Places(root);
        return places.Count == 0
            ? [$"{root.X} is not next to the exact root in {wide}"]
            : IntervalFaults(root).Concat(PointFaults?.Invoke(root, places) ?? []);
    }

    private IEnumerable<string> IntervalFaults(RootClaim root)
    {
        if (!(root.Low <= root.X && root.X <= root.High))
            yield return $"{root.X} is outside its interval";
        Fraction spacing = Math.BitIncrement(Math.Abs(root.X)) - Math.Abs(root.X);
        Fraction length = Fraction.Sum(wide.Parts.Select(part =>
            part.Range.High.Approximation(spacing) - part.Range.Low.Approximation(spacing)));
        if ((Fraction)root.High - root.Low > length * 3 + spacing * 12)
            yield return $"the interval of {root.X} is much wider than the stretch {wide}";
    }

    /// <summary>Where the exact parameter that a root's x stands for may lie.</summary>
    private List<Part> Places(RootClaim root)
    {
        if (root.Kind == "endpoint")
            return [.. Ends().Where(end => end.Range.Low.Is(root.X))];
        if (IsOnSeam(root))
            return [.. wide.Seam, .. Anywhere(root)];
        if (SingleZero(root.Multiplicity - 1) is not { } zeros)
            return Anywhere(root);

        bool toLastBit = root.Multiplicity == 1 || wide.Parts[0].Piece.Band(wide.Room, 0).IsZero;
        bool IsClose(Part zero) =>
            zero.RoundsTo(root.X) || (!toLastBit && zero.Range.Low.IsWithin(zero.Piece.Width * 1e-12, root.X));
        return [.. Kinks(root), .. zeros.Any(IsClose) ? zeros : []];
    }

    private List<Part> Anywhere(RootClaim root) => [..
        from part in wide.Parts
        where part.RoundsTo(root.X)
        select part with { Range = part.Range.Overlap(RealRange.Around(root.X)) }];

    /// <summary>The zero of a derivative, from each side if it is on a knot, if every band sees that one and no other.</summary>
    private List<Part>? SingleZero(int order)
    {
        List<Part> zeros = wide.Zeros(order);
        bool single = zeros.Count == 1
            || (zeros.Count == 2 && wide.Knots.Any(knot => knot.Left.Meets(zeros[0]) && knot.Right.Meets(zeros[1])));
        bool vanishes = wide.Parts.Any(part => part.Piece.Value.Derivative(order).IsZero);
        return single && !vanishes && narrow is [var only] && only.Holds(zeros[0]) && !IsShared ? zeros : null;
    }

    private IEnumerable<Part> Ends()
    {
        if (wide.SignBefore == 0)
            yield return wide.Parts[0].At(wide.Parts[0].Piece.Start);
        if (wide.SignAfter == 0)
            yield return wide.Parts[^1].At(wide.Parts[^1].Piece.End);
    }

    /// <summary>The sides of the knots at x whose orders may differ, the lower being the root's multiplicity.</summary>
    public List<Part> Kinks(RootClaim root) => [..
        from knot in wide.Knots
        where root.Kind == "endpoint" || IsOnSeam(root) || knot.Right.Piece.Start == root.X
        let left = Orders(knot.Left)
        let right = Orders(knot.Right)
        where left != right || left.Least != left.Most
        where Math.Min(left.Least, right.Least) <= root.Multiplicity && root.Multiplicity <= Math.Min(left.Most, right.Most)
        from side in new[] { knot.Left, knot.Right }
        select side];

    /// <summary>Whether, whatever the band, the two sides of a knot in it vanish to different orders.</summary>
    public bool IsKinked => narrow.SelectMany(stretch => stretch.Knots).Any(knot =>
        Orders(knot.Left).Most < Orders(knot.Right).Least || Orders(knot.Right).Most < Orders(knot.Left).Least);

    private (int Least, int Most) Orders(Part side) =>
        (Stretch.Order(wide.Room is null ? null : Room.Least, side), Stretch.Order(wide.Room, side));
}
