using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Reductions;

/// <summary>Bézier pieces from a formula whose cells are the pieces.</summary>
/// <param name="formula">The derivative that the options ask for.</param>
/// <param name="breaks">The ends of the pieces.</param>
/// <param name="indexes">Where the function keeps its indexes.</param>
/// <param name="options">The level, the tolerance and the derivative.</param>
/// <param name="continuity">The highest derivative of the formula that is continuous by the form's definition.</param>
/// <param name="stop">Stops the work.</param>
internal sealed class CellChain<TFormula>(
    TFormula formula, double[] breaks, IndexCache indexes, RootOptions options, int continuity, CancellationToken stop)
    : BezierChain(formula.Degree, breaks)
    where TFormula : struct, ICellFormula
{
    public override bool HasUnevenBand => true;

    public override int ContinuityAt(double knot) => Math.Max(continuity, SmoothnessAt(knot, stop));

    public override List<CoefficientRange> Sift(CancellationToken cancellation) => options.Derivative < IndexCache.Orders
        ? CellFilter.Sift(formula, ref indexes[options.Derivative], options.Level, options.Tolerance, cancellation)
        : base.Sift(cancellation);

    public override void Approximate(
        CoefficientRange range, CoefficientRows rows, bool roughly, CancellationToken cancellation) =>
        CellLanes.Approximate(formula, options.Level, options.Tolerance, range, rows, roughly, cancellation);

    protected override void LoadPiece<T>(int piece, Span<Banded<T>> bezier)
    {
        Span<T> both = new T[2 * formula.RowLength], values = both[..formula.RowLength], roundings = both[formula.RowLength..];
        formula.Values(piece, options.Level, values);
        if (options.Tolerance != 0)
            formula.Roundings(piece, roundings);
        for (int i = 0; i < bezier.Length; i++)
            bezier[i] = new Banded<T>(values[i], roundings[i], T.From(options.Tolerance ?? 0));
    }
}
