using System.Text.Json.Nodes;

namespace RootService.Oracles;

/// <summary>
/// The exact interpolant of some samples, or the exact pieces of a piecewise polynomial. The contract fixes no band for these, so
/// the narrowest is half of what covers the data's rounding, and the widest is an envelope of the band that the docs state.
/// </summary>
internal sealed class FittedFunction
{
    /// <param name="Least">The rounding part of each Bézier coefficient's δ, at least.</param>
    /// <param name="Scale">How far the rounding of all the data can move the piece.</param>
    private sealed record Cell(SplineSpan Span, Fraction[] Coefficients, Fraction[] Least, Fraction Scale)
    {
        /// <summary>Where f″ is continuous, how far the rounding of the samples moves it at each end.</summary>
        public Fraction[]? Bending { get; init; }

        /// <summary>Whether a much longer piece is so near that its band can stand in for this one's.</summary>
        public bool IsShort { get; init; }

        /// <summary>Whether it runs between two samples, whose rounding moves its chord.</summary>
        public bool IsSampled { get; init; }

        public Fraction Width => Span.End - Span.Start;

        public Fraction[] Derivative(int order) => Span.Differentiated(Coefficients, order, sign: -1);

        public Fraction Most(int order) => Span.Differentiated([.. Least.Select(_ => Scale * Envelope)], order, sign: 1)[0];
    }

    /// <summary>Twice the factor 12 by which a joined break widens a band, and some room for bounds that use sums.</summary>
    private const double Envelope = 64;

    private const int MostToPerturb = 12;

    private readonly Cell[] cells;

    /// <summary>
    /// Whether the service computes slopes in doubles, and so solves a function within half the band of this one.
    /// </summary>
    private readonly bool hasRoundedSlopes;

    private readonly int continuity;

    private FittedFunction(IEnumerable<Cell> cells, bool hasRoundedSlopes, int continuity = -1) =>
        (this.cells, this.hasRoundedSlopes, this.continuity) = (WithLongNeighbours([.. cells]), hasRoundedSlopes, continuity);

    public static FittedFunction OfSamples(JsonNode samples)
    {
        Fraction[] x = Fraction.Of(samples["x"].Numbers()), y = Fraction.Of(samples["y"].Numbers());
        string method = (string?)samples["method"] ?? (samples["slopes"] is null ? "cubic" : "hermite");
        Fraction[] roundings = OraclePiece.Roundings(y);
        int[] starts = [.. Enumerable.Range(0, x.Length - 1).Where(i => x[i] < x[i + 1])];
        if (method == "linear")
        {
            Cell Line(int i) =>
                new(SplineSpan.Bezier(1, x[i], x[i + 1]), y[i..(i + 2)], roundings[i..(i + 2)], Fraction.Max(roundings[i], roundings[i + 1]));
            return new(starts.Select(Line), hasRoundedSlopes: false);
        }

        Fraction[] slopes = method == "hermite" ? Fraction.Of(samples["slopes"].Numbers()) : ExactSlopes.Of(method, x, y);
        Fraction[] sway = method == "hermite" ? OraclePiece.Roundings(slopes) : Sway(method, x, y);
        Fraction floor = y.Max(value => value.Abs())!.TimesTwoTo(-960);
        int continuity = method is "cubic" or "natural" or "periodic" ? 2 : 1;
        var moves = new Lazy<(Fraction[] Y, Fraction[] Slopes)[]>(() => [.. Moves(method, x, y)]);
        Fraction[] Bending(int i) => [.. moves.Value
            .Select(move => SplineSpan.Bezier(3, x[i], x[i + 1]).Differentiated(Hermite(x, move.Y, move.Slopes, i), 2, sign: -1))
            .ToArray().Transposed().Select(end => Fraction.Sum(end.Select(change => change.Abs().Shortened(16))))];
        Cell Cubic(int i) => new(
            SplineSpan.Bezier(3, x[i], x[i + 1]),
            Hermite(x, y, slopes, i),
            [roundings[i], roundings[i], roundings[i + 1], roundings[i + 1]],
            Fraction.Max(roundings[i], roundings[i + 1]) + Fraction.Max(sway[i], sway[i + 1]) * (x[i + 1] - x[i]) + floor)
        {
            IsSampled = true,
            Bending = continuity == 2 && x.Length <= MostToPerturb ? Bending(i) : null,
        };
        return new(starts.Select(Cubic), hasRoundedSlopes: method != "hermite", continuity);
    }

