using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Breaks;

/// <summary>Another chain of Bézier pieces, with its coefficients but a different band.</summary>
internal abstract class RebandedChain(BandedSpline source) : BandedSpline
{
    public sealed override int Degree => source.Degree;

    public sealed override ReadOnlySpan<double> Knots => source.Knots;

    public sealed override int Count => source.Count;

    public sealed override bool IsChain => true;

    public sealed override BandedSpline Values => source.Values;

    public sealed override bool HasUnevenBand => source.HasUnevenBand;

    protected BandedSpline Source => source;

    public sealed override double Knot(int index) => source.Knot(index);

    public sealed override void CopyKnots(int first, Span<double> destination) => source.CopyKnots(first, destination);

    public sealed override int CountPieces(Interval range) => source.CountPieces(range);

    public override int ContinuityAt(double knot) => source.ContinuityAt(knot);

    public override double[]? BorrowedBands(double start) => source.BorrowedBands(start);
}
