using System.Runtime.InteropServices;
using RootService.Domain.Curves.ClosestPoints;
using RootService.Domain.Curves.Extrema;
using RootService.Domain.Curves.Input;
using RootService.Domain.Curves.Planes;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;

namespace RootService.Domain;

/// <summary>A NURBS curve in two or three dimensions, clamped or not. Instances are valid and immutable.</summary>
/// <example><code>
/// var arc = new NurbsCurve(2, [0, 0, 0, 1, 1, 1], points: [[1, 0], [1, 1], [0, 1]], weights: [1, Math.Sqrt(0.5), 1]);
/// var hits = arc.IntersectPlane(point: [0.5, 0], normal: [1, 0]).Intersections;
/// </code></example>
public sealed partial class NurbsCurve
{
    /// <summary>Checks and copies a curve.</summary>
    /// <param name="degree">The degree d, one less than the order.</param>
    /// <param name="knots">n + d + 1 knots that do not decrease, none repeated more than d + 1 times.</param>
    /// <param name="points">
    /// The n control points, all with two or all with three coordinates, not multiplied by the weights.
    /// </param>
    /// <param name="weights">A positive weight for each point; empty for a polynomial curve.</param>
    /// <exception cref="InvalidInputException">The arguments describe no curve.</exception>
    public NurbsCurve(
        int degree, ReadOnlySpan<double> knots, IReadOnlyList<double[]> points, ReadOnlySpan<double> weights = default)
        : this(Reader(points, weights).Plain(degree, knots))
    {
    }

    private NurbsCurve(CurveCore core) => Core = core;

    /// <summary>The degree d of each piece.</summary>
    public int Degree => Core.Degree;

    /// <summary>2 or 3.</summary>
    public int Dimension => Core.Dimension;

    /// <summary>The n + d + 1 knots, in order.</summary>
    public ReadOnlySpan<double> Knots => Core.Knots;

    /// <summary>The n control points.</summary>
    public ReadOnlySpan<CurvePoint> Points => MemoryMarshal.Cast<Vector3D, CurvePoint>(Core.Points);

    /// <summary>The n weights; empty if none were given.</summary>
    public ReadOnlySpan<double> Weights => Core.Weights;

    /// <summary>The range of the parameter, from knot d to knot n.</summary>
    public Interval Domain => Core.Domain;

    /// <summary>How the input was read, where that was not plain. Every answer repeats these in its diagnostics.</summary>
    public IReadOnlyList<string> Warnings => Core.Warnings;

    /// <summary>True if the curve was given as closed or periodic, so that its two ends are one ordinary point.</summary>
    public bool IsClosed => Core.IsClosed;

    internal CurveCore Core { get; }

    /// <summary>
    /// Reads a curve as CAD kernels write it: with distinct knots and their multiplicities (STEP, Open CASCADE), or
    /// without the two outermost knots (Rhino), which <see cref="Warnings"/> then tells.
    /// </summary>
    /// <param name="degree">The degree d, one less than the order.</param>
    /// <param name="knots">The knots.</param>
    /// <param name="points">The control points, not multiplied by the weights.</param>
    /// <param name="weights">A positive weight for each point; empty for a polynomial curve.</param>
    /// <param name="multiplicities">How often each knot counts; empty if the knots are written out.</param>
    /// <exception cref="InvalidInputException">The arguments describe no curve.</exception>
    public static NurbsCurve Import(
        int degree,
        ReadOnlySpan<double> knots,
        IReadOnlyList<double[]> points,
        ReadOnlySpan<double> weights = default,
        ReadOnlySpan<int> multiplicities = default) => new(Reader(points, weights).Import(degree, knots, multiplicities));

    /// <summary>Reads a curve from as little as its points, or as any of the CAD kernels holds it.</summary>
    /// <param name="points">The control points, all with two or all with three coordinates.</param>
    /// <param name="degree">The degree. Null takes it from the knots, and without knots makes one Bézier piece.</param>
    /// <param name="knots">As for <see cref="Import"/>; empty for evenly spaced ones on [0, 1].</param>
    /// <param name="weights">A positive weight for each point; empty for a polynomial curve.</param>
    /// <param name="multiplicities">How often each knot counts; empty if the knots are written out.</param>
    /// <param name="periodic">True if knots and points cover one period, as in Open CASCADE. The curve is then closed.</param>
    /// <param name="closed">True if the two ends, which must meet, are one ordinary point.</param>
    /// <exception cref="InvalidInputException">The arguments describe no curve, or more than one.</exception>
    public static NurbsCurve Create(
        IReadOnlyList<double[]> points,
        int? degree = null,
        ReadOnlySpan<double> knots = default,
        ReadOnlySpan<double> weights = default,
        ReadOnlySpan<int> multiplicities = default,
        bool periodic = false,
        bool closed = false) => new(Reader(points, weights).Read(degree, knots, multiplicities, periodic, closed));

