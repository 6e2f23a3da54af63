using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Intersections.Cells;

/// <summary>
/// The general way, for any two pieces. It divides their parameters into cells until each holds no sought pair or one
/// region. Where two cells share an open edge, one's edge holds the other's.
/// </summary>
internal sealed class CellSearch
{
    private readonly Buffer<Cell> pending = new();
    private readonly ArcPair arcs = new();
    private readonly StripLeaf strip = new();
    private ContactBand band;

    /// <summary>Adds the regions of a cell to a list.</summary>
    /// <param name="first">The piece that s runs along.</param>
    /// <param name="second">The piece that t runs along.</param>
    /// <param name="root">The cell.</param>
    /// <param name="self">True for one piece against itself, where only s ≤ t is searched.</param>
    /// <param name="forPair">The band.</param>
    /// <param name="regions">The list.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void Search(
        BezierSpan first,
        BezierSpan second,
        Cell root,
        bool self,
        in ContactBand forPair,
        List<ContactRegion> regions,
        CancellationToken cancellation)
    {
        band = forPair;
        arcs.Reset(first, second, band);
        pending.Count = 0;
        pending.Append() = root;
        while (pending.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            Cell cell = pending[--pending.Count];
            arcs.Load(cell.S, cell.T);
            if (self && cell.S == cell.T)
                ExamineDiagonal(cell);
            else if (Examine(cell) is { } found)
                regions.Add(new ContactRegion(first, second, root, cell, found.S, found.T, found.Reached, found.MayBeNear));
        }

        arcs.Release();
    }

    /// <summary>A narrow arc meets itself only in the contact that holds s = t.</summary>
    private void ExamineDiagonal(in Cell cell)
    {
        LocalArc arc = arcs.A;
        if (arcs.AreAllNear() || arc.Flatness() <= band.Flatness || arc.ConeDeviation(arc.Own, band.MaxSlope) <= band.Flatness)
            return;
        CheckDivisible(cell.S);
        pending.Append() = cell with { S = cell.S.Left, T = cell.S.Left };
        pending.Append() = cell with { S = cell.S.Right, T = cell.S.Right };
        pending.Append() = cell with { S = cell.S.Left, T = cell.S.Right };
    }

    /// <summary>Returns the cell's region, or leaves smaller cells to be searched.</summary>
    private LeafResult? Examine(Cell cell)
    {
        if (!arcs.Clip(out SpanSection s, out SpanSection t))
            return null;
        if (arcs.AreAllNear())
            return new LeafResult(cell.S, cell.T, cell.Open, MayBeNear: true);
        double firstFlatness = arcs.A.Flatness(), secondFlatness = arcs.B.Flatness();
        bool firstFlat = firstFlatness <= band.Flatness, secondFlat = secondFlatness <= band.Flatness;
        if (firstFlat && secondFlat)
            return FlatLeaf.Settle(arcs, cell, (s, t), firstFlatness + secondFlatness, band);

        bool splitFirst = secondFlat || (!firstFlat && arcs.A.Size > arcs.B.Size);
        if (!Shrinks(cell, s, t))
        {
            var finding = new LeafResult(s, t, Edges.None, MayBeNear: true);
            StripOutcome outcome = strip.Settle(arcs, cell, band, ref finding);
            if (outcome is StripOutcome.Apart or StripOutcome.Settled)
                return outcome == StripOutcome.Settled ? finding : null;
            (s, t, cell) = (finding.S, finding.T, cell with { FitDegree = strip.NextDegree });
            if (outcome == StripOutcome.Narrowed && Shrinks(cell, s, t) && !ClipOnce(ref s, ref t))
                return null;
        }

        if (Shrinks(cell, s, t))
            Cover(cell, s, t);
        else
            Split(cell, splitFirst, s, t);
        return null;
    }

    private static bool Shrinks(in Cell cell, SpanSection s, SpanSection t) =>
        s.Length < cell.S.Length / 4 || t.Length < cell.T.Length / 4;

    private static void CheckDivisible(SpanSection section)
    {
        if (section.Length < 2)
        {
            throw new InvalidInputException(
                "weights", "Found a bend near a contact that takes under 2^-62 of its span; expected more even weights.");
        }
    }

    private bool ClipOnce(ref SpanSection s, ref SpanSection t)
    {
        arcs.Load(s, t);
        return arcs.Clip(out s, out t);
    }

    private void Split(in Cell cell, bool first, SpanSection s, SpanSection t)
    {
        SpanSection whole = first ? cell.S : cell.T, kept = first ? s : t;
        CheckDivisible(whole);
        if (kept.End >= whole.Middle)
        {
            pending.Append() = first
                ? cell with { S = whole.Right, Open = cell.Open | Edges.SStart }
                : cell with { T = whole.Right, Open = cell.Open | Edges.TStart };
        }

        if (kept.Start <= whole.Middle)
        {
            pending.Append() = first
                ? cell with { S = whole.Left, Open = cell.Open | Edges.SEnd }
                : cell with { T = whole.Left, Open = cell.Open | Edges.TEnd };
        }
    }

    /// <summary>
    /// Goes on with the box that is left of a cell. Along an open edge that the box touches it is covered by halves of halves,
    /// as the neighbour's cells are.
    /// </summary>
    private void Cover(in Cell cell, SpanSection s, SpanSection t)
    {
        Edges touched = cell.Touched(s, t);
        Span<SpanSection> ofFirst = stackalloc SpanSection[2], ofSecond = stackalloc SpanSection[2];
        int columns = Cover(cell.S, s, (touched & Edges.T) != 0, ofFirst);
        int rows = Cover(cell.T, t, (touched & Edges.S) != 0, ofSecond);
        for (int column = 0; column < columns; column++)
        {
            for (int row = 0; row < rows; row++)
            {
                Edges open = (column > 0 ? Edges.SStart : touched & Edges.SStart)
                    | (column < columns - 1 ? Edges.SEnd : touched & Edges.SEnd)
                    | (row > 0 ? Edges.TStart : touched & Edges.TStart)
                    | (row < rows - 1 ? Edges.TEnd : touched & Edges.TEnd);
                pending.Append() = cell with { S = ofFirst[column], T = ofSecond[row], Open = open };
            }
        }
    }

    private static int Cover(SpanSection whole, SpanSection part, bool byHalves, Span<SpanSection> covers)
    {
        SpanSection cover = covers[0] = byHalves ? whole.HalvedTo(part) : part;
        if (cover.Length / 4 <= part.Length)
            return 1;
        covers[0] = cover.Left.HalvedTo(part with { End = cover.Middle });
        covers[1] = cover.Right.HalvedTo(part with { Start = cover.Middle });
        return 2;
    }
}
