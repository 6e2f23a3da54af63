using RootService.Domain.Curves.Intersections;
using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;

namespace RootService.Domain;

public sealed partial class NurbsCurve
{
    private PieceTable? pieces;

    /// <summary>Finds what every two curves of a list share.</summary>
    /// <param name="curves">The curves, all in two or all in three dimensions. The result names them by their indices.</param>
    /// <param name="self">True to search each curve against itself too.</param>
    /// <param name="tolerance">Null allows for the input's rounding, and a positive value also allows this distance.</param>
    /// <param name="maxResults">The most intersections and overlaps to find before giving up; null for no limit.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidInputException">
    /// An argument is invalid, or past a limit of docs/internals/contract-intersections.md.
    /// </exception>
    /// <exception cref="SolverFailedException">There are more results than the limit.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public static CurveIntersectionResult IntersectAll(
        IReadOnlyList<NurbsCurve> curves,
        bool self = false,
        double? tolerance = null,
        int? maxResults = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(curves);
        var cores = new CurveCore[curves.Count];
        var list = new CurveList(cores);
        for (int i = 0; i < cores.Length; i++)
        {
            NurbsCurve curve = curves[i] ?? throw InvalidInputException.For($"curves[{i}]", $"Found null; expected a curve.");
            cores[i] = curve.Core;
            if (cores.Length <= CurveList.MostKept)
                list.Keep(i, curve.Pieces(cancellation));
        }

        return IntersectionSearch.Run(list, self, tolerance, maxResults, cancellation);
    }

    /// <summary>Finds every crossing, tangency and overlap of this curve, which has the index 0, with another.</summary>
    /// <param name="other">A curve of the same dimension, which has the index 1.</param>
    /// <param name="tolerance">Null allows for the input's rounding, and a positive value also allows this distance.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidInputException">
    /// An argument is invalid, or past a limit of docs/internals/contract-intersections.md.
    /// </exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public CurveIntersectionResult Intersect(NurbsCurve other, double? tolerance = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(other);
        return IntersectionSearch.Run(Pieces(cancellation), other.Pieces(cancellation), tolerance, cancellation);
    }

    /// <summary>Finds where this curve crosses, touches or runs along itself.</summary>
    /// <param name="tolerance">Null allows for the input's rounding, and a positive value also allows this distance.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidInputException">The tolerance is invalid, or the curve is past a limit.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public CurveIntersectionResult IntersectSelf(double? tolerance = null, CancellationToken cancellation = default) =>
        IntersectionSearch.Run(Pieces(cancellation), null, tolerance, cancellation);

    private PieceTable Pieces(CancellationToken cancellation) => pieces ??= new PieceTable(Core, Core.TrimmedTree(cancellation));
}
