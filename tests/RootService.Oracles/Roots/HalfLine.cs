using System.Text.Json.Nodes;

namespace RootService.Oracles;

/// <summary>
/// The continuation of an end piece to the left (side −1) or right (side 1). It is the piece's Taylor form at that end, without
/// the leading terms whose derivative there is within twice its band.
/// </summary>
/// <param name="stated">The stated band of each of the piece's derivatives.</param>
/// <param name="terms">The band as a polynomial in the distance from the end, before any term is left out.</param>
/// <param name="floor">The constant that each derivative's band has besides.</param>
internal sealed class HalfLine(
    OraclePiece piece, int side, Func<int, ExactPolynomial> stated, Func<Room, ExactPolynomial> terms, Func<int, Fraction> floor)
{
    private readonly double end = side < 0 ? piece.Start : piece.End;

    public int Degree => Enumerable.Range(0, piece.Degree + 1)
        .LastOrDefault(order => piece.Value.Derivative(order).At(end).Abs() > stated(order).At(end) * 2);

    /// <summary>A place beyond which the function stays out of its band, unless it is a constant.</summary>
    public double Horizon => end + side * 2 * Math.Max(Math.Abs(end), ExactFunction.RootBound(Value, Band(Room.Most, 0)));

    /// <summary>A polynomial in the distance from the end, as is the band.</summary>
    private ExactPolynomial Value => field ??= Taylor.Truncated(Degree);

    private ExactPolynomial Taylor => field ??= piece.Value.After(ExactPolynomial.X * side + end);

    /// <summary>A B-spline's: each Taylor term has its derivative's band. The widest is twice the stated one.</summary>
    public static HalfLine OfSpline(OraclePiece piece, int side, bool isExact)
    {
        ExactPolynomial Band(Room room, int order) => piece.Band(isExact ? null : room, order);
        double end = side < 0 ? piece.Span.Start : piece.Span.End;
        Fraction Term(Room room, int power) =>
            Enumerable.Range(1, power).Aggregate(Band(room, power).At(end), (term, i) => term / i);
        return new(
            piece,
            side,
            order => Band(Room.Most, order) * 0.5,
            room => ExactPolynomial.Of(Enumerable.Range(0, piece.Degree + 1).Select(power => Term(room, power))),
            _ => 0);
    }

    /// <summary>The pieces between their two continuations. An end piece and its continuation count as one polynomial.</summary>
    public static OraclePiece[] Around(HalfLine[] lines, OraclePiece[] pieces, double[]? interval)
    {
        pieces[0].Continues = true;
        return
        [
            lines[0].UpTo(Math.Min(interval?[0] ?? lines[0].Horizon, pieces[0].Start)),
            .. pieces,
            lines[1].UpTo(Math.Max(interval?[1] ?? lines[1].Horizon, pieces[^1].End)),
        ];
    }

    public bool IsReachedBy(double[]? interval) => interval is null || (side < 0 ? interval[0] < end : interval[1] > end);

    /// <summary>A warning names the degree if, and only if, a term that is not zero is left out.</summary>
    public IEnumerable<string> WarningFaults(JsonNode answer)
    {
        string opening = $"The {(side < 0 ? "first" : "last")} piece was continued with degree ";
        string? named = answer.Warnings().FirstOrDefault(warning => warning.StartsWith(opening, StringComparison.Ordinal));
        string? due = Degree < Taylor.Degree ? $"{opening}{Degree}" : null;
        if (named?.Split(':')[0] != due)
            yield return $"the warning is \"{named}\", not \"{due}\"";
    }

    private OraclePiece UpTo(double far)
    {
        ExactPolynomial distance = (ExactPolynomial.X - end) * side;
        ExactPolynomial Bands(Room room, int order) => Band(room, order).After(distance);
        return new(Math.Min(end, far), Math.Max(end, far), piece.Degree, Value.After(distance), Bands)
        {
            Continues = side > 0,
            IsFlat = room => Degree == 0 && Taylor[0].Abs() <= Band(room, 0)[0],
        };
    }

    private ExactPolynomial Band(Room room, int order) => terms(room).Truncated(Degree).Derivative(order) + floor(order);
}
