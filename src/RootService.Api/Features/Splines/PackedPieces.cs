using RootService.Api.Pipeline.Json;
using RootService.Domain;

namespace RootService.Api.Features.Splines;

/// <summary>Bézier pieces as rows of numbers. An object for each would take several times the memory.</summary>
internal static class PackedPieces
{
    public static IReadOnlyList<BezierPiece> Of(GivenSpline spline, int count, IEnumerable<RealFunction> pieces)
    {
        int order = (int)spline.Order;
        var domains = new List<(int Start, Interval Domain)>(count);
        double[] coefficients = new double[count * order];
        double[]? weights = spline.Rational is null ? null : new double[count * order];
        foreach (RealFunction piece in pieces)
        {
            int start = domains.Count * order;
            domains.Add((start, piece.Domain));
            var rational = piece as RationalSpline;
            (rational?.Unweighted ?? (BSpline)piece).Coefficients.CopyTo(coefficients.AsSpan(start));
            rational?.Weights.CopyTo(weights.AsSpan(start));
        }

        return domains.View(piece => new BezierPiece
        {
            Domain = piece.Domain,
            Coefficients = coefficients[piece.Start..(piece.Start + order)],
            Weights = weights?[piece.Start..(piece.Start + order)],
        });
    }
}
