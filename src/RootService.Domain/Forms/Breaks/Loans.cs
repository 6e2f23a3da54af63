using RootService.Domain.Forms.Reductions;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Breaks;

/// <summary>The band that a piece takes from a long one near it.</summary>
/// <param name="AtStart">The least δ of its first coefficient.</param>
/// <param name="AtEnd">That of its last.</param>
/// <param name="Bands">For a piece that is lost in its band: that of its coefficients' differences of each order, from 0.</param>
internal sealed record Loan(double AtStart, double AtEnd, double[]? Bands)
{
    /// <summary>True if the piece and the one before it are both lost.</summary>
    public bool ContinuesRun { get; init; }

    /// <summary>From the least δ at the piece's own knot, and at its other end.</summary>
    public static Loan To(EndPiece piece, double near, double far, double[]? bands) =>
        piece.Side > 0 ? new(near, far, bands) : new(far, near, bands);

    /// <summary>Of two long pieces, the one that a short piece follows more closely knows it better.</summary>
    public Loan With(Loan other) => new(
        Math.Max(AtStart, other.AtStart),
        Math.Max(AtEnd, other.AtEnd),
        Bands is null || other.Bands is null ? Bands ?? other.Bands : [.. Bands.Zip(other.Bands, Math.Min)]);
}

/// <summary>Walks from each uneven break over the short pieces, and collects their loans.</summary>
internal sealed class Loans(BandedSpline chain, UnevenBreaks uneven, RootOptions options, CancellationToken cancellation)
{
    private readonly Dictionary<int, Loan> byPiece = [];
    private readonly int order = chain.Degree + 1;

    /// <summary>By the start of each piece.</summary>
    public Dictionary<double, Loan> Collect()
    {
        // A piece that has borrowed its band has none to lend, so the longest go first.
        foreach (EndPiece end in LongEnds().OrderByDescending(static end => end.Width).Where(end => !IsLost(KeyOf(end))))
            WalkFrom(end);
        foreach (int first in byPiece.Keys.Where(piece => IsLost(piece) && !IsLost(piece - 1)))
            Level([.. Enumerable.InfiniteSequence(first, 1).TakeWhile(IsLost)]);
        return byPiece.ToDictionary(
            loan => chain.Knot(loan.Key * order),
            loan => loan.Value with { ContinuesRun = IsLost(loan.Key) && IsLost(loan.Key - 1) });
    }

    private bool IsLost(int piece) => byPiece.GetValueOrDefault(piece)?.Bands is not null;

    private int KeyOf(EndPiece piece) => piece.IndexOf(0) / order;

    /// <summary>The long sides of the uneven breaks, as far as the sieve keeps a piece near them.</summary>
    private IEnumerable<EndPiece> LongEnds()
    {
        int next = 0;
        foreach (CoefficientRange range in chain.Sift(cancellation))
        {
            int found = Array.BinarySearch(uneven.Indexes, (range.First / order) - UnevenBreaks.MostInRun);
            next = Math.Max(next, found >= 0 ? found : ~found);
            for (; next < uneven.Indexes.Length && uneven.Indexes[next] <= (range.End / order) + UnevenBreaks.MostInRun; next++)
            {
                var left = new EndPiece(chain, uneven.Indexes[next] * order, -1);
                yield return left.Width > left.Opposite.Width ? left : left.Opposite;
            }
        }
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
                Add(end, Loan.To(end, piece.Side > 0 ? loan.AtStart : loan.AtEnd, 0, null));
        }
    }

    private void Add(EndPiece piece, Loan loan) =>
        byPiece[KeyOf(piece)] = byPiece.GetValueOrDefault(KeyOf(piece))?.With(loan) ?? loan;

    /// <summary>
    /// Gives a run of lost pieces one δ, or f could dip in and out of the band along it. That holds an end if a neighbour's does.
    /// </summary>
    private void Level(int[] run)
    {
        double band = run.Select(piece => byPiece[piece])
            .Max(loan => Scalars.Largest([loan.AtStart, loan.AtEnd, loan.Bands![0]]));
        foreach (EndPiece beside in (EndPiece[])[new(chain, run[0] * order, -1), new(chain, (run[^1] + 1) * order, 1)])
        {
            double limit = Math.Abs(beside.Opposite.Load<Ball>(1)[0].Value.High);
            if (beside.Exists && limit <= beside.Load<Ball>(1)[0].Rounding.High)
                band = Math.Max(band, Scalars.Saturate(2 * limit));
        }

        foreach (int piece in run)
            byPiece[piece].Bands![0] = band;
    }
}
