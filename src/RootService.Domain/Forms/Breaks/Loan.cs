using RootService.Domain.Forms.Reductions;

namespace RootService.Domain.Forms.Breaks;

/// <summary>The band that a piece takes from a long one near it.</summary>
/// <param name="AtStart">The least δ of its first coefficient; of all, if the piece is lost in its band.</param>
/// <param name="AtEnd">The same for its last.</param>
internal sealed record Loan(double AtStart, double AtEnd)
{
    /// <summary>For a lost piece, the band of its coefficients' differences of each order, from 0. Else null.</summary>
    public double[]? Bands { get; init; }

    /// <summary>The largest δ that a lost piece has of its own.</summary>
    public double Own { get; init; }

    public double Largest => Math.Max(AtStart, AtEnd);

    /// <summary>From the least δ at the piece's own knot, and at its other end.</summary>
    public static Loan To(EndPiece piece, double near, double far) => piece.Side > 0 ? new(near, far) : new(far, near);

    /// <summary>Of two long pieces, the one that a short piece follows more closely knows it better.</summary>
    public Loan With(Loan other) => new(Math.Max(AtStart, other.AtStart), Math.Max(AtEnd, other.AtEnd))
    {
        Bands = Bands is null || other.Bands is null ? Bands ?? other.Bands : [.. Bands.Zip(other.Bands, Math.Min)],
        Own = Math.Max(Own, other.Own),
    };
}
