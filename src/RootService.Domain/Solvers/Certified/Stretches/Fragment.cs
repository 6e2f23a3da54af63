using RootService.Domain.Numerics.Exact;

namespace RootService.Domain.Solvers.Certified.Stretches;

/// <summary>The part of a stretch that lies in one piece.</summary>
internal struct Fragment
{
    /// <summary>The piece.</summary>
    public Place Place;

    /// <summary>The tier that settled the piece.</summary>
    public Tier Tier;

    /// <summary>The side of the band just before it; 0 if it holds the piece's start.</summary>
    public int SignBefore;

    /// <summary>The side of the band just after it; 0 if it holds the piece's end.</summary>
    public int SignAfter;

    /// <summary>The lowest derivative that stays out of its band all along the fragment, or else the degree.</summary>
    public int Multiplicity;

    /// <summary>
    /// Where rule 4 of pieces and samples holds: how f goes from just before the fragment to just after it, within the piece.
    /// If it holds an end of the piece, turns may be left out unless they were asked for.
    /// </summary>
    public Course Course;

    /// <summary>The lowest derivative that is out of its band at the piece's start, if the fragment holds that.</summary>
    public int OrderAtStart;

    /// <summary>The same for the piece's end.</summary>
    public int OrderAtEnd;

    /// <summary>The zero of derivative Multiplicity − 1, or else some point of the fragment.</summary>
    public Location Point;

    /// <summary>From tier 4: the point of the fragment that <see cref="Point"/> rounds, unless it is that double.</summary>
    public AlgebraicNumber? Exact;

    /// <summary>True if some derivative below the multiplicity is out of its band at the point.</summary>
    public bool IsUnresolved;

    /// <summary>The exact zeros that stand for an unresolved stretch, each as a fragment without a band; else null.</summary>
    public Fragment[]? Zeros;

    /// <summary>With <see cref="Zeros"/>: the exact signs at the piece's start and end, if the fragment holds them.</summary>
    public (sbyte AtStart, sbyte AtEnd) ExactSigns;

    /// <summary>Holds the point and every exact zero of the fragment.</summary>
    public Interval Enclosure;

    public double Residual;
    public double ResidualAtStart;
    public double ResidualAtEnd;

    /// <summary>The part of the piece that was examined, in the piece's parameter.</summary>
    public Interval Window;
}

/// <summary>A double, and the interval of doubles around the point that it stands for.</summary>
internal readonly record struct Location(double X, Interval Bounds, ZeroStatus Status);

internal enum ZeroStatus
{
    /// <summary>There is no single zero, so the point is just a point of the fragment.</summary>
    None,

    /// <summary>The point is the zero, or a double next to it.</summary>
    Found,

    /// <summary>The point is an end of the piece. If there is a zero at all, no double lies between the two.</summary>
    PossiblyAtEnd,
}
