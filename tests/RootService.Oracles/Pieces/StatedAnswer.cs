using System.Text.Json.Nodes;

namespace RootService.Oracles;

/// <summary>
/// The one answer that the manual gives for a known band, where zero intervals go by width. Unlike <see cref="RootOracle"/>, it
/// leaves a solver no room. The pieces have that band whatever the <see cref="Room"/>.
/// </summary>
internal sealed class StatedAnswer
{
    private readonly OraclePiece[] whole, pieces;
    private readonly AskedOptions options;
    private readonly Room? band;

    public StatedAnswer(OraclePiece[] all, AskedOptions options)
    {
        (whole, pieces, this.options) = (all, OraclePiece.Cut(all, options.Interval), options);
        band = options.IsExact ? null : Room.Least;
    }

    /// <summary>Whether a touching stretch is a root only if f turns back in it.</summary>
    public bool DropsPassing { get; init; }

    public string[] FurtherFaults { get; init; } = [];

    private List<Stretch> Stretches => field ??= Stretch.All(pieces, band, closed: false);

    /// <summary>The manual has the band worked out to six digits, so the answer for any of three such bands passes.</summary>
    /// <param name="stated">The answer with the band's rounding part times a factor.</param>
    public static IEnumerable<string> Faults(
        Func<Fraction, StatedAnswer> stated, JsonNode answer, (Fraction X, int Multiplicity)[] planted)
    {
        StatedAnswer exact = stated(1);
        string[] faults = [.. exact.Faults(answer)];
        if (faults.Length > 0 && new[] { 1 - 1e-6, 1 + 1e-6 }.Any(factor => stated(factor).Faults(answer).Count == 0))
            faults = [];
        return [.. faults, .. planted.SelectMany(root => exact.PlantedFaults(stated(2), answer, root.X, root.Multiplicity))];
    }

    private static string Listed(IEnumerable<double[]> ranges) =>
        string.Join(" ", ranges.Select(ends => $"[{ends[0]}, {ends[1]}]"));

    private static IEnumerable<string> Differ(string what, string found, string due) =>
        found == due ? [] : [$"the {what} are {{{found}}}, not {{{due}}}"];

    private List<string> Faults(JsonNode answer)
    {
        List<string> faults = [.. FurtherFaults];
        Queue<RootClaim> roots = new(RootClaim.AllOf(answer));
        Queue<double[]> listed = new(answer["diagnostics"]!["unresolved"]?.Rows() ?? []);
        List<double[]> flats = [];
        List<Stretch> solvedExactly = [];
        void Expect(Stretch stretch, bool isListed)
        {
            var root = new StatedRoot(stretch, RunsOn);
            faults.AddRange(roots.TryPeek(out RootClaim? next) && root.CanBeAt(next.X)
                ? root.Faults(roots.Dequeue(), isListed)
                : [$"the root in {stretch} is missed"]);
        }

        foreach (Stretch stretch in Stretches)
        {
            if (ZeroInterval(stretch) is { } flat)
            {
                flats.Add(flat);
                continue;
            }

            if (stretch.SignBefore * stretch.SignAfter > 0 && DropsPassing && !TurnsBack(stretch))
                continue;
            var root = new StatedRoot(stretch, RunsOn);
            bool isListed = listed.TryPeek(out double[]? range) && root.IsListedAs(range) && root.MayBeUnresolved;
            if (isListed)
                listed.Dequeue();
            if (isListed && options.Tolerance is null)
            {
                solvedExactly.Add(stretch);
                foreach (Stretch zero in Stretch.All(pieces, null, closed: false).Where(stretch.Meets))
                    Expect(zero, isListed);
            }
            else
            {
                Expect(stretch, isListed);
            }
        }

        return
        [
            .. faults,
            .. roots.Select(root => $"{root.X} is no root"),
            .. listed.Select(range => $"[{range[0]}, {range[1]}] is not unresolved"),
            .. Differ("zero intervals", Listed(answer["zeroIntervals"].Ranges()), Listed(flats.Select(Unbounded))),
            .. Differ("jumps", string.Join(" ", answer["jumps"].Numbers()), string.Join(" ", Jumps(solvedExactly))),
            .. options.Extrapolates ? [] : CountFaults(answer["diagnostics"]!),
        ];
    }

    /// <summary>A root that was planted and then rounded comes back once, as far as twice the band reaches, and whole.</summary>
    private IEnumerable<string> PlantedFaults(StatedAnswer wider, JsonNode answer, Fraction x, int multiplicity)
    {
        var place = new RealRange(x, x);
        if (Stretches.Find(stretch => stretch.Meets(place)) is not { } own)
            return [$"the band does not cover the rounding at the planted root {x}"];

        // Then it is answered as a zero interval, as an end, or by the side of a knot that vanishes to the lower order.
        var root = new StatedRoot(own, RunsOn);
        bool isBeside = root.Knot is { } knot ? x != knot : root.End is { } end && x != end;
        if (ZeroInterval(own) is not null || isBeside || (own.Multiplicity > multiplicity && root.MayBeUnresolved))
            return [];
        Stretch wide = wider.Stretches.First(stretch => stretch.Meets(place));
        var around = new StatedRoot(wide, RunsOn);

        // Past a corner that turns f back, it has a second root, which was there before the rounding too.
        int Side(Part part) => part.Piece.Value.Derivative(multiplicity).SignAt(part.Range.Low.Low);
        int corners = wide.Knots.Count(knot => x != knot.Left.Piece.End && Side(knot.Left) * Side(knot.Right) < 0
            && !RunsOn(knot.Left.Piece, knot.Right.Piece, multiplicity));
        int[] found = [.. RootClaim.AllOf(answer).Where(claim => around.CanBeAt(claim.X)).Select(claim => claim.Multiplicity)];
        return found.Length <= 1 + corners && found.Any(order => order >= multiplicity)
            ? []
            : [$"the planted root {x} of multiplicity {multiplicity} came back as [{string.Join(", ", found)}]"];
    }

