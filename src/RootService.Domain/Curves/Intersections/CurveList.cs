using System.Runtime.CompilerServices;
using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;

namespace RootService.Domain.Curves.Intersections;

/// <summary>
/// The curves of one search, with the pieces of those that were used last. Pairs come in the order of space, so a large drawing
/// converts most curves once and soon lets their pieces go.
/// </summary>
internal sealed class CurveList(CurveCore[] curves)
{
    /// <summary>The curves of a list up to this length keep their own pieces, for the next question.</summary>
    public const int MostKept = 128;

    private const int ShortCurve = 16;

    private readonly PieceTable?[] tables = new PieceTable[Math.Min(curves.Length, MostKept)];

    public int Count => curves.Length;

    public CurveCore this[int index] => curves[index];

    /// <summary>Uses the pieces that a curve already has.</summary>
    public void Keep(int index, PieceTable table) => tables[index % MostKept] = table;

    /// <summary>Reads a little of each curve, so that a large drawing's waits for memory overlap. The sum is of no use.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public double Fetch(ReadOnlySpan<(int First, int Second)> pairs)
    {
        double sum = 0;
        foreach ((int first, int second) in pairs)
            sum += Touch(curves[first]) + Touch(curves[second]);
        return sum;

        static double Touch(CurveCore curve) => curve.Knots[^1] + curve.Points[0].X + curve.Points[^1].Z + curve.Sizes.Z;
    }

    public PieceTable Pieces(int index, CancellationToken cancellation)
    {
        ref PieceTable? table = ref tables[index % MostKept];
        CurveCore curve = curves[index];
        if (table?.Curve == curve)
            return table;

        // A tree that stayed with each short curve would cost the garbage collector more than it saves.
        BoxTree tree = curve.Points.Length > ShortCurve ? curve.TrimmedTree(cancellation) : SpanTree.Trimmed(curve, cancellation);
        return table = new PieceTable(curve, tree);
    }
}
