using System.Runtime.CompilerServices;
using RootService.Domain.Geometry;
using RootService.Domain.Splines;

namespace RootService.Domain.Curves.Input;

/// <summary>Decides whether lists of numbers are points of one space.</summary>
internal static class CurveValidation
{
    /// <summary>The dimension that the first point sets.</summary>
    public static int Dimension(IReadOnlyList<double[]> points)
    {
        if (points.Count == 0)
            throw NoPoints();
        int dimension = points[0]?.Length ?? 0;
        if (dimension is 2 or 3)
            return dimension;
        string hint = dimension == 4
            ? " If they are homogeneous (wx, wy, wz, w), as in Rhino and verb, divide by w and give w in weights."
            : "";
        if (dimension > 3 && points.Count is 2 or 3)
            hint += " If each list holds one coordinate of all the points, transpose them.";
        throw InvalidInputException.For($"points[0]", $"Found {dimension} coordinates; expected 2 or 3.{hint}");
    }

    public static Vector3D[] Points(IReadOnlyList<double[]> points, int dimension)
    {
        var read = new Vector3D[points.Count];
        for (int i = 0; i < read.Length; i++)
            read[i] = Point(points[i], dimension, "points", i);
        return read;
    }

    public static Vector3D[] Points(ReadOnlySpan<CurvePoint> points, int dimension)
    {
        if (points.IsEmpty)
            throw NoPoints();
        if (dimension is not (2 or 3))
            throw InvalidInputException.For($"dimension", $"Found {dimension}; expected 2 or 3.");
        var read = new Vector3D[points.Length];
        for (int i = 0; i < read.Length; i++)
        {
            read[i] = Point([points[i].X, points[i].Y, points[i].Z], 3, "points", i);
            if (dimension == 2 && read[i].Z != 0)
                throw InvalidInputException.For($"points[{i}][2]", $"Found {read[i].Z}; expected 0 in two dimensions.");
        }

        return read;
    }

    /// <summary>Reads the point in <paramref name="field"/>, or in its item <paramref name="index"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D Point(ReadOnlySpan<double> coordinates, int dimension, string field, int? index = null)
    {
        if (coordinates.Length == dimension)
        {
            var point = new Vector3D(coordinates[0], coordinates[1], dimension == 3 ? coordinates[2] : 0);
            if (point.IsFinite)
                return point;
        }

        throw BadPoint(coordinates, dimension, field, index);
    }

    public static Vector3D Normal(ReadOnlySpan<double> coordinates, int dimension)
    {
        Vector3D normal = Point(coordinates, dimension, "normal");
        return normal.X != 0 || normal.Y != 0 || normal.Z != 0
            ? normal
            : throw new InvalidInputException("normal", "Found the zero vector; expected a direction.");
    }

    private static InvalidInputException NoPoints() => new("points", "Found no points; expected at least one.");

    private static InvalidInputException BadPoint(ReadOnlySpan<double> coordinates, int dimension, string field, int? index)
    {
        field = index is null ? field : $"{field}[{index}]";
        SplineValidation.CheckFinite(coordinates, field);
        return InvalidInputException.For(
            $"{field}", $"Found {coordinates.Length} coordinates; expected {dimension}, as in the curve's first point.");
    }
}
