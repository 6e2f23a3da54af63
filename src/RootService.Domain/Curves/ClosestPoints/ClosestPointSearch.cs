using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;

namespace RootService.Domain.Curves.ClosestPoints;

/// <summary>
/// Finds the first local minimum of the distance that is within about ρ of the least. Doubles settle it where one minimum is
/// clearly the nearest. Ties and whatever else they leave in doubt go to <see cref="FirstMinimum"/>.
/// </summary>
internal static class ClosestPointSearch
{
    public static ClosestPointResult Run(CurveCore curve, Vector3D target, Interval search, CancellationToken cancellation)
    {
        var spans = new NearSpans(curve, target, search, cancellation);
        ClosestPointResult found =
            new UniqueMinimum(spans, cancellation).TryFind() ?? new FirstMinimum(spans, cancellation).Find();
        return found.T == search.End && curve.HasSeam(search) ? AtSeam(curve, found) : found;
    }

    /// <summary>A minimum just before the seam can round to the end. If its point is the seam's, it has the start's t.</summary>
    private static ClosestPointResult AtSeam(CurveCore curve, ClosestPointResult found) =>
        CurveEvaluation.IsAtStart(curve, new Vector3D(found.Point.X, found.Point.Y, found.Point.Z), out _)
            ? found with { T = curve.Domain.Start + 0.0 }
            : found;
}
