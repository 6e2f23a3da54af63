namespace RootService.Domain.Solvers.Certified.Doubles;

/// <summary>A piece on its way through tier 2.</summary>
internal struct Piece
{
    public Place Place;

    /// <summary>An upper bound on its Bézier coefficients; NaN if it is too large or small for the error bounds.</summary>
    public double Size;

    /// <summary>An upper bound on the band.</summary>
    public double Band;

    /// <summary>An upper bound on the errors of its double-double Bézier coefficients.</summary>
    public double Error;

    /// <summary>The sign at the start, which is proven unless an undecided leaf starts there.</summary>
    public int StartSign;

    /// <summary>One past its last leaf. Its first is the end of the piece before.</summary>
    public int EndOfLeaves;

    /// <summary>True if one of its leaves is not a proven root.</summary>
    public bool InDoubt;

    /// <summary>True if its span is already proven to be flat.</summary>
    public bool IsFlat;

    /// <summary>True if its source rules that out.</summary>
    public bool IsNeverFlat;
}
