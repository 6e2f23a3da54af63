using RootService.Domain.Forms.Reductions;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Breaks;

/// <summary>
/// Bézier pieces between the caller's own breaks. A narrow one makes no zero interval, and a step within the band counts as none.
/// </summary>
internal abstract class GridChain(int degree, BreakGrid grid, RootOptions options, CancellationToken cancellation)
    : BezierChain(degree, grid.Breaks)
{
    public BreakGrid Grid => grid;

    public sealed override bool JudgesFlatByWidth => options.Tolerance != 0;

    protected RootOptions Options => options;

    protected CancellationToken Cancellation => cancellation;

    public sealed override bool IsWide(double start) => grid.IsWide(PieceFrom(start));

    public sealed override bool RunsOn(double knot, int order) => Precision.Sign(new RoomAt(this, PieceFrom(knot), order)) >= 0;

    /// <summary>The wider of a derivative's two bands at a break, minus its step there, times a positive factor.</summary>
    private T Room<T>(int index, int order)
        where T : struct, IScalar<T>
    {
        (T[] before, T[] bandBefore) = Differences<T>(index - 1, order);
        (T[] after, T[] bandAfter) = Differences<T>(index, order);
        double[] breaks = grid.Breaks;
        T ratio = T.Ratio(breaks[index + 1], breaks[index], breaks[index], breaks[index - 1]);
        (T left, T leftBand) = (before[^1], bandBefore[^1]);
        for (int round = 0; round < order; round++)
            (left, leftBand) = (left * ratio, leftBand * ratio);
        return T.Max(leftBand, bandAfter[0]) - T.Abs(after[0] - left);
    }

    /// <summary>The differences of some order of a piece's coefficients, and the rounding part of their band.</summary>
    private (T[] Values, T[] Band) Differences<T>(int piece, int order)
        where T : struct, IScalar<T>
    {
        var bezier = new Banded<T>[Degree + 1];
        LoadPiece<T>(piece, bezier);
        T[] values = Array.ConvertAll(bezier, static each => each.Value);
        T[] band = Array.ConvertAll(bezier, static each => each.Rounding);
        for (int round = 0; round < order; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            values = [.. values.Zip(values.Skip(1), static (here, next) => next - here)];
            band = [.. band.Zip(band.Skip(1), static (here, next) => next + here)];
        }

        if (order > 0)
            RestateBand(grid.Breaks[piece], order, band.AsSpan());
        return (values, band);
    }

    private readonly struct RoomAt(GridChain chain, int index, int order) : IExpression
    {
        public T Value<T>()
            where T : struct, IScalar<T> => chain.Room<T>(index, order);
    }
}
