namespace RootService.Oracles;

/// <summary>
/// Rules 1 to 3 of "The band of pieces and samples" in docs/internals/contract-forms.md, without the tolerance.
/// </summary>
internal sealed class PieceBand(LocalPiece[] pieces)
{
    public Grid Grid { get; } = new([.. pieces.Select(piece => piece.Start), pieces[^1].End]);

    /// <summary>The band of a derivative on a piece.</summary>
    public ExactPolynomial Within(int index, int order)
    {
        LocalPiece piece = pieces[index];
        (Fraction atStart, Fraction atEnd) = (AtBreak(index, order), AtBreak(index + 1, order));
        ExactPolynomial line = (ExactPolynomial.X - piece.Start) * ((atEnd - atStart) / piece.Width) + atStart;
        ExactPolynomial distance = (ExactPolynomial.X - piece.Origin) * (piece.Origin == piece.Start ? 1 : -1);
        return OfTerms(piece).Derivative(order).After(distance) + line;
    }

    /// <summary>The sum's part of f's own band past the first end (side −1) or the last, in the distance from there.</summary>
    public ExactPolynomial TermsBeyond(int side)
    {
        LocalPiece piece = side < 0 ? pieces[0] : pieces[^1];
        return OfTerms(piece).After(ExactPolynomial.X + ((Fraction)(side < 0 ? piece.Start : piece.End) - piece.Origin).Abs());
    }

    /// <summary>2^-46·S·(2d/H)^order.</summary>
    public Fraction AtBreak(int index, int order) => Enumerable.Repeat(2 * pieces[0].Degree / Grid.Widest(index), order)
        .Aggregate(S(index).TimesTwoTo(-46), (band, factor) => band * factor);

    /// <summary>How near the level f is, at most, wherever on this piece it is in its band.</summary>
    public Fraction Bound(int index) =>
        Grid.Reaching(index).Concat(Grid.Reaching(index + 1)).Max(piece => pieces[piece].Size)!.TimesTwoTo(-44);

    private static ExactPolynomial OfTerms(LocalPiece piece) => piece.Terms * ((Fraction)1).TimesTwoTo(-46);

    private Fraction S(int index)
    {
        Fraction[] sides =
            [.. Grid.Reaching(index).GroupBy(piece => piece < index, (_, side) => side.Max(piece => pieces[piece].Size)!)];
        return sides is [var left, var right] ? Fraction.Min(Fraction.Max(left, right), Fraction.Min(left, right).TimesTwoTo(20))
            : pieces.Length == 1 ? sides[0]
            : Fraction.Min(sides[0], S(index == 0 ? 1 : index - 1));
    }
}
