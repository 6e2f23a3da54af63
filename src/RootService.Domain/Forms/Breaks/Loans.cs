using RootService.Domain.Forms.Reductions;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Breaks;

/// <summary>Walks from each uneven break near the level over the short pieces, and collects their loans.</summary>
internal sealed class Loans(BandedSpline chain, UnevenBreaks uneven, RootOptions options, CancellationToken cancellation)
{
    private readonly Dictionary<int, Loan> byPiece = [];
    private readonly int order = chain.Degree + 1;

    /// <summary>By the number of the piece.</summary>
    public Dictionary<int, Loan> Collect(List<CoefficientRange> kept)
    {
        // A piece that has borrowed its band has none to lend, so the longest go first.
        foreach (EndPiece end in LongEnds(kept).OrderByDescending(static end => end.Width).Where(end => !IsLost(KeyOf(end))))
            WalkFrom(end);
        foreach (int first in byPiece.Keys.Where(piece => options.Derivative > 0 && IsLost(piece) && !IsLost(piece - 1)).ToList())
            Level([.. Enumerable.InfiniteSequence(first, 1).TakeWhile(IsLost)]);
        return byPiece;
    }

    private static double Size(Banded<Ball> coefficient) => Math.Abs(coefficient.Value.High);

    private bool IsLost(int piece) => byPiece.GetValueOrDefault(piece)?.Bands is not null;

    private int KeyOf(EndPiece piece) => piece.IndexOf(0) / order;

    /// <summary>The long sides of the uneven breaks, as far as the sieve and the filter keep a piece near them.</summary>
    private List<EndPiece> LongEnds(List<CoefficientRange> kept)
    {
        using var storage = new RentedRows(
            CoefficientRows.RowCount, CoefficientRows.Length((UnevenBreaks.MostInRun + 1) * order, chain.Degree));
        List<EndPiece> ends = [];
        int next = 0;
        foreach (CoefficientRange range in kept)
        {
            int found = Array.BinarySearch(uneven.Indexes, (range.First / order) - UnevenBreaks.MostInRun);
            next = Math.Max(next, found >= 0 ? found : ~found);
            for (; next < uneven.Indexes.Length && uneven.Indexes[next] <= (range.End / order) + UnevenBreaks.MostInRun; next++)
            {
                var left = new EndPiece(chain, uneven.Indexes[next] * order, -1);
                EndPiece end = left.Width > left.Opposite.Width ? left : left.Opposite;
                if (IsNearSearch(end) && MayLend(end, new CoefficientRows(storage)))
                    ends.Add(end);
            }
        }

        return ends;
    }

    /// <summary>False if the searched interval is too far from the break for any loan, or any that bears on one.</summary>
    private bool IsNearSearch(EndPiece end)
    {
        if (options.Interval is not { } search)
            return true;
        int pieces = 4 * UnevenBreaks.MostInRun * order;
        double before = end.Index > pieces ? chain.Knot(end.Index - pieces) : double.NegativeInfinity;
        double after = end.Index + pieces < chain.Count ? chain.Knot(end.Index + pieces) : double.PositiveInfinity;
        return Math.Min(before, end.Knot - end.Width) <= search.End && search.Start <= Math.Max(after, end.Knot + end.Width);
    }

    /// <summary>False if the long piece's end and the short pieces all lie well clear of the level, on one side.</summary>
    private bool MayLend(EndPiece end, CoefficientRows rows)
    {
        const double Clearance = 16;
        EndPiece beyond = end.Opposite;
        double reach = end.Width * uneven.Reach;
        for (int passed = 0; passed < UnevenBreaks.MostInRun && Math.Abs(beyond.Away(0) - end.Knot) <= reach; passed++)
        {
            if (!(beyond = beyond.Next).Exists)
                break;
        }

        if (options.Extrapolate && !beyond.Exists)
            return true;
        var range = new CoefficientRange(Math.Min(end.Next.Index, beyond.Index), Math.Max(end.Next.Index, beyond.Index));
        chain.Approximate(range, rows, roughly: true, cancellation);
        (int first, int count) = (end.Side < 0 ? order - 1 : 0, range.Length - order + 1);
        double margin = Clearance * Scalars.Largest(rows.Band[..range.Length]), side = rows.High[first] < 0 ? -1 : 1;
        for (int i = first; i < first + count; i++)
        {
            if (!((side * rows.High[i]) - rows.Radius[i] > margin))
                return true;
        }

        return false;
    }

    private void WalkFrom(EndPiece end)
    {
        var lender = new LongPiece(end, uneven.Reach, options, cancellation);
        for (EndPiece piece = end.Opposite; lender.Reaches(piece); piece = piece.Next)
        {
            cancellation.ThrowIfCancellationRequested();
            if (lender.Pass(piece) is not { } loan)
                continue;
            Add(piece, loan);
            if (piece.Index == end.Index)
                Add(end, Loan.To(end, piece.Side > 0 ? loan.AtStart : loan.AtEnd, 0));
        }

        if (!IsLost(KeyOf(end.Opposite)))
            CloseGap(end, end.Opposite);
    }

    /// <summary>A short piece's own band can overtake it just past the break. That stretch must start at the break.</summary>
    private void CloseGap(EndPiece end, EndPiece piece)
    {
        Banded<Ball>[] terms = piece.Taylor<Ball>(piece.Load<Ball>(order), Scalars.Exponent(piece.Width), cancellation);
        double limit = Size(terms[0]);
        if (limit > terms[0].Rounding.High && LongPiece.StretchBand(terms, reach: 1) > 0 && Hold(end, limit))
            Add(piece, Loan.To(piece, 4 * limit, 0));
    }

    /// <summary>Widens the band at a piece's end to hold it, if it is no larger than a doubt and tiny beside the piece.</summary>
    private bool Hold(EndPiece piece, double doubt)
    {
        Banded<Ball>[] coefficients = piece.Load<Ball>(order);
        double limit = Size(coefficients[0]);
        bool holds = limit <= doubt + coefficients[0].Rounding.High && limit <= coefficients.Max(Size) / LongPiece.Lost;
        if (holds)
            Add(piece, Loan.To(piece, 2 * limit, 0));
        return holds;
    }

    private void Add(EndPiece piece, Loan loan) =>
        byPiece[KeyOf(piece)] = byPiece.GetValueOrDefault(KeyOf(piece))?.With(loan) ?? loan;

    /// <summary>
    /// Gives a run of lost pieces of a derivative one δ, as far as their own allows, or it could dip in and out of the band along
    /// them. Where that holds one side of the run's end, it holds the other too.
    /// </summary>
    private void Level(int[] run)
    {
        EndPiece[] outer = [new(chain, run[0] * order, -1), new(chain, (run[^1] + 1) * order, 1)];
        outer = Array.FindAll(outer, static beside => beside.Exists);
        double band = run.Max(piece => byPiece[piece].Bands![0]);
        foreach (EndPiece beside in outer)
        {
            Banded<Ball> limit = beside.Load<Ball>(1)[0];
            band = Size(limit) <= limit.Rounding.High ? Math.Max(band, 2 * Size(limit)) : band;
        }

        foreach (int piece in run)
            byPiece[piece].Bands![0] = Math.Min(band, byPiece[piece].Own);
        foreach (EndPiece beside in outer)
            Hold(beside, byPiece[KeyOf(beside.Opposite)].Bands![0]);
    }
}
