using System.Runtime.CompilerServices;
using RootService.Domain.Curves.Places;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Numerics;
using RootService.Domain.Solvers.Certified;
using RootService.Domain.Splines;

namespace RootService.Domain.Curves.Planes;

/// <summary>Runs the certified solver on a <see cref="PlaneDistance"/>, and turns its roots into points.</summary>
internal static class PlaneSearch
{
    private const int FoursOnStack = 16;

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static IntersectionResult Run(CurveCore curve, in Plane plane, Interval? interval, CancellationToken cancellation)
    {
        bool plain = plane.Tolerance is null && interval is null;
        RootOptions options = plain ? RootOptions.Default : new RootOptions { Tolerance = plane.Tolerance, Interval = interval };
        Interval search = plain ? curve.Domain : options.SearchWithin(curve.Domain);
        Witness? seam = curve.HasSeam(search) ? Witness.OfSeam() : null;
        var distance = new PlaneDistance(curve, plane, seam is not null, cancellation);
        int count = distance.Count, fours = (count + 3) / 4;
        Span<PlaneHeights.Four> storage = fours <= FoursOnStack
            ? stackalloc PlaneHeights.Four[FoursOnStack]
            : GC.AllocateUninitializedArray<PlaneHeights.Four>(fours);
        var heights = new PlaneHeights(ref distance, storage);
        (int, Interval[]) signs = heights.Compute(cancellation);
        TierPipeline pipeline = TierPipeline.Rent();
        try
        {
            RootDiagnostics diagnostics = CertifiedSolver.Find(
                ref heights, new Search(search, Witness: seam), curve.Domain, signs, options, pipeline, cancellation);
            PlaneIntersection[] hits = Hits(in distance, ref heights, search, pipeline.Findings.Roots.Items, cancellation);
            if (count < curve.Points.Length)
                diagnostics = WithSpansLeftOut(curve, search, diagnostics, cancellation);
            return new IntersectionResult
            {
                Intersections = seam is null ? hits : JoinEnds(in distance, seam, hits, cancellation),
                Overlaps = pipeline.Findings.ZeroIntervals.Items.ToArray(),
                Jumps = pipeline.Findings.Jumps.Items.ToArray(),
                Diagnostics = RootFinder.WithWarnings(diagnostics, curve.Warnings),
            };
        }
        finally
        {
            pipeline.Return();
        }
    }

    /// <summary>Counts the spans that the tree dropped with those that the scan did.</summary>
    private static RootDiagnostics WithSpansLeftOut(
        CurveCore curve, Interval search, RootDiagnostics found, CancellationToken cancellation)
    {
        TierCounts tiers = found.Tiers.GetValueOrDefault();
        (int first, int last) = SpanTree.LeavesOf(curve.Tree(cancellation), curve, search);
        int dropped = Math.Max(last - first + 1 - tiers.Doubles - tiers.DoubleDoubles - tiers.Exact, 0);
        return found with { Tiers = tiers with { Scan = dropped } };
    }

    [SkipLocalsInit]
    private static PlaneIntersection[] Hits(
        in PlaneDistance distance,
        scoped ref PlaneHeights heights,
        Interval search,
        ReadOnlySpan<Root> roots,
        CancellationToken cancellation)
    {
        PlaneIntersection[] hits = roots.Length == 0 ? [] : new PlaneIntersection[roots.Length];
        CurveCore curve = distance.Curve;
        List<int>? left = null;
        for (int i = 0, span = curve.Degree; i < hits.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            ref readonly Root root = ref roots[i];
            span = curve.SpanAt(root.X, from: span);
            PointBall point = default;
            BezierSpan? piece = curve.LocalSpan(span);
            if (!(piece is not null && RootPlaces.IsPlainCrossing(in root, piece.Part)
                && RootPlaces.TryPolish(piece, new HeightAlong(piece, in distance.Plane, curve.Factor), in root, out point)))
            {
                (left ??= []).Add(i);
            }

            hits[i] = new PlaneIntersection(
                root.X, point.Rounded(curve), root.Multiplicity, root.Kind, root.Interval.GetValueOrDefault());
        }

        if (left is not null)
        {
            var places = new RootPlaces(
                curve, distance.AsSpline(), search, curve.HasSeam(search), distance.PrefersBeforeGap, cancellation);
            PointBall[] points = places.Find(ref heights, roots, left);
            for (int i = 0; i < points.Length; i++)
                hits[left[i]] = hits[left[i]] with { Point = points[i].Rounded(curve) };
        }

        return hits;
    }

    /// <summary>Makes one hit, at the start, of those at the two ends.</summary>
    private static PlaneIntersection[] JoinEnds(
        in PlaneDistance distance, Witness witness, PlaneIntersection[] hits, CancellationToken cancellation)
    {
        PlaneIntersection[] ends = Array.FindAll(hits, hit => hit.Kind == RootKind.Endpoint);
        if (ends.Length == 0 && !distance.WidensSeam)
            return hits;
        PlaneIntersection[] inner = Array.FindAll(hits, hit => hit.Kind != RootKind.Endpoint);
        BandedSpline spline = distance.AsSpline();
        SeamSide leaving = SeamSide.AtStart(spline, witness, cancellation);
        if (Seam.Kind(leaving, SeamSide.AtEnd(spline, witness, cancellation)) is not { } kind)
            return inner;
        CurveCore curve = distance.Curve;
        double start = curve.Domain.Start + 0.0;
        CurvePoint point = CurveArc.PointAt(curve, curve.SpanAt(start), start, cancellation).Rounded(curve);
        int multiplicity = Seam.Multiplicity(witness.AtStart, witness.AtEnd);
        Interval around = ends.Length > 0 && ends[0].T == start ? ends[0].Interval : new Interval(start, start);
        return [new PlaneIntersection(start, point, multiplicity, kind, around), .. inner];
    }

    /// <summary>W times the height above the plane, with M = Σ|normal[k]|·R[k]. R bounds the span seen from the plane.</summary>
    private readonly struct HeightAlong : ISpanFunction
    {
        private readonly DoubleDouble4 away;
        private readonly Double4 normal;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public HeightAlong(BezierSpan piece, in Plane plane, double factor)
        {
            normal = plane.Normal.ToLanes();
            away = DoubleDouble4.Sum(piece.Origin.ToLanes(), plane.Origin.ToLanes() * -factor);
            Double4 reach = piece.Extent.ToLanes() + Double4.Abs(away.High) + new Double4(BezierSpan.Floor);
            Size = (Double4.Abs(normal) * reach).SumOfThree;
        }

        public double Size { get; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (double Value, double Slope) At(in Jet jet)
        {
            DoubleDouble4 terms = (jet.Value + (away * jet.Value.Last)) * new DoubleDouble4(normal, default);
            Double4 slope = normal * (jet.Derivative.High + (away.High * jet.Derivative.High.W));
            return (terms.SumOfThree(), slope.SumOfThree);
        }
    }
}
