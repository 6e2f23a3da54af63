namespace RootService.Domain.Curves.Intersections.Pieces;

/// <summary>
/// The distances that decide what a contact is, for one pair of curves. From near to far they are spaced so that no decision
/// lies on a knife edge (docs/internals/proofs-intersections.md).
/// </summary>
/// <param name="Rho">2^-48 times the largest coordinate.</param>
/// <param name="Tolerance">The caller's distance, or zero.</param>
internal readonly record struct ContactBand(double Rho, double Tolerance)
{
    public static ContactBand For(double largest, double tolerance) => new(largest / (1L << 48), tolerance);

    /// <summary>Every pair of points at most this far apart lies in a contact.</summary>
    public double Near => (0.5 * Rho) + Tolerance;

    /// <summary>The pairs up to this distance are the <em>sought</em> ones. Two ends this close are joined.</summary>
    public double Search => Near + (Slack / 3);

    /// <summary>A region reaches an edge of its cell by a pair at most this far apart.</summary>
    public double Join => Near + (Slack * 2 / 3);

    /// <summary>No pair of a contact is further apart.</summary>
    public double Far => Near + Slack;

    /// <summary>Far less near.</summary>
    public double Slack => (1.5 * Rho) + (0.1 * Tolerance);

    /// <summary>How far an arc may stray from a flat or narrow one, and still count as such.</summary>
    public double Flatness => Slack / 16;

    /// <summary>The largest slope of a narrow arc against its axis.</summary>
    public double MaxSlope => Tolerance <= Rho ? 0.5 : 0.18;

    /// <summary>ρ + tolerance.</summary>
    public double Epsilon => Rho + Tolerance;

    /// <summary>A stretch of a curve that is no longer than this is no overlap, and has no direction.</summary>
    public double MinLength => 8 * Epsilon;

    /// <summary>Covers all rounding in double-double arithmetic, up to the highest degree.</summary>
    public double Rounding => Rho / (1L << 28);
}
