using RootService.Domain.Curves.Spans;

namespace RootService.Domain.Curves.Intersections.Cells;

/// <summary>The four edges of a box of parameters (s, t).</summary>
[Flags]
internal enum Edges
{
    None = 0,
    SStart = 1,
    SEnd = 2,
    TStart = 4,
    TEnd = 8,
    S = SStart | SEnd,
    T = TStart | TEnd,
    All = S | T,
}

/// <summary>A box of parameters that is still to be searched.</summary>
/// <param name="S">The section of the first piece.</param>
/// <param name="T">The section of the second.</param>
/// <param name="Open">The edges on which a sought pair may lie.</param>
/// <param name="FitDegree">The least degree for a strip here, learnt from the larger cell that held this one.</param>
internal readonly record struct Cell(SpanSection S, SpanSection T, Edges Open, int FitDegree = 0)
{
    /// <summary>The open edges that a box inside this cell touches.</summary>
    public Edges Touched(SpanSection s, SpanSection t) => Open & (
        (s.Start == S.Start ? Edges.SStart : 0) | (s.End == S.End ? Edges.SEnd : 0)
        | (t.Start == T.Start ? Edges.TStart : 0) | (t.End == T.End ? Edges.TEnd : 0));
}

/// <summary>The one connected set of pairs, none of them far, that holds all sought pairs of a cell.</summary>
/// <param name="First">The piece of the first curve.</param>
/// <param name="Second">The piece of the second.</param>
/// <param name="Root">The two pieces, or their parts between turns, in which the search began.</param>
/// <param name="Cell">The cell.</param>
/// <param name="S">Holds the first parameter of the sought pairs.</param>
/// <param name="T">Holds their second.</param>
/// <param name="Reached">The cell's edges that the set reaches. On the others lies no sought pair.</param>
/// <param name="MayBeNear">False if no pair of the cell is near.</param>
internal readonly record struct ContactRegion(
    BezierSpan First, BezierSpan Second, Cell Root, Cell Cell, SpanSection S, SpanSection T, Edges Reached, bool MayBeNear)
{
    /// <summary>True for the whole of an overlap of two pieces. Its sections then end exactly where the overlap does.</summary>
    public bool IsProvenOverlap { get; init; }

    /// <summary>The same with s and t swapped.</summary>
    public ContactRegion Mirrored =>
        new(Second, First, Mirror(Root), Mirror(Cell), T, S, Mirror(Reached), MayBeNear) { IsProvenOverlap = IsProvenOverlap };

    private static Cell Mirror(in Cell cell) => new(cell.T, cell.S, Mirror(cell.Open));

    private static Edges Mirror(Edges edges) => (Edges)(((int)(edges & Edges.S) << 2) | ((int)edges >> 2));
}

/// <summary>What a leaf of the search found in its cell; see <see cref="ContactRegion"/>.</summary>
internal readonly record struct LeafResult(SpanSection S, SpanSection T, Edges Reached, bool MayBeNear);
