using System.Text.Json.Nodes;

namespace RootService.Oracles;

/// <summary>
/// Plane hits are the roots of the weighted heights over the plane, each with the point of its exact parameter.
/// </summary>
internal static class PlaneOracle
{
    public static RootOracle For(JsonNode request)
    {
        double[]? interval = request["interval"]?.Numbers();
        var curve = new ExactCurve(request["curve"]!, interval);
        double[] origin = request["plane"]!["point"].Numbers();
        ExactPoint normal = request["plane"]!["normal"].Numbers();
        double? tolerance = (double?)request["tolerance"];

        Fraction[] heights = [.. curve.Points.Select(point => normal.Dot(point - origin))];
        Fraction[] roundings = OraclePiece.Roundings([.. curve.Points.Select(point => tolerance == 0 ? 0 :
            Fraction.Sum(point.Coordinates.Zip(normal.Coordinates, (p, n) => (p * n).Abs())))]);
        Fraction[] allowances = [.. heights.Select(_ => normal.Length * (tolerance ?? 0))];
        Fraction[] Weighted(CurveSpan span, Fraction[] values) =>
            [.. span.Basis.Active(values).Zip(span.Weights, (v, w) => v * w)];
        OraclePiece PieceOf(CurveSpan span, Fraction least) => OraclePiece.Of(
            span.Basis,
            Weighted(span, heights),
            Weighted(span, roundings),
            Weighted(span, allowances),
            widest: Weighted(span, [.. roundings.Select(rounding => Fraction.Max(rounding, least))]));

        // The band at a seam grows to hold both ends, if it holds one of them or the plane passes between the two.
        (CurveSpan Span, double T)[] ends = [(curve.Spans[0], curve.Start), (curve.Spans[^1], curve.End)];
        Fraction[] atEnds = [.. ends.Select(end => normal.Dot(end.Span.ExactlyAt(end.T) - origin))];
        bool grows = curve.IsClosed
            && (atEnds[0].Sign != atEnds[1].Sign || ends.Any(end => PieceOf(end.Span, 0).IsInBand(Room.Most, 0, end.T)));
        Fraction ofSeam = grows ? atEnds.Max(height => height.Abs())! * 1.0625 : 0;
        OraclePiece[] pieces = OraclePiece.Cut(
            curve.Spans.Select(span => PieceOf(span, ends.Any(end => end.Span == span) ? ofSeam : 0)), interval);

        CurveSpan SpanOf(Part part) => curve.Spans[Array.IndexOf(pieces, part.Piece)];
        IEnumerable<string> PointFaults(RootClaim hit, List<Part> places) =>
            places.Any(place => SpanOf(place).Passes(hit.Point!, curve.Rho(origin), place.Range))
                ? []
                : [$"{(ExactPoint)hit.Point!} is not the point of the hit at {hit.X}"];

        // With that band, even a tolerance of 0 is not exact.
        tolerance = tolerance == 0 && atEnds[0].CompareTo(atEnds[1]) != 0 && grows ? null : tolerance;
        return new RootOracle(pieces, tolerance, curve.IsClosed) { PointFaults = PointFaults };
    }
}
