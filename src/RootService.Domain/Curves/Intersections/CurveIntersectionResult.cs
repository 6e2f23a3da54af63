namespace RootService.Domain;

/// <summary>How two curves meet at an intersection.</summary>
public enum ContactKind
{
    /// <summary>In the plane, one curve passes to the other side of the other. In space, the multiplicity is odd.</summary>
    Crossing,

    /// <summary>In the plane, it leaves on the side on which it came. In space, the multiplicity is even.</summary>
    Touching,

    /// <summary>The contact holds an end of either curve.</summary>
    Endpoint,
}

/// <summary>One place where two curves meet, or one curve meets itself.</summary>
/// <param name="First">The index of the first curve.</param>
/// <param name="Second">The index of the second, which is not lower.</param>
/// <param name="S">The parameter on the first curve. Against itself, a curve has the lower parameter here.</param>
/// <param name="T">The parameter on the second curve.</param>
/// <param name="Point">The point on the first curve.</param>
/// <param name="Distance">The gap between the curves there.</param>
/// <param name="Multiplicity">The order of contact: 1 at an angle, 2 for a tangency, 3 if the curvatures agree too.</param>
/// <param name="Kind">How the curves meet.</param>
/// <param name="SInterval">
/// Holds <paramref name="S"/> and the contact's exact intersections. Across a seam it goes on past the end of the domain.
/// </param>
/// <param name="TInterval">The same for <paramref name="T"/>.</param>
public readonly record struct CurveIntersection(
    int First,
    int Second,
    double S,
    double T,
    CurvePoint Point,
    double Distance,
    int Multiplicity,
    ContactKind Kind,
    Interval SInterval,
    Interval TInterval);

/// <summary>An arc that two curves share, or that one curve runs along twice.</summary>
/// <param name="First">The index of the first curve.</param>
/// <param name="Second">The index of the second, which is not lower.</param>
/// <param name="SStart">Where the arc starts on the first curve.</param>
/// <param name="SEnd">Where it ends on the first curve, after its start.</param>
/// <param name="TStart">The second curve's parameter at <paramref name="SStart"/>.</param>
/// <param name="TEnd">Its parameter at <paramref name="SEnd"/>: the lower one, if the curves run opposite ways.</param>
public readonly record struct CurveOverlap(int First, int Second, double SStart, double SEnd, double TStart, double TEnd);

/// <summary>Everything that curves share. Each list is in the order of the curves' indices, and then of the parameters.</summary>
public sealed record CurveIntersectionResult
{
    /// <summary>The isolated intersections.</summary>
    public required IReadOnlyList<CurveIntersection> Intersections { get; init; }

    /// <summary>The shared arcs. Their ends are not intersections too.</summary>
    public required IReadOnlyList<CurveOverlap> Overlaps { get; init; }

    /// <summary>
    /// True only if the contacts and all their fields are proven, as docs/internals/contract-intersections.md states.
    /// </summary>
    public required bool Certified { get; init; }

    /// <summary>What is not proven, and how a curve was read where that was not plain.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }
}
