using System.ComponentModel;
using RootService.Api.Features.Curves;
using RootService.Api.Pipeline.Operations;
using RootService.Domain;

namespace RootService.Api.Features.Intersections;

[Description("Everything that the curves share. Each list is sorted by `curves`, and then by the parameters.")]
internal sealed class IntersectionsResponse : OperationResponse, ISolved
{
    [Description("The isolated intersections. A tangency comes once.")]
    public required IReadOnlyList<CurveHit> Intersections { get; init; }

    [Description("The shared arcs. Their ends are not intersections too.")]
    public required IReadOnlyList<SharedArc> Overlaps { get; init; }

    public required IntersectionDiagnostics Diagnostics { get; init; }

    (Solver Solver, TierCounts? Tiers) ISolved.Effort => (Solver.Auto, null);
}

[Description("One place where two curves meet, or one curve meets itself.")]
internal sealed class CurveHit(CurveIntersection hit, int dimension)
{
    [Description("The indices of the two curves, the lower first.")]
    public int[] Curves => [hit.First, hit.Second];

    [Description("The parameter on each curve. For a curve against itself, the lower comes first.")]
    public double[] T => [hit.S, hit.T];

    [Description("The point on the first curve.")]
    public double[] Point => CurveRequest.Coordinates(hit.Point, dimension);

    [Description("The gap between the curves there.")]
    public double Distance => hit.Distance;

    [Description("The order of contact: 1 at an angle, 2 for a tangency, 3 if the curvatures agree too.")]
    public int Multiplicity => hit.Multiplicity;

    [Description(
        "`endpoint` if the contact holds an end of either curve. Otherwise, in two dimensions by the sides on which one curve "
        + "meets and leaves the other, and in three by whether the multiplicity is odd.")]
    public ContactKind Kind => hit.Kind;

    [Description(
        "For each curve, a range that holds its `t` and the contact's exact intersections. "
        + "Across the seam of a closed curve it goes on past the end of the domain.")]
    public Interval[] Intervals => [hit.SInterval, hit.TInterval];
}

[Description("An arc that two curves share, or that one curve runs along twice.")]
internal sealed class SharedArc(CurveOverlap overlap)
{
    [Description("The indices of the two curves, the lower first.")]
    public int[] Curves => [overlap.First, overlap.Second];

    [Description("[[s0, s1], [t0, t1]], with s0 < s1. t0 goes with s0, so t0 > t1 if the curves run opposite ways.")]
    public double[][] Intervals => [[overlap.SStart, overlap.SEnd], [overlap.TStart, overlap.TEnd]];
}

[Description("Whether the answer is proven, and what was noticed about the input.")]
internal sealed class IntersectionDiagnostics(CurveIntersectionResult result)
{
    [Description("True only if the contacts and all their fields are proven for this input.")]
    public bool Certified => result.Certified;

    [Description("What is not proven, and how a curve was read where that was not plain.")]
    public IReadOnlyList<string> Warnings => result.Warnings;
}
