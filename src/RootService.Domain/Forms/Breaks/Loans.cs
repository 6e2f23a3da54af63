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
/// <param name="chain">Bézier pieces.</param>
/// <param name="uneven">Its uneven breaks.</param>
/// <param name="isDerivative">True if a short piece's own δ has grown like 1/h, so that it may be narrowed.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class Loans(BandedSpline chain, UnevenBreaks uneven, bool isDerivative, CancellationToken cancellation)
{
    private readonly Dictionary<int, Loan> byPiece = [];
    private readonly int order = chain.Degree + 1;

    /// <summary>By the start of each piece.</summary>
    public Dictionary<double, Loan> Collect()
    {
        int next = 0;
        foreach (CoefficientRange range in chain.Sift(cancellation))
        {
            int found = uneven.Indexes.AsSpan().BinarySearch((range.First / order) - UnevenBreaks.MostInRun);
            next = Math.Max(next, found >= 0 ? found : ~found);
            for (; next < uneven.Indexes.Length && uneven.Indexes[next] <= (range.End / order) + UnevenBreaks.MostInRun; next++)
                WalkFrom(uneven.Indexes[next] * order);
        }

        foreach (int first in byPiece.Keys.Where(piece => IsLost(piece) && !IsLost(piece - 1)))
            Level([.. Enumerable.InfiniteSequence(first, 1).TakeWhile(IsLost)]);
        return byPiece.ToDictionary(loan => chain.Knot(loan.Key * order), loan => loan.Value);
    }

    private bool IsLost(int piece) => byPiece.GetValueOrDefault(piece)?.Bands is not null;

    private void WalkFrom(int index)
    {
        double knot = chain.Knot(index);
        int side = chain.Knot(index + order) - knot < knot - chain.Knot(index - 1) ? 1 : -1;
        EndPiece end = new(chain, index, -side), piece = new(chain, index, side);
        var lender = new LongPiece(end, uneven.Reach, cancellation) { MayNarrow = isDerivative };
        for (; piece.Index > 0 && piece.Index < chain.Count && lender.Reaches(piece); piece = piece.Next)
        {
            cancellation.ThrowIfCancellationRequested();
            if (lender.Pass(piece) is not { } loan)
                continue;
            Add(piece, loan);
            if (piece.Index == index)
                Add(end, Loan.To(end, side > 0 ? loan.AtStart : loan.AtEnd, 0, null));
        }
    }

    private void Add(EndPiece piece, Loan loan)
    {
        int key = piece.IndexOf(0) / order;
        byPiece[key] = byPiece.GetValueOrDefault(key)?.With(loan) ?? loan;
    }

    /// <summary>
    /// Gives a run of lost pieces one δ, or f could dip in and out of the band along it. That holds an end if a neighbour's does.
    /// </summary>
    private void Level(int[] run)
    {
        double band = run.Select(piece => byPiece[piece]).Max(loan => Scalars.Largest([loan.AtStart, loan.AtEnd, loan.Bands![0]]));
        foreach ((int index, int outward) in (ReadOnlySpan<(int, int)>)[(run[0] * order, -1), ((run[^1] + 1) * order, 1)])
        {
            if (index == 0 || index == chain.Count)
                continue;
            double limit = Math.Abs(new EndPiece(chain, index, -outward).Load<Ball>(1)[0].Value.High);
            if (limit <= new EndPiece(chain, index, outward).Load<Ball>(1)[0].Rounding.High)
                band = Math.Max(band, Scalars.Saturate(2 * limit));
        }

        foreach (int piece in run)
            byPiece[piece].Bands![0] = band;
    }
}
