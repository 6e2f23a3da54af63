using RootService.Domain.Forms.Breaks;
using RootService.Domain.Forms.Reductions;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms;

/// <summary>Reduces questions about pieces or samples, and keeps what serves them all, on any thread.</summary>
/// <param name="pieces">The function.</param>
/// <param name="isMagnified">True if it stands for one that is 2^<see cref="Lift"/> times smaller.</param>
internal sealed class PieceFunction<TPieces>(TPieces pieces, bool isMagnified = false) : IReducible
    where TPieces : struct, IPieces<TPieces>
{
    /// <summary>Lifts the least double, and its band, well clear of underflow.</summary>
    private const int Lift = 256;

    private readonly IndexCache indexes = new();
    private BreakSizes? sizes;
    private PieceFunction<TPieces>? magnified;
    private UnevenPlaces? uneven;

    public Reduction Reduce(RootOptions options, CancellationToken cancellation)
    {
        BreakGrid grid = pieces.Grid;
        if (options.Derivative > pieces.Degree)
            return Reducer.OfPieces(Reducer.Zero(grid.Domain, options), pieces.Degree, options, cancellation);
        if (sizes is null && magnified is null)
        {
            if (BreakSizes.TryMeasure(pieces, cancellation) is { } ordinary)
                sizes = ordinary;
            else if (!isMagnified && pieces.Magnified(Lift) is { } larger)
                magnified = new PieceFunction<TPieces>(larger, isMagnified: true);
        }

        if (magnified is not null && Magnification.Of(options, Lift) is { } lifted)
            return Magnification.Undo(magnified.Reduce(lifted, cancellation), Lift);
        sizes ??= BreakSizes.Measure(pieces, cancellation);
        var cells = new PieceCells<TPieces>(pieces, sizes, options.Derivative, cancellation);
        var chain = new PieceChain<TPieces>(cells, grid, indexes, options, cancellation);
        uneven ??= new UnevenPlaces(grid);
        return Reducer.OfPieces(chain, pieces.Degree, options, cancellation) with { WarningsAbout = uneven.Warnings };
    }
}
