using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Breaks;

/// <summary>
/// Polynomial pieces Σ a[i]·(x − break)ⁱ, however they are stored. In lanes, a formula for one piece also works out those
/// after it.
/// </summary>
internal interface IPieces<TSelf>
    where TSelf : struct, IPieces<TSelf>
{
    int Degree { get; }

    BreakGrid Grid { get; }

    /// <summary>True if each piece is written about its right end.</summary>
    bool FromRight { get; }

    /// <summary>The value of some pieces in a row, if they are all that constant.</summary>
    double? ConstantOver(int first, int count);

    /// <summary>The pieces times 2^<paramref name="exponent"/>; null if a number would overflow.</summary>
    TSelf? Magnified(int exponent);

    /// <summary>The terms a[i]·hⁱ of a piece of width h, each up to its sign.</summary>
    void Terms<T>(int piece, Span<T> terms)
        where T : struct, IArithmetic<T>;

    /// <summary>
    /// As <see cref="ICellFormula.Estimate"/>, for a derivative up to the degree. Returns a bound on that derivative's size
    /// Σ|a[i]|·hⁱ on each piece.
    /// </summary>
    double Estimate<T>(int first, int count, int derivative, CellRows rows)
        where T : struct, ILanes<T>;

    /// <summary>The Bézier coefficients of a derivative minus the level. The row has just their number.</summary>
    void Values<T>(int piece, int derivative, double level, Span<T> row, CancellationToken cancellation)
        where T : struct, IArithmetic<T>;
}