    /// <inheritdoc cref="Create"/>
    /// <param name="points">The control points.</param>
    /// <param name="dimension">3, or 2 if every <see cref="CurvePoint.Z"/> is zero and is to be left out.</param>
    /// <param name="degree">The degree. Null takes it from the knots, and without knots makes one Bézier piece.</param>
    /// <param name="knots">As for <see cref="Import"/>; empty for evenly spaced ones on [0, 1].</param>
    /// <param name="weights">A positive weight for each point; empty for a polynomial curve.</param>
    /// <param name="multiplicities">How often each knot counts; empty if the knots are written out.</param>
    /// <param name="periodic">True if knots and points cover one period, as in Open CASCADE. The curve is then closed.</param>
    /// <param name="closed">True if the two ends, which must meet, are one ordinary point.</param>
    public static NurbsCurve FromPoints(
        ReadOnlySpan<CurvePoint> points,
        int dimension = 3,
        int? degree = null,
        ReadOnlySpan<double> knots = default,
        ReadOnlySpan<double> weights = default,
        ReadOnlySpan<int> multiplicities = default,
        bool periodic = false,
        bool closed = false)
    {
        var reader = new CurveReader(CurveValidation.Points(points, dimension), dimension, weights.ToArray());
        return new(reader.Read(degree, knots, multiplicities, periodic, closed));
    }

    /// <summary>The curve's point at <paramref name="t"/>, in doubles. At a gap the later piece counts.</summary>
    /// <exception cref="InvalidInputException">The parameter lies outside the domain.</exception>
    public CurvePoint PointAt(double t) => Domain.Contains(t)
        ? CurvePoint.From(CurveEvaluation.PointAt(Core, t))
        : throw InvalidInputException.For($"t", $"Found {t}; expected a parameter in the domain {Domain}.");

    /// <summary>Finds everything that the curve shares with a plane, or in two dimensions with a line.</summary>
    /// <param name="point">A point of the plane.</param>
    /// <param name="normal">The plane's normal, of any length but zero.</param>
    /// <param name="tolerance">
    /// Null allows for the input's rounding, zero is exact, and a positive value also allows this distance.
    /// </param>
    /// <param name="interval">Search only these parameters. It is cut to the domain, which it must meet.</param>
    /// <param name="cancellation">Stops the work, inside exact arithmetic too.</param>
    /// <exception cref="InvalidInputException">The plane, the tolerance or the interval is invalid.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public IntersectionResult IntersectPlane(
        ReadOnlySpan<double> point,
        ReadOnlySpan<double> normal,
        double? tolerance = null,
        Interval? interval = null,
        CancellationToken cancellation = default)
    {
        Vector3D origin = CurveValidation.Point(point, Dimension, "point");
        var plane = new Plane(origin, CurveValidation.Normal(normal, Dimension), tolerance);
        return PlaneSearch.Run(Core, in plane, interval, cancellation);
    }

    /// <summary>Finds the point of the curve that is nearest to <paramref name="point"/>: the global minimum.</summary>
    /// <param name="point">Any point of the curve's dimension.</param>
    /// <param name="cancellation">Stops the work, inside exact arithmetic too.</param>
    /// <exception cref="InvalidInputException">The point is invalid.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public ClosestPointResult ClosestPoint(ReadOnlySpan<double> point, CancellationToken cancellation = default) =>
        ClosestPointSearch.Run(Core, CurveValidation.Point(point, Dimension, "point"), Domain, cancellation);

    /// <summary>Finds the nearest point among the parameters in <paramref name="interval"/>.</summary>
    /// <param name="point">Any point of the curve's dimension.</param>
    /// <param name="interval">It is cut to the domain, which it must meet.</param>
    /// <param name="cancellation">Stops the work, inside exact arithmetic too.</param>
    /// <exception cref="InvalidInputException">The point or the interval is invalid.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public ClosestPointResult ClosestPointWithin(
        ReadOnlySpan<double> point, Interval interval, CancellationToken cancellation = default) =>
        ClosestPointSearch.Run(Core, CurveValidation.Point(point, Dimension, "point"), Within(interval), cancellation);

    /// <summary>Finds the tight bounding box, and where each coordinate turns.</summary>
    /// <param name="cancellation">Stops the work, inside exact arithmetic too.</param>
    /// <exception cref="InvalidInputException">
    /// The curve is too large (docs/internals/contract-curves.md has the limits).
    /// </exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public ExtremaResult Extrema(CancellationToken cancellation = default) => ExtremaSearch.Run(Core, Domain, cancellation);

    /// <summary>Finds the box and the turning points of the part of the curve in <paramref name="interval"/>.</summary>
    /// <param name="interval">It is cut to the domain, which it must meet.</param>
    /// <param name="cancellation">Stops the work, inside exact arithmetic too.</param>
    /// <exception cref="InvalidInputException">The interval is invalid, or the curve too large.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public ExtremaResult ExtremaWithin(Interval interval, CancellationToken cancellation = default) =>
        ExtremaSearch.Run(Core, Within(interval), cancellation);

    private Interval Within(Interval interval) => new RootOptions { Interval = interval }.SearchWithin(Domain);

    private static CurveReader Reader(IReadOnlyList<double[]> points, ReadOnlySpan<double> weights)
    {
        ArgumentNullException.ThrowIfNull(points);
        int dimension = CurveValidation.Dimension(points);
        return new CurveReader(CurveValidation.Points(points, dimension), dimension, weights.ToArray());
    }
}
