using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;

namespace RootService.Domain.Curves.Intersections.Pieces;

/// <summary>
/// The pieces of a curve, each converted when it is first needed. Threads that race convert the same, and either may win.
/// </summary>
internal sealed class PieceTable
{
    /// <summary>Bounds the memory that a long curve keeps. Pieces this far apart take each other's place.</summary>
    private const int MostKept = 1 << 15;

    /// <summary>Products of two weights and a small difference of coordinates must not underflow.</summary>
    private const double LeastWeight = 1e-90;

    private readonly BezierSpan?[] pieces;
    private readonly int exponent;
    private PieceTable? rescaled;

    /// <summary>The pieces' coordinates are the curve's, divided by 2^<paramref name="exponent"/>.</summary>
    public PieceTable(CurveCore curve, BoxTree tree, int exponent = 0)
    {
        Curve = curve;
        Tree = tree;
        pieces = new BezierSpan[Math.Min(Count, MostKept)];
        this.exponent = exponent;
    }

    public CurveCore Curve { get; }

    public BoxTree Tree { get; }

    public int Count => Tree.Count;

    public BezierSpan Get(int index, CancellationToken cancellation)
    {
        BezierSpan? kept = pieces[index & (MostKept - 1)];
        int span = Tree.Items[index];
        return kept?.Span == span ? kept : pieces[index & (MostKept - 1)] = Convert(span, cancellation);
    }

    /// <summary>A piece's place in this table.</summary>
    public int IndexOf(BezierSpan piece) => Tree.Items.BinarySearch(piece.Span);

    /// <summary>The control points of a piece as the curve has them, unscaled.</summary>
    public ReadOnlySpan<Vector3D> PointsOf(int index) => Curve.PointsOf(Tree.Items[index]);

    /// <summary>True if a piece shares its end with the next whatever the control points are.</summary>
    public bool IsContinuousAfter(int index) => Tree.Items[index + 1] - Tree.Items[index] <= Curve.Degree;

    /// <summary>The same curve with another exponent. The last one asked for is kept.</summary>
    public PieceTable Scaled(int wanted)
    {
        if (wanted == exponent)
            return this;
        PieceTable? kept = rescaled;
        return kept?.exponent == wanted ? kept : rescaled = new PieceTable(Curve, Tree, wanted);
    }

    private BezierSpan Convert(int span, CancellationToken cancellation)
    {
        if (Curve.IsRational)
        {
            double lightest = double.MaxValue;
            foreach (double weight in Curve.WeightsOf(span))
                lightest = double.MinNative(lightest, weight);
            if (Math.ScaleB(lightest, 1 - Curve.WeightExponent(span)) < LeastWeight)
                throw new InvalidInputException("weights", "Found weights on one span that are over 1e90 apart; expected less.");
        }

        return BezierSpan.Global(Curve, span, exponent, cancellation);
    }
}
