namespace RootService.Oracles;

/// <summary>A range within one piece.</summary>
internal sealed record Part(OraclePiece Piece, RealRange Range)
{
    public bool ReachesStart => Range.Low.Is(Piece.Start);

    public bool ReachesEnd => Range.High.Is(Piece.End);

    public bool Meets(Part other) => Piece == other.Piece && Range.Meets(other.Range);

    public bool RoundsTo(double x) => Range.High > Math.BitDecrement(x) && Range.Low < Math.BitIncrement(x);

    public IEnumerable<Part> ZerosOf(ExactPolynomial p) => p.Zeros(Range).Select(At);

    /// <summary>The signs of the slope, from just before the range to just after it, as far as the piece goes.</summary>
    public IEnumerable<int> Slopes()
    {
        RealNumber[] stops = [Piece.Start, .. Piece.Zeros(1, Piece.Whole), Piece.End];
        return
            from leg in stops.Zip(stops.Skip(1))
            where leg.First < leg.Second && Range.Meets(new RealRange(leg.First, leg.Second))
            select Piece.Value.Slope.SignAt(RealNumber.Between(leg.First, leg.Second));
    }

    public Part At(RealNumber x) => new(Piece, new(x, x));
}

/// <summary>A maximal interval on which a function is within one choice of its band. It may run over a seam.</summary>
/// <param name="SignBefore">The function's sign just before it, or 0 at an end of the searched interval.</param>
internal sealed record Stretch(Room? Room, List<Part> Parts, int SignBefore, int SignAfter)
{
    private int? multiplicity;

    public int Multiplicity => multiplicity ??= Order(Room, Parts);

    public bool IsInOnePiece => !Knots.Any();

    /// <summary>Whether it is all of a closed curve.</summary>
    public bool IsWholeLoop { get; init; }

    /// <summary>The two sides of each knot that the stretch runs over.</summary>
    public IEnumerable<(Part Left, Part Right)> Knots =>
        from pair in Parts.Zip(Parts.Skip(1).Concat(IsWholeLoop ? Parts.Take(1) : []))
        where !pair.Second.Piece.Continues
        select (pair.First.At(pair.First.Piece.End), pair.Second.At(pair.Second.Piece.Start));

    /// <summary>Both sides of the seam, if the stretch runs over one.</summary>
    public Part[] Seam =>
        [.. Knots.Where(at => at.Left.Piece.End != at.Right.Piece.Start).SelectMany(at => new[] { at.Left, at.Right })];

    public static List<Stretch> All(OraclePiece[] pieces, Room? room, bool closed)
    {
        List<List<Part>> runs = [];
        foreach (OraclePiece piece in pieces)
        {
            foreach (RealRange range in piece.InBand(room, 0, piece.Whole))
            {
                var part = new Part(piece, range);
                if (runs.Count > 0 && runs[^1][^1].Piece.End == piece.Start && runs[^1][^1].ReachesEnd && part.ReachesStart)
                    runs[^1].Add(part);
                else
                    runs.Add([part]);
            }
        }

        bool overSeam = closed && runs.Count > 0
            && runs[0][0].Range.Low.Is(pieces[0].Start) && runs[^1][^1].Range.High.Is(pieces[^1].End);
        bool wholeLoop = overSeam && runs.Count == 1;
        if (overSeam && !wholeLoop)
        {
            runs[0].InsertRange(0, runs[^1]);
            runs.RemoveAt(runs.Count - 1);
        }

        return [.. runs.Select(run =>
            new Stretch(room, run, SignBeside(pieces, run[0], -1, closed), SignBeside(pieces, run[^1], 1, closed))
            {
                IsWholeLoop = wholeLoop,
            })];
    }

    /// <summary>The lowest derivative from 1 on that stays out of its band on all these parts, or else the degree.</summary>
    public static int Order(Room? room, params List<Part> parts)
    {
        int order = 1;
        while (order < parts[0].Piece.Degree && parts.Any(part => part.Piece.InBand(room, order, part.Range).Count > 0))
            order++;
        return order;
    }

    public static string Kind(int signBefore, int signAfter) => (signBefore, signAfter) switch
    {
        (0, _) or (_, 0) => "endpoint",
        (-1, 1) => "rising",
        (1, -1) => "falling",
        _ => "touching",
    };

    public bool Meets(Stretch other) => Parts.Any(part => other.Parts.Any(part.Meets));

    public bool Meets(RealRange range) => Parts.Any(part => part.Range.Meets(range));

    public bool Holds(Part point) => Parts.Any(point.Meets);

    /// <summary>The zeros of a derivative. One on a knot comes from each side on which it is a zero.</summary>
    public List<Part> Zeros(int order) => [.. Parts.SelectMany(part => part.Piece.Zeros(order, part.Range).Select(part.At))];

    public override string ToString() => $"[{Parts[0].Range.Low}, {Parts[^1].Range.High}]";

    private static int SignBeside(OraclePiece[] pieces, Part part, int side, bool closed)
    {
        if (side < 0 ? part.ReachesStart : part.ReachesEnd)
        {
            int next = Array.IndexOf(pieces, part.Piece) + side;
            if (!closed && (next < 0 || next == pieces.Length))
                return 0;
            OraclePiece neighbour = pieces[(next + pieces.Length) % pieces.Length];
            return neighbour.Value.SignBeside(side < 0 ? neighbour.End : neighbour.Start, side);
        }

        // No zero lies between the edge and the next zero beyond it, or the end of the piece if there is none.
        RealNumber edge = side < 0 ? part.Range.Low : part.Range.High;
        List<RealNumber> stops = [part.Piece.Start, .. part.Piece.Zeros(0, part.Piece.Whole), part.Piece.End];
        return part.Piece.Value.SignAt(side < 0
            ? RealNumber.Between(stops.Last(stop => stop < edge), edge)
            : RealNumber.Between(edge, stops.First(stop => stop > edge)));
    }
}