    public static FittedFunction OfPiecewise(JsonNode piecewise)
    {
        Fraction[] x = Fraction.Of(piecewise["breaks"].Numbers());
        double[][] rows = piecewise["coefficients"].Rows();
        rows = (string?)piecewise["layout"] == "columns" ? rows.Transposed() : rows;
        int degree = rows[0].Length - 1;
        Fraction[] Bezier(IEnumerable<double> row, int i) =>
            ExactPolynomial.Of(Fraction.Of(row.Reverse())).Bernstein(degree, 0, x[i + 1] - x[i]);

        Fraction[][] sizes = [.. rows.Select((row, i) => Bezier(row.Select(Math.Abs), i))];
        IEnumerable<Fraction> Around(int i, int reach) =>
            sizes[Math.Max(i - reach, 0)..Math.Min(i + reach, rows.Length)].Select(size => size[^1]);

        // A smooth break feels the pieces within d − 1 of it, up to 2^20 times the smaller of its own two.
        Fraction[] atBreaks = [.. x.Select((_, i) => Fraction.Max(
            Around(i, 1).Max()!, Fraction.Min(Around(i, Math.Max(degree - 1, 1)).Max()!, Around(i, 1).Min()!.TimesTwoTo(20))))];
        Fraction[] sway = degree < 2 ? [.. x.Select(_ => (Fraction)0)] : Sway("cubic", x, atBreaks);
        Cell Piece(double[] row, int i) => new(
            SplineSpan.Bezier(degree, x[i], x[i + 1]),
            Bezier(row, i),
            OraclePiece.Roundings(sizes[i]),
            Fraction.Max(atBreaks[i], atBreaks[i + 1]).TimesTwoTo(-48) + Fraction.Max(sway[i], sway[i + 1]) * (x[i + 1] - x[i]));
        return new(rows.Select(Piece), hasRoundedSlopes: false);
    }

    /// <summary>The Bézier coefficients of the cubic from sample i to the next.</summary>
    public static Fraction[] Hermite(Fraction[] x, Fraction[] y, Fraction[] slopes, int i)
    {
        Fraction third = (x[i + 1] - x[i]) / 3;
        return [y[i], y[i] + slopes[i] * third, y[i + 1] - slopes[i + 1] * third, y[i + 1]];
    }

    public IEnumerable<OraclePiece> Pieces(int derivative, Fraction level, Fraction tolerance) => cells.Select((cell, i) =>
    {
        Fraction[] values = [.. cell.Derivative(derivative).Select(value => value - level)];
        Fraction[] Deltas(Room room, int order)
        {
            Fraction allowance = order == 0 ? OraclePiece.Scaled(tolerance, room) : 0;
            return room == Room.Most
                ? [.. values.Select(_ => Most(i, derivative, order) + allowance)]
                : [.. Least(cell, derivative, order).Select(rounding => rounding / 2 + allowance)];
        }

        return new OraclePiece(cell.Span, values, Deltas)
        {
            IsApproximate = hasRoundedSlopes,
            IsShort = cell.IsShort,
            IsNoiseAt = x => cell.IsShort && cell.IsSampled && derivative > 0
                && cell.Span.Polynomial(values).At(x).Abs() <= Least(cell with { IsShort = false }, derivative, 0).Max()! / 2,
            HasRoundedJoins = true,
            Continuity = continuity - derivative,
        };
    });

    /// <summary>Past an uneven break, a long piece's doubt can reach each piece within a sixteenth of its width.</summary>
    private static Cell[] WithLongNeighbours(Cell[] own)
    {
        Cell[] cells = [.. own];
        int degree = own[0].Span.Degree, unevenness = Math.Clamp(32 / Math.Max(degree, 1), 4, 8);
        foreach ((int from, int side) in own.SelectMany((_, i) => new[] { (i, -1), (i, 1) }))
        {
            Fraction distance = 0, reach = own[from].Width * 1.01 / 16;
            for (int i = from + side; i >= 0 && i < own.Length && distance <= reach; i += side)
            {
                if (own[from + side].Width.TimesTwoTo(unevenness) > own[from].Width * 1.01)
                    break;
                distance += own[i].Width;
                cells[i] = cells[i] with
                {
                    Scale = Fraction.Max(cells[i].Scale, own[from].Scale * 4),
                    IsShort = cells[i].IsShort || distance <= reach,
                };
            }
        }

        return cells;
    }

