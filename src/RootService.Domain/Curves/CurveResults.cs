namespace RootService.Domain;

/// <summary>A point of a curve. <paramref name="Z"/> is zero in two dimensions.</summary>
/// <param name="X">The first coordinate.</param>
/// <param name="Y">The second coordinate.</param>
/// <param name="Z">The third coordinate.</param>
public readonly record struct CurvePoint(double X, double Y, double Z);

/// <summary>One place where a curve meets a plane.</summary>
/// <param name="T">The curve's parameter, as accurate as <see cref="Root.X"/>.</param>
/// <param name="Point">The curve's point there.</param>
/// <param name="Multiplicity">1 for a crossing, 2 or more for a tangency.</param>
/// <param name="Kind">Rising if the curve passes to the side that the normal points to.</param>
/// <param name="Interval">Holds <paramref name="T"/> and every exact intersection that this one stands for.</param>
public readonly record struct PlaneIntersection(double T, CurvePoint Point, int Multiplicity, RootKind Kind, Interval Interval);

/// <summary>Everything that a curve and a plane share, each list in the order of the parameter.</summary>
public sealed record IntersectionResult
{
    /// <summary>The isolated intersections.</summary>
    public required IReadOnlyList<PlaneIntersection> Intersections { get; init; }

    /// <summary>The ranges of the parameter on which the curve lies in the plane.</summary>
    public required IReadOnlyList<Interval> Overlaps { get; init; }

    /// <summary>The knots at which a curve with a gap leaps across the plane.</summary>
    public required IReadOnlyList<double> Jumps { get; init; }

    /// <summary>How the answer was reached.</summary>
    public required RootDiagnostics Diagnostics { get; init; }
}

/// <summary>The point of a curve that is nearest to a given one.</summary>
public sealed record ClosestPointResult
{
    /// <summary>The curve's parameter; the lowest, if several are equally near.</summary>
    public required double T { get; init; }

    /// <summary>The curve's point there.</summary>
    public required CurvePoint Point { get; init; }

    /// <summary>Its distance from the given point.</summary>
    public required double Distance { get; init; }

    /// <summary>How the answer was reached, summed over the spans.</summary>
    public required RootDiagnostics Diagnostics { get; init; }
}

/// <summary>How a coordinate turns.</summary>
public enum TurningKind
{
    /// <summary>It falls, and then rises.</summary>
    Minimum,

    /// <summary>It rises, and then falls.</summary>
    Maximum,

    /// <summary>Its derivative is zero at an end of the curve.</summary>
    Endpoint,
}

/// <summary>A place where one coordinate of a curve turns, smoothly or at a kink.</summary>
/// <param name="T">The curve's parameter.</param>
/// <param name="Point">The curve's point there.</param>
/// <param name="Kind">How the coordinate turns.</param>
public readonly record struct TurningPoint(double T, CurvePoint Point, TurningKind Kind);

/// <summary>Where one coordinate of a curve turns or stands still, each list in the order of the parameter.</summary>
public sealed record AxisExtrema
{
    /// <summary>The isolated turning points.</summary>
    public required IReadOnlyList<TurningPoint> TurningPoints { get; init; }

    /// <summary>The ranges of the parameter on which the coordinate is constant.</summary>
    public required IReadOnlyList<Interval> ConstantIntervals { get; init; }
}

/// <summary>The smallest box with sides along the axes that holds a curve.</summary>
/// <param name="Min">The least value of each coordinate.</param>
/// <param name="Max">The greatest value of each coordinate.</param>
public readonly record struct BoundingBox(CurvePoint Min, CurvePoint Max);

/// <summary>How far a curve reaches, and where it turns.</summary>
public sealed record ExtremaResult
{
    /// <summary>The box of the curve itself, not of its control points.</summary>
    public required BoundingBox BoundingBox { get; init; }

    /// <summary>An entry for x, one for y and, in three dimensions, one for z.</summary>
    public required IReadOnlyList<AxisExtrema> Axes { get; init; }

    /// <summary>How the answer was reached, summed over the axes.</summary>
    public required RootDiagnostics Diagnostics { get; init; }
}
