using RootService.Domain.Numerics.Simd;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Breaks;

/// <summary>
/// Gives short pieces the band of the long piece beside them, as a B-spline's short span has its neighbours'. With its own, a
/// short piece would cut a multiple root's stretch in two, look flat, or lose its derivatives in δ/hᵏ.
/// </summary>
internal sealed class ShortPieces : RebandedChain
{
    private readonly Dictionary<int, Loan> loans;
    private readonly Dictionary<double, int> lostByStart;
    private readonly List<CoefficientRange> kept;

    /// <summary>Only a derivative's own δ has grown like 1/h, and gives way to the loan.</summary>
    private readonly bool isDerivative;

    private ShortPieces(BandedSpline source, Dictionary<int, Loan> loans, List<CoefficientRange> kept, bool isDerivative)
        : base(source)
    {
        (this.loans, this.kept, this.isDerivative) = (loans, kept, isDerivative);
        lostByStart = loans.Keys.Where(IsLost).ToDictionary(piece => Knot(piece * Order));
    }

    private int Order => Degree + 1;

    /// <summary>The chain itself if no piece borrows anything.</summary>
    public static BandedSpline Of(BandedSpline chain, UnevenBreaks uneven, RootOptions options, CancellationToken cancellation)
    {
        if (options.Tolerance == 0 || uneven.Indexes.Length == 0)
            return chain;
        List<CoefficientRange> kept = chain.Sift(cancellation);
        Dictionary<int, Loan> loans = new Loans(chain, uneven, options, cancellation).Collect(kept);
        return loans.Count == 0 ? chain : new ShortPieces(chain, loans, kept, options.Derivative > 0);
    }

    /// <summary>The sieve knows nothing of loans, so a gap between its ranges closes if one lies in or near it.</summary>
    public override List<CoefficientRange> Sift(CancellationToken cancellation)
    {
        const int Context = 3;
        int[] lent = [.. loans.Keys.Order()];
        List<CoefficientRange> ranges = [kept[0]];
        foreach (CoefficientRange range in kept.Skip(1))
        {
            int found = Array.BinarySearch(lent, (ranges[^1].End / Order) - Context), next = found >= 0 ? found : ~found;
            if (next < lent.Length && lent[next] < (range.First / Order) + Context)
                ranges[^1] = ranges[^1] with { End = range.End };
            else
                ranges.Add(range);
        }

        return ranges;
    }

    public override void Approximate(
        CoefficientRange range, CoefficientRows rows, bool roughly, CancellationToken cancellation)
    {
        Source.Approximate(range, rows, roughly, cancellation);
        for (int index = 0; index < range.Length; index += Order)
        {
            if (!loans.TryGetValue((range.First + index) / Order, out Loan? loan))
                continue;
            foreach (ref double band in rows.Band.Slice(index, Order))
                band = (band + loan.Largest + (loan.Bands?[0] ?? 0)) * RoughLanes.RoundUp;
            if (loan.Bands is not null)
                rows.LeastBand.Slice(index, Order).Clear();
        }
    }

    public override void Load<T>(int first, Span<Banded<T>> destination)
    {
        Source.Load(first, destination);
        for (int i = 0; i < destination.Length; i++)
        {
            (int piece, int place) = Math.DivRem(first + i, Order);
            if (!loans.TryGetValue(piece, out Loan? loan))
                continue;
            double least = loan.Bands is null
                ? Math.Max(place == 0 ? loan.AtStart : 0, place == Degree ? loan.AtEnd : 0)
                : loan.Largest;
            T rounding = isDerivative && loan.Bands is { } bands ? T.From(bands[0]) : destination[i].Rounding;
            destination[i] = destination[i] with { Rounding = T.Max(rounding, T.From(least)) };
        }
    }

    /// <summary>Two lost pieces know too little of their derivatives to make a kink.</summary>
    public override int ContinuityAt(double knot) =>
        lostByStart.TryGetValue(knot, out int piece) && IsLost(piece - 1) ? Degree : Source.ContinuityAt(knot);

    public override double[]? BorrowedBands(double start) =>
        lostByStart.TryGetValue(start, out int piece) ? loans[piece].Bands : null;

    private bool IsLost(int piece) => loans.GetValueOrDefault(piece)?.Bands is not null;
}
