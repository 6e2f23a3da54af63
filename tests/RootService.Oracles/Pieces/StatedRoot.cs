namespace RootService.Oracles;

/// <summary>
/// The fields of the root that one stretch gives, by "The fields of a root" in docs/internals/contract-roots.md.
/// </summary>
/// <param name="runsOn">Whether a derivative counts as having no step from one piece to the next.</param>
internal sealed class StatedRoot(Stretch stretch, Func<OraclePiece, OraclePiece, int, bool> runsOn)
{
    /// <summary>The first of the knots with the lowest order, among those whose sides vanish to different orders.</summary>
    public double? Knot => Kinks.Length > 0 ? Kinks[0].X : null;

    /// <summary>The end of the searched interval that the stretch reaches.</summary>
    public double? End => stretch.SignBefore == 0 ? stretch.Parts[0].Piece.Start
        : stretch.SignAfter == 0 ? stretch.Parts[^1].Piece.End
        : null;

    /// <summary>Whether some derivative below the multiplicity is out of its band at a place that x may stand for.</summary>
    public bool MayBeUnresolved => CanBeUnresolved && Places.Any(place => Enumerable.Range(1, Multiplicity - 1)
        .Any(order => !place.Piece.InBand(stretch.Room, order, place.Range).Any(range => range.Holds(place.Range))));

    private bool CanBeUnresolved => stretch.Room is not null && stretch.IsInOnePiece;

    private (double X, int Order)[] Kinks => field ??= [..
        from knot in stretch.Knots
        let orders = new[] { Stretch.Order(stretch.Room, knot.Left), Stretch.Order(stretch.Room, knot.Right) }
        where orders[0] != orders[1] && !runsOn(knot.Left.Piece, knot.Right.Piece, orders.Min())
        orderby orders.Min()
        select (knot.Left.Piece.End, orders.Min())];

    private int Multiplicity => Kinks.Length > 0 ? Kinks[0].Order : stretch.Multiplicity;

    /// <summary>The only zero of derivative m − 1 in the stretch, from each side if it is on a knot; else none.</summary>
    private List<Part> SingleZero => field ??= stretch.Zeros(Multiplicity - 1) is [var first, ..] zeros
        && zeros.All(zero => zero.Range.Low.Is(first.Range.Low))
        && !stretch.Parts.Any(part => part.Piece.Value.Derivative(Multiplicity - 1).IsZero) ? zeros : [];

    /// <summary>Where the exact place that x stands for lies.</summary>
    private List<Part> Places => End is { } end ? [stretch.Parts[stretch.SignBefore == 0 ? 0 : ^1].At(end)]
        : Knot is { } knot ? [.. stretch.Parts.Where(part => part.Range.Holds(knot)).Select(part => part.At(knot))]
        : SingleZero.Count > 0 ? SingleZero
        : stretch.Parts;

    public bool CanBeAt(double x) => stretch.Parts.Any(part => part.RoundsTo(x));

    public bool IsListedAs(double[] range) =>
        stretch.Parts.All(part => new RealRange(range[0], range[1]).Holds(part.Range)) && IsNarrow(range[0], range[1]);

    /// <param name="isListed">True if the answer lists the stretch as unresolved.</param>
    public IEnumerable<string> Faults(RootClaim root, bool isListed)
    {
        string kind = Stretch.Kind(stretch.SignBefore, stretch.SignAfter);
        if (root.Kind != kind)
            yield return $"{root.X} is {kind}, not {root.Kind}";
        if (root.Multiplicity != Multiplicity)
            yield return $"{root.X} has multiplicity {Multiplicity}, not {root.Multiplicity}";
        if (!Places.Any(place => IsNear(place, root.X)))
            yield return $"{root.X} is not next to the exact root in {stretch}";
        else if (!isListed && CanBeUnresolved && !Places.Any(place => AllVanish(place, root.X)))
            yield return $"{root.X} is unresolved, but not listed";
        var interval = new RealRange(root.Low, root.High);
        if (!interval.Holds(root.X) || !stretch.Zeros(0).All(zero => interval.Holds(zero.Range)))
            yield return $"the interval of {root.X} misses it, or an exact zero";
        if (!IsNarrow(root.Low, root.High))
            yield return $"the interval of {root.X} is much wider than the stretch {stretch}";
    }

    private bool IsNear(Part place, double x) => place.RoundsTo(x)
        || (End is null && Knot is null && SingleZero.Count > 0 && Multiplicity > 1 && stretch.Room is not null
            && place.Range.Low.IsWithin(place.Piece.Width * 1e-12, x));

    private bool AllVanish(Part place, double x)
    {
        List<RealRange> left = Places != stretch.Parts ? [place.Range]
            : place.RoundsTo(x) ? [place.Range.Overlap(RealRange.Around(x))]
            : [];
        for (int order = 1; order < Multiplicity; order++)
            left = [.. left.SelectMany(range => place.Piece.InBand(stretch.Room, order, range))];
        return left.Count > 0;
    }

    /// <summary>At most half as wide again as the stretch, once the rounding outwards and x's own are taken off.</summary>
    private bool IsNarrow(double low, double high)
    {
        Fraction width = (Fraction)Math.BitDecrement(Math.BitDecrement(high)) - Math.BitIncrement(Math.BitIncrement(low));
        if (width.Sign <= 0)
            return true;
        Fraction error = width.TimesTwoTo(-60);
        (RealNumber start, RealNumber end) = (stretch.Parts[0].Range.Low, stretch.Parts[^1].Range.High);
        return width <= (end.Approximation(error) - start.Approximation(error)) * 1.5;
    }
}
