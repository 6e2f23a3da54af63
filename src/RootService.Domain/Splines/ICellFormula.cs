using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;

namespace RootService.Domain.Splines;

/// <summary>
/// A spline's coefficients as one formula for each cell, which is a coefficient or a whole Bézier piece. It reads its input by
/// the cell's index and never branches on it, so that lanes can take neighbouring cells at once.
/// </summary>
internal interface ICellFormula
{
    int Degree { get; }

    int CellCount { get; }

    /// <summary>How many coefficients a cell has.</summary>
    int CellLength { get; }

    /// <summary>How long a row the formulas need. The cell's coefficients end up at its start.</summary>
    int RowLength { get; }

    /// <summary>
    /// The factor by which <see cref="CoefficientRows.Band"/> must exceed the rounding, so that the band of two coefficients'
    /// difference stays within twice the cell's largest.
    /// </summary>
    double Headroom { get; }

    /// <summary>The value of some Bézier pieces in a row, if they are plainly all that constant.</summary>
    double? ConstantOver(int first, int count);

    /// <summary>
    /// The filter: the coefficients of a block of cells in plain doubles, with no level taken off. Returns bounds on the
    /// rounding of them all. Unless there is only one lane, the count is a multiple of <see cref="Lanes.Stride"/>, and that many
    /// more cells follow.
    /// </summary>
    Interval Estimate<T>(int first, int count, CellRows rows)
        where T : struct, ILanes<T>;

    /// <summary>The cell's coefficients minus the level.</summary>
    void Values<T>(int cell, double level, Span<T> row)
        where T : struct, IArithmetic<T>;

    /// <summary>The part of their uncertainty that comes from the input's rounding.</summary>
    void Roundings<T>(int cell, Span<T> row)
        where T : struct, IBandArithmetic<T>;
}
