using RootService.Domain.Geometry;

namespace RootService.Domain;

/// <summary>A point of a curve. <paramref name="Z"/> is zero in two dimensions.</summary>
/// <param name="X">The first coordinate.</param>
/// <param name="Y">The second coordinate.</param>
/// <param name="Z">The third coordinate.</param>
public readonly record struct CurvePoint(double X, double Y, double Z)
{
    /// <summary>Adding zero turns a −0 into 0.</summary>
    internal static CurvePoint From(Vector3D point) => new(point.X + 0.0, point.Y + 0.0, point.Z + 0.0);
}
