namespace RootService.Oracles;

/// <summary>The two ends of the room that a solver has: half the stated band, and twice it.</summary>
internal enum Room
{
    Least,
    Most,
}

/// <summary>One polynomial piece of a function minus its level, with the bands of its derivatives.</summary>
/// <param name="bands">The band of the derivative of a given order; order 0 includes the tolerance.</param>
internal sealed class OraclePiece(
    double start, double end, int degree, ExactPolynomial value, Func<Room, int, ExactPolynomial> bands)
{
    private readonly Dictionary<(Room, int), ExactPolynomial> knownBands = [];
    private readonly Dictionary<(Room?, int), List<RealRange>> knownRanges = [];

    /// <param name="deltas">The active coefficients of the band of each derivative.</param>
    public OraclePiece(SplineSpan span, Fraction[] values, Func<Room, int, Fraction[]> deltas)
        : this(
            span.Start.Rounded(), span.End.Rounded(), values.Length - 1, span.Polynomial(values),
            (room, order) => span.Polynomial(deltas(room, order))) =>
        IsFlat = room => values.Zip(deltas(room, 0)).All(pair => pair.First.Abs() <= pair.Second);

    public double Start { get; private set; } = start;

    public double End { get; private set; } = end;

    /// <summary>The ends before any cut to the searched interval.</summary>
    public (double Start, double End) Span { get; } = (start, end);

    public Fraction Width => (Fraction)Span.End - Span.Start;

    public RealRange Whole => new(Start, End);

    public int Degree => degree;

    public ExactPolynomial Value => value;

    public Func<Room, bool> IsFlat { get; init; } = _ => false;

    /// <summary>Where zero intervals go by width, whether it is wide enough to make one.</summary>
    public Func<bool> IsWide { get; init; } = () => true;

    /// <summary>True if only the band's formula changes at the start, as that of the power form does at 0.</summary>
    public bool Continues { get; set; }

    /// <summary>A span from its active coefficients: their values, the rounding part of δ, and the tolerance's part.</summary>
    /// <remarks>Where the rounding part may be larger, <paramref name="widest"/> is the most that it can be.</remarks>
    public static OraclePiece Of(
        SplineSpan span, Fraction[] values, Fraction[] roundings, Fraction[] allowances, Fraction[]? widest = null)
    {
        Fraction[] Stated(Fraction[] parts, int order) => order == 0
            ? [.. parts.Zip(allowances, (rounding, allowance) => rounding + allowance)]
            : span.Differentiated(parts, order, sign: 1);

        return new(span, values, (room, order) =>
            [.. Stated(room == Room.Most ? widest ?? roundings : roundings, order).Select(delta => Scaled(delta, room))]);
    }

    public static Fraction Scaled(Fraction stated, Room room) => stated.TimesTwoTo(room == Room.Least ? -1 : 1);

    /// <summary>For each size, 2^-48 times the largest among it and its two neighbours.</summary>
    public static Fraction[] Roundings(Fraction[] sizes) => [.. sizes.Select((_, i) =>
        sizes[Math.Max(i - 1, 0)..Math.Min(i + 2, sizes.Length)].Max(size => size.Abs())!.TimesTwoTo(-48))];

    /// <summary>Cuts the pieces to a searched interval of some width, if there is one.</summary>
    public static OraclePiece[] Cut(IEnumerable<OraclePiece> pieces, double[]? interval)
    {
        OraclePiece[] all = [.. pieces];
        foreach (OraclePiece piece in interval is null ? [] : all)
            (piece.Start, piece.End) = (Math.Max(piece.Start, interval![0]), Math.Min(piece.End, interval[1]));
        return [.. all.Where(piece => piece.Start < piece.End)];
    }

    /// <summary>With no room, there is no band: the function is taken as under <c>tolerance: 0</c>.</summary>
    public ExactPolynomial Band(Room? room, int order) =>
        room is not { } side ? ExactPolynomial.Zero
        : knownBands.TryGetValue((side, order), out ExactPolynomial? band) ? band
        : knownBands[(side, order)] = bands(side, order);

    /// <summary>The parts of a range on which a derivative is within its band.</summary>
    public List<RealRange> InBand(Room? room, int order, RealRange range)
    {
        if (!knownRanges.TryGetValue((room, order), out List<RealRange>? all))
        {
            all = knownRanges[(room, order)] = room is not null && Band(room, order).IsZero
                ? InBand(null, order, Whole)
                : Value.Derivative(order).Within(Band(room, order), Start, End);
        }

        return [.. all.Where(range.Meets).Select(range.Overlap)];
    }

    /// <summary>The zeros of a derivative in a range, or none if it is zero throughout.</summary>
    public IEnumerable<RealNumber> Zeros(int order, RealRange range) =>
        Value.Derivative(order).IsZero ? [] : InBand(null, order, range).Select(zero => zero.Low);

    public bool IsInBand(Room? room, int order, RealNumber x) => InBand(room, order, new RealRange(x, x)).Count > 0;
}
