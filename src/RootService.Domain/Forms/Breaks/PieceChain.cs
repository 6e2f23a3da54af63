using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Breaks;

/// <summary>The question about pieces or samples, under the five rules of docs/internals/contract-forms.md.</summary>
internal abstract class PieceChain(int degree, BreakGrid grid, RootOptions options, CancellationToken cancellation)
    : GridChain(degree, grid, options, cancellation)
{
    public sealed override bool DropsPassingStretches => Options.Tolerance != 0;

    /// <summary>The Bézier coefficients of the part of a piece's band that Σ|a[i]|·|x − break|ⁱ makes.</summary>
    public abstract T[] TermsBand<T>(int piece)
        where T : struct, IScalar<T>;

    /// <summary>The part that S makes at a break, for a further derivative, with x in units of 2^unitExponent.</summary>
    public abstract T BreakBand<T>(int index, int order, int unitExponent)
        where T : struct, IScalar<T>;
}

/// <inheritdoc/>
internal sealed class PieceChain<TPieces>(
    PieceCells<TPieces> cells, BreakGrid grid, IndexCache indexes, RootOptions options, CancellationToken stop)
    : PieceChain(cells.Degree, grid, options, stop)
    where TPieces : struct, IPieces<TPieces>
{
    public override BandedSpline Values => field ??= HasBand
        ? new PieceChain<TPieces>(cells, Grid, indexes, Options with { Tolerance = 0 }, Cancellation)
        : this;

    private bool HasBand => Options.Tolerance != 0;

    public override List<CoefficientRange> Sift(CancellationToken cancellation) => Options.Derivative < IndexCache.Orders
        ? CellFilter.Sift(cells, ref indexes[Options.Derivative], Options.Level, Options.Tolerance, cancellation)
        : base.Sift(cancellation);

    public override void Approximate(
        CoefficientRange range, CoefficientRows rows, bool roughly, CancellationToken cancellation) =>
        CellLanes.Approximate(cells, Options.Level, Options.Tolerance, range, rows, roughly, cancellation);

    public override void RestateBand<T>(double start, int order, Span<T> band) =>
        Band<T>(PieceFrom(start), order).AsSpan(0, band.Length).CopyTo(band);

    public override T[] TermsBand<T>(int piece)
    {
        var row = new T[cells.RowLength];
        if (HasBand)
            cells.TermsBand(piece, 0, row.AsSpan());
        return row[..cells.CellLength];
    }

    public override T BreakBand<T>(int index, int order, int unitExponent) =>
        HasBand ? cells.BreakBand(cells.ScaleAt<T>(index, order), order, T.Scale(T.From(1), order * unitExponent)) : default;

    protected override void LoadPiece<T>(int piece, Span<Banded<T>> bezier)
    {
        T[] values = new T[cells.CellLength], band = Band<T>(piece, 0);
        cells.Values(piece, Options.Level, values.AsSpan());
        for (int i = 0; i < bezier.Length; i++)
            bezier[i] = new Banded<T>(values[i], band[i], T.From(Options.Tolerance ?? 0));
    }

    private T[] Band<T>(int piece, int order)
        where T : struct, IScalar<T>
    {
        var row = new T[cells.RowLength];
        if (HasBand)
            cells.Band(piece, order, cells.ScaleAt<T>(piece, order), cells.ScaleAt<T>(piece + 1, order), row.AsSpan());
        return row;
    }
}
