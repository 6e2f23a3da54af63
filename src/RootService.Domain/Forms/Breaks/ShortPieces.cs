using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Breaks;

/// <summary>
/// Gives short pieces the band of the long piece beside them, as a B-spline's short span has its neighbours'. With its own, a
/// short piece would cut a multiple root's stretch in two, look flat, or lose its derivatives in δ/hᵏ.
/// </summary>
internal sealed class ShortPieces : RebandedChain
{
    private readonly Dictionary<double, Loan> loans;

    private ShortPieces(BandedSpline source, Dictionary<double, Loan> loans)
        : base(source) => this.loans = loans;

    /// <summary>The chain itself if no piece borrows anything.</summary>
    public static BandedSpline Of(BandedSpline chain, UnevenBreaks uneven, RootOptions options, CancellationToken cancellation) =>
        options.Tolerance != 0 && uneven.Indexes.Length > 0
        && new Loans(chain, uneven, options, cancellation).Collect() is { Count: > 0 } loans
            ? new ShortPieces(chain, loans)
            : chain;

    /// <summary>A piece with a loan gets no bounds on its band, which leaves it to the finer tiers.</summary>
    public override void Approximate(
        CoefficientRange range, CoefficientRows rows, bool roughly, CancellationToken cancellation)
    {
        Source.Approximate(range, rows, roughly, cancellation);
        for (int order = Degree + 1, index = 0; index < range.Length; index += order)
        {
            if (!loans.ContainsKey(Knot(range.First + index)))
                continue;
            rows.Band.Slice(index, order).Fill(double.PositiveInfinity);
            rows.LeastBand.Slice(index, order).Clear();
        }
    }

    public override void Load<T>(int first, Span<Banded<T>> destination)
    {
        Source.Load(first, destination);
        for (int i = 0; i < destination.Length; i++)
        {
            if (!loans.TryGetValue(Knot(first + i), out Loan? loan))
                continue;
            int place = (first + i) % (Degree + 1);
            T least = T.From(Math.Max(place == 0 ? loan.AtStart : 0, place == Degree ? loan.AtEnd : 0));
            destination[i] = destination[i] with
            {
                Rounding = loan.Bands is { } bands ? T.From(bands[0]) : T.Max(destination[i].Rounding, least),
            };
        }
    }

    /// <summary>Two lost pieces know too little of their derivatives to make a kink.</summary>
    public override int ContinuityAt(double knot) =>
        loans.GetValueOrDefault(knot) is { ContinuesRun: true } ? Degree : Source.ContinuityAt(knot);

    public override double[]? BorrowedBands(double start) => loans.GetValueOrDefault(start)?.Bands;
}
