using System.Text.Json.Nodes;

namespace RootService.Oracles;

/// <summary>
/// The continuation of an end piece to the left (side −1) or right (side 1). It is the piece's Taylor form at that end, in which
/// each term has its derivative's band there, without the leading terms that are within twice their band.
/// </summary>
internal sealed class HalfLine(OraclePiece piece, int side, bool isExact)
{
    private readonly double end = side < 0 ? piece.Start : piece.End;

    public int Degree => DegreeWith(Room.Least);

    /// <summary>Whether every band leaves out the same terms, so that the request alone says which function is solved.</summary>
    public bool HasOneDegree => Degree == DegreeWith(Room.Most);

    public bool MayBeFlat => IsFlat(Room.Most);

    /// <summary>A place beyond which the function stays out of its band, unless it is a constant.</summary>
    public double Horizon => end + side * 2 * Math.Max(Math.Abs(end), ExactFunction.RootBound(Value, Band(Room.Most)));

    /// <summary>A polynomial in the distance from the end, as is the band.</summary>
    private ExactPolynomial Value => Taylor.Truncated(Degree);

    private ExactPolynomial Taylor => field ??= piece.Value.After(ExactPolynomial.X * side + end);

    public bool IsReachedBy(double[]? interval) => interval is null || (side < 0 ? interval[0] < end : interval[1] > end);

    public OraclePiece UpTo(double far)
    {
        ExactPolynomial distance = (ExactPolynomial.X - end) * side;
        ExactPolynomial Bands(Room room, int order) => Band(room).Derivative(order).After(distance);
        return new(Math.Min(end, far), Math.Max(end, far), piece.Degree, Value.After(distance), Bands)
        {
            Continues = side > 0,
            IsFlat = IsFlat,
        };
    }

    /// <summary>A warning names the degree if, and only if, a term that is not zero is left out.</summary>
    public IEnumerable<string> WarningFaults(JsonNode answer)
    {
        string opening = $"The {(side < 0 ? "first" : "last")} piece was continued with degree ";
        string? named = answer["diagnostics"]!["warnings"]!.AsArray().Select(warning => (string)warning!)
            .FirstOrDefault(warning => warning.StartsWith(opening, StringComparison.Ordinal))?.Split(':')[0];
        string? due = Degree < Taylor.Degree ? $"{opening}{Degree}" : null;
        if (named != due)
            yield return $"the warning is \"{named}\", not \"{due}\"";
    }

    private bool IsFlat(Room room) => Degree == 0 && Taylor[0].Abs() <= Delta(room, 0);

    private ExactPolynomial Band(Room room) => ExactPolynomial.Of(Enumerable.Range(0, Degree + 1).Select(i => Delta(room, i)));

    private int DegreeWith(Room room) =>
        Enumerable.Range(0, piece.Degree + 1).LastOrDefault(i => Taylor[i].Abs() > Delta(room, i) * 2);

    private Fraction Delta(Room room, int power) =>
        Enumerable.Range(1, power).Aggregate(piece.Band(isExact ? null : room, power).At(end), (delta, i) => delta / i);
}