    /// <summary>
    /// For each slope, the sum of its changes as each y moves by 2^-48 of itself, and those of the chords beside it.
    /// </summary>
    private static Fraction[] Sway(string method, Fraction[] x, Fraction[] y)
    {
        if (x.Length > MostToPerturb)
            return DecayingSway(x, y);
        Fraction[] slopes = ExactSlopes.Of(method, x, y);
        Fraction[] moves = [.. y.Select(value => value.Abs().TimesTwoTo(-48).Shortened(8))];
        Fraction[] sway = [.. x.Select(_ => (Fraction)0)];
        foreach (int sign in method is "pchip" or "akima" ? new[] { -1, 1 } : [1])
        {
            for (int j = 0; j < y.Length; j++)
            {
                Fraction[] moved = ExactSlopes.Of(method, x, [.. y[..j], y[j] + moves[j] * sign, .. y[(j + 1)..]]);
                sway = [.. sway.Select((sum, i) => sum + (moved[i] - slopes[i]).Abs().Shortened(16))];
            }
        }

        Fraction Chord(int i) => i < 0 || i + 1 == x.Length ? 0 : ((moves[i] + moves[i + 1]) / (x[i + 1] - x[i])).Shortened(16);
        return [.. sway.Select((sum, i) => sum + Chord(i - 1) + Chord(i))];
    }

    /// <summary>A spline is linear in its samples. These are the changes in it as each moves by 2^-48 of itself.</summary>
    private static IEnumerable<(Fraction[] Y, Fraction[] Slopes)> Moves(string method, Fraction[] x, Fraction[] y) =>
        from j in Enumerable.Range(0, method == "periodic" ? y.Length - 1 : y.Length)
        let period = method == "periodic" ? y.Length - 1 : y.Length
        let move = y.Select((value, i) => i % period == j ? value.Abs().TimesTwoTo(-48).Shortened(8) : 0).ToArray()
        select (move, ExactSlopes.Of(method, x, move));

    /// <summary>
    /// A quicker bound for many samples of similar spacing. A spline's equations are diagonally dominant, so a chord's effect on
    /// the slopes at least halves from sample to sample.
    /// </summary>
    private static Fraction[] DecayingSway(Fraction[] x, Fraction[] y)
    {
        double[] chords = [.. x.Skip(1).Select((end, j) => ((y[j].Abs() + y[j + 1].Abs()) / (end - x[j])).Rounded())];
        return Fraction.Of(x.Select((_, i) => chords.Select((chord, j) => Math.ScaleB(3 * chord, -47 - Math.Abs(i - j))).Sum()));
    }

    /// <summary>An interpolant's derivative has the slopes themselves for its end coefficients, and no sum of two δ.</summary>
    private static Fraction[] Least(Cell cell, int derivative, int order)
    {
        if (cell.IsShort && derivative + order > 0)
            return [.. cell.Derivative(derivative + order).Select(_ => (Fraction)0)];
        if (derivative == 0 || cell.Least.Length != 4)
            return cell.Span.Differentiated(cell.Least, derivative + order, sign: 1);
        Fraction middle = cell.Span.Differentiated(cell.Least, 1, sign: 1)[1];
        if (cell.Bending is { } bending)
            middle = Fraction.Min(middle, bending.Min()! * cell.Width / 2);
        return cell.Span.Differentiated([0, middle, 0], derivative + order - 1, sign: 1);
    }

    /// <summary>Short pieces in a row can share the widest band among them.</summary>
    private Fraction OfRun(int i, int derivative, int further)
    {
        IEnumerable<Cell> run = cells[i].IsShort
            ? cells.Skip(i).TakeWhile(cell => cell.IsShort).Concat(cells.Take(i).Reverse().TakeWhile(cell => cell.IsShort))
            : [cells[i]];
        Fraction widest = run.Max(cell => cell.Most(derivative))!;
        return cells[i].Span.Differentiated([.. cells[i].Derivative(derivative).Select(_ => widest)], further, sign: 1)[0];
    }

    /// <summary>
    /// Where a derivative is continuous up to rounding, the neighbour's band counts too. It stays far below the piece's own
    /// size, unless the piece is the shorter one.
    /// </summary>
    private Fraction Most(int i, int derivative, int further)
    {
        int order = derivative + further;
        Fraction most = OfRun(i, derivative, further), own = most;
        Fraction[] sizes = [.. cells[i].Derivative(derivative).Select(value => value.Abs())];
        Fraction size = cells[i].Span.Differentiated([.. sizes.Select(_ => sizes.Max()!)], further, sign: 1)[0];
        foreach (int other in new[] { i - 1, i + 1 }.Where(other => other >= 0 && other < cells.Length))
        {
            Fraction leap = cells[Math.Max(i, other)].Derivative(order)[0] - cells[Math.Min(i, other)].Derivative(order)[^1];
            bool isShorter = cells[i].Width < cells[other].Width;
            Fraction theirs = OfRun(other, derivative, further);
            if (leap.Abs() <= theirs)
                most = Fraction.Max(most, isShorter ? theirs : Fraction.Min(theirs, own * 16 + size.TimesTwoTo(-8)));
        }

        return most.Shortened(16);
    }
}