    /// <summary>Rule 5.</summary>
    private double[]? ZeroInterval(Stretch stretch)
    {
        OraclePiece[] covered = [.. stretch.Parts.Select(part => part.Piece).Where(IsCovered)];
        return covered.Any(piece => piece.Value.IsZero || piece.IsWide())
            ? [covered[0].Start + 0.0, covered[^1].End + 0.0]
            : null;
    }

    /// <summary>A half line is covered only if it is constant, since every other leaves its band in the end.</summary>
    private bool IsCovered(OraclePiece piece) => options.Extrapolates && (piece == whole[0] || piece == whole[^1])
        ? piece.IsFlat(Room.Least)
        : piece.Value.Within(piece.Band(band, 0), piece.Span.Start, piece.Span.End)
            .Any(range => range.Holds(new RealRange(piece.Span.Start, piece.Span.End)));

    /// <summary>Where the search has no end, the outermost pieces stand for all that lies beyond.</summary>
    private double[] Unbounded(double[] flat) => !options.Extrapolates || options.Interval is not null ? flat :
    [
        flat[0] == pieces[0].Start ? double.NegativeInfinity : flat[0],
        flat[1] == pieces[^1].End ? double.PositiveInfinity : flat[1],
    ];

    /// <summary>Rule 4: from just before the stretch to just after it, f heads for the level and later away from it.</summary>
    private bool TurnsBack(Stretch stretch)
    {
        int first = Array.IndexOf(pieces, stretch.Parts[0].Piece), last = first + stretch.Parts.Count - 1;
        List<int> moves = [];
        foreach ((int i, Part part) in stretch.Parts.Select((part, i) => (first + i, part)))
        {
            int step = part.ReachesStart ? Step(i) : 0;
            bool entersHere = part.ReachesStart && i == first && step == 0;
            moves.Add(entersHere ? pieces[i - 1].Value.Slope.SignBeside(pieces[i].Start, -1) : step);
            moves.AddRange(part.Slopes());
        }

        if (stretch.Parts[^1].ReachesEnd)
            moves.Add(Step(last + 1) is not 0 and var step ? step : pieces[last + 1].Value.Slope.SignBeside(pieces[last].End, 1));
        return moves.SkipWhile(move => move != -stretch.SignBefore).Contains(stretch.SignBefore);
    }

    /// <summary>The direction of the step at a piece's start.</summary>
    private int Step(int i) =>
        RunsOn(pieces[i - 1], pieces[i], 0) ? 0 : (pieces[i].Value - pieces[i - 1].Value).SignAt(pieces[i].Start);

    /// <summary>A step within the band, without the tolerance, counts as none.</summary>
    private bool RunsOn(OraclePiece left, OraclePiece right, int order) => right.Continues
        || (right.Value - left.Value).Derivative(order).At(left.End).Abs() + options.AllowanceAt(order)
        <= Fraction.Max(left.Band(band, order).At(left.End), right.Band(band, order).At(left.End));

    private IEnumerable<double> Jumps(List<Stretch> solvedExactly) =>
        from pair in pieces.Zip(pieces.Skip(1))
        let knot = pair.First.End
        where pair.First.Value.SignAt(knot) * pair.Second.Value.SignAt(knot) < 0
        where new[] { pair.First, pair.Second }.All(side => !side.IsInBand(band, 0, knot)
            || solvedExactly.Any(stretch => stretch.Holds(new Part(side, new RealRange(knot, knot)))))
        select knot + 0.0;

    /// <summary>Both counts are about the whole domain's Bézier coefficients.</summary>
    private IEnumerable<string> CountFaults(JsonNode diagnostics)
    {
        int[] signs = [.. whole.SelectMany(piece => piece.Value.Bernstein(piece.Degree, piece.Span.Start, piece.Span.End))
            .Select(coefficient => coefficient.Sign).Where(sign => sign != 0)];
        int changes = signs.Zip(signs.Skip(1)).Count(pair => pair.First != pair.Second);
        List<double[]> gaps = [];
        foreach ((double start, double end) in whole.Where(piece => piece.Value.IsZero).Select(piece => piece.Span))
        {
            if (gaps.Count > 0 && gaps[^1][1] == start)
                gaps[^1][1] = end;
            else
                gaps.Add([start, end]);
        }

        return
        [
            .. Differ("sign changes", $"{diagnostics["signChanges"]}", $"{changes}"),
            .. Differ("disconnections", Listed(diagnostics["disconnections"]?.Rows() ?? []), Listed(gaps)),
            .. (bool?)diagnostics["connected"] == (gaps.Count == 0) ? [] : (string[])["connected is wrong"],
        ];
    }
}
