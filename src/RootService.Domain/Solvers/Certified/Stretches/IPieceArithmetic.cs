namespace RootService.Domain.Solvers.Certified.Stretches;

/// <summary>
/// The questions that <see cref="StretchFinder{TPoint}"/> asks about a piece. Exact arithmetic answers them all. Ball
/// arithmetic answers rightly or sets <see cref="Undecided"/>, after which its answers mean nothing.
/// </summary>
/// <typeparam name="TPoint">A point of the piece, such as a zero of a polynomial.</typeparam>
internal interface IPieceArithmetic<TPoint>
{
    int Degree { get; }

    Place Place { get; }

    bool Undecided { get; }

    TPoint Start { get; }

    TPoint End { get; }

    /// <summary>True under a positive tolerance.</summary>
    bool HasAllowance { get; }

    /// <inheritdoc cref="Splines.BandedSpline.DropsPassingStretches"/>
    bool DropsPassingStretches { get; }

    /// <summary>The point of the piece that a double names.</summary>
    TPoint At(double x);

    /// <summary>False if the band of this derivative is zero all over the piece.</summary>
    bool HasBand(int order);

    /// <summary>Charts the signs of the derivative plus <paramref name="side"/> (−1, 0 or 1) times its band.</summary>
    void Chart(int order, int side, SignChart<TPoint> chart);

    int Compare(TPoint left, TPoint right);

    /// <summary>The derivative's only zero on the closed stretch, or null if it has none or several.</summary>
    /// <param name="order">Which derivative.</param>
    /// <param name="from">The stretch's start.</param>
    /// <param name="to">The stretch's end.</param>
    /// <param name="direction">The sign of the next derivative all along the stretch; 0 if that is not known.</param>
    /// <param name="point">The zero itself, if there is one.</param>
    Location? Zero(int order, TPoint from, TPoint to, int direction, out TPoint point);

    /// <summary>Doubles that hold the stretch, and little more.</summary>
    Interval Enclose(TPoint from, TPoint to);

    /// <summary>f(x) − level, approximately.</summary>
    double Residual(double x);
}

/// <summary>The signs of a polynomial along a piece. All three are 0 for the zero polynomial.</summary>
internal sealed class SignChart<TPoint>
{
    public int AtStart { get; private set; }

    public int AfterStart { get; private set; }

    public int AtEnd { get; private set; }

    /// <summary>The zeros strictly inside, ascending, each with the sign that follows it.</summary>
    public List<(TPoint Point, int SignAfter)> Zeros { get; } = [];

    public void Reset(int atStart, int afterStart, int atEnd)
    {
        (AtStart, AfterStart, AtEnd) = (atStart, afterStart, atEnd);
        Zeros.Clear();
    }
}
