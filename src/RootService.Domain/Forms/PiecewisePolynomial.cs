using RootService.Domain.Forms;
using RootService.Domain.Forms.Pieces;
using RootService.Domain.Forms.Reductions;

namespace RootService.Domain;

/// <summary>Pieces in local power form: piece j is a polynomial in x − breaks[j], highest power first.</summary>
/// <example><code>
/// var tent = new PiecewisePolynomial(breaks: [0, 1, 2], coefficients: [[2, -1], [-2, 1]]);
/// </code></example>
public sealed class PiecewisePolynomial : RealFunction, IReducible
{
    private readonly PowerPieces pieces;
    private readonly PieceFunction<PowerPieces> function;

    /// <summary>Checks and copies the pieces. Those of no width are skipped.</summary>
    /// <param name="breaks">One more than there are pieces, ascending or descending.</param>
    /// <param name="coefficients">A matrix, as a list of rows.</param>
    /// <param name="layout">
    /// Whether a piece is a row or a column. Null means rows, with a warning if the matrix is square.
    /// </param>
    /// <exception cref="InvalidInputException">The arguments describe no piecewise polynomial.</exception>
    public PiecewisePolynomial(ReadOnlySpan<double> breaks, IReadOnlyList<double[]> coefficients, PieceLayout? layout = null)
        : this(breaks, coefficients, layout, [])
    {
    }

    private PiecewisePolynomial(
        ReadOnlySpan<double> given, IReadOnlyList<double[]> matrix, PieceLayout? layout, List<string> warnings)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        PiecewiseValidation.CheckBreaks(given);
        int order = PiecewiseValidation.CheckMatrix(matrix, given.Length - 1, layout);
        pieces = PowerPieces.Of(given, matrix, order, layout == PieceLayout.Columns);
        function = new PieceFunction<PowerPieces>(pieces);
        if (layout is null && given.Length - 1 == order && order > 1)
        {
            warnings.Add(
                "The coefficients are square, and were read as a row a piece (MATLAB). For SciPy's PPoly set layout to columns.");
        }

        if (pieces.Grid.Breaks.Length < given.Length)
        {
            warnings.Add(
                $"Pieces of no width were skipped, {given.Length - pieces.Grid.Breaks.Length} in all, "
                + "as SciPy's PPoly.from_spline leaves them.");
        }

        if (pieces.FromRight)
        {
            warnings.Add(
                "The breaks descend, and were read as SciPy does: piece j is in powers of x − breaks[j], "
                + "which is its right end.");
        }

        (Degree, Warnings) = (order - 1, [.. warnings]);
    }

    /// <summary>The degree of each piece.</summary>
    public int Degree { get; }

    /// <inheritdoc/>
    public override Interval Domain => pieces.Grid.Domain;

    /// <summary>
    /// Reads a matrix of one row or one column that was flattened to a list, as MATLAB's <c>jsonencode</c> does.
    /// </summary>
    /// <param name="breaks">One more than there are pieces, ascending or descending.</param>
    /// <param name="coefficients">The coefficients of the only piece, or a constant for each piece.</param>
    /// <exception cref="InvalidInputException">The list is neither, so its layout cannot be told.</exception>
    public static PiecewisePolynomial FromFlattened(ReadOnlySpan<double> breaks, ReadOnlySpan<double> coefficients)
    {
        PiecewiseValidation.CheckBreaks(breaks);
        PiecewiseValidation.CheckFlattened(coefficients, breaks.Length - 1);
        (PieceLayout layout, string reading) = breaks.Length == 2
            ? (PieceLayout.Rows, "the only piece, highest power first")
            : (PieceLayout.Columns, "a constant for each piece");
        return new PiecewisePolynomial(
            breaks,
            [coefficients.ToArray()],
            layout,
            [$"The flat list of coefficients was read as MATLAB's jsonencode writes it: {reading}."]);
    }

    /// <inheritdoc/>
    public override double[] GetBreakpoints() => [.. pieces.Grid.Breaks];

    Reduction IReducible.Reduce(RootOptions options, CancellationToken cancellation) => function.Reduce(options, cancellation);

    private protected override double ValueAt(double x, int derivative) => pieces.ValueAt(x, derivative);
}
