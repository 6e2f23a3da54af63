using System.Runtime.CompilerServices;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Curves.Spans;

/// <summary>
/// A valid NURBS curve, as the searches need it. It is immutable. What it builds on demand depends on the curve alone, so
/// two threads that race build the same, and either may win.
/// </summary>
internal sealed class CurveCore
{
    /// <summary>Bounds the memory of <see cref="LocalSpan"/>. A power of two.</summary>
    private const int MostKeptSpans = 1 << 14;

    private readonly double[] knots, weights;
    private readonly Vector3D[] points;
    private BoxTree? tree, trimmedTree;
    private BezierSpan?[]? kept;

    /// <summary>Keeps the arrays, which have been checked. There may be no weights.</summary>
    public CurveCore(int degree, int dimension, double[] knots, Vector3D[] points, double[] weights)
    {
        Degree = degree;
        Dimension = dimension;
        this.knots = knots;
        this.points = points;
        this.weights = weights;
        IsRational = weights.Length > 0 && weights.AsSpan().ContainsAnyExcept(weights[0]);
        Sizes = Box.Around(points).Sizes;
        Exponent = ScaleExponent(Largest);
        Factor = Exponent == 0 ? 1 : Math.ScaleB(1, -Exponent);
    }

    public int Degree { get; }

    public int Dimension { get; }

    public ReadOnlySpan<double> Knots => knots;

    public ReadOnlySpan<Vector3D> Points => points;

    /// <summary>As given: empty if there were none. They matter only if <see cref="IsRational"/>.</summary>
    public ReadOnlySpan<double> Weights => weights;

    /// <summary>False if the weights are absent or all equal.</summary>
    public bool IsRational { get; }

    /// <summary>True if the caller has said that the two ends are one point. They may differ by rounding.</summary>
    public bool IsClosed { get; init; }

    /// <summary>How the input was read, where that was not plain.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public Interval Domain => new(knots[Degree], knots[points.Length]);

    /// <summary>The largest size of each coordinate among the control points.</summary>
    public Vector3D Sizes { get; }

    /// <summary>The largest of <see cref="Sizes"/>. The accuracy ρ is 2^-48 times this.</summary>
    public double Largest => Sizes.Largest;

    /// <summary>Scaled coordinates are divided by 2 to this power, so that their products stay in range.</summary>
    public int Exponent { get; }

    /// <summary>2 to the power of minus <see cref="Exponent"/>.</summary>
    public double Factor { get; }

    /// <summary>ρ in scaled coordinates. If every point is the origin, any positive number serves.</summary>
    public double Accuracy => Banded.RelativeRounding * (Largest == 0 ? 1 : Largest * Factor);

    /// <summary>Brings a size between 2^-74 and 2^65. Ordinary sizes are left as they are.</summary>
    public static int ScaleExponent(double size) =>
        size is 0 or (> 1e-19 and < 1e19) ? 0 : Math.Clamp(Math.ILogB(size), -1000, 1000);

    /// <summary><paramref name="value"/> over 2^<paramref name="exponent"/>, with no radius if that is a double.</summary>
    public static T Scaled<T>(double value, int exponent)
        where T : struct, IScalar<T>
    {
        double scaled = exponent == 0 ? value : Math.ScaleB(value, -exponent);
        return exponent == 0 || double.IsNormal(scaled) ? T.From(scaled) : T.Scale(T.From(value), -exponent);
    }

    public T Scaled<T>(double coordinate)
        where T : struct, IScalar<T> => Scaled<T>(coordinate, Exponent);

    /// <summary>The d + 1 control points that act on a span.</summary>
    public ReadOnlySpan<Vector3D> PointsOf(int span) => points.AsSpan(span - Degree, Degree + 1);

    /// <summary>The 2d + 2 knots around a span.</summary>
    public ReadOnlySpan<double> KnotsOf(int span) => knots.AsSpan(span - Degree, (2 * Degree) + 2);

    /// <summary>The d + 1 weights that act on a span of a rational curve.</summary>
    public ReadOnlySpan<double> WeightsOf(int span) => weights.AsSpan(span - Degree, Degree + 1);

    /// <summary>The weight of a control point; 1 if the weights cancel.</summary>
    public double Weight(int index) => IsRational ? weights[index] : 1;

    /// <summary>The weights of a span are divided by 2 to this power, which brings them to 1 at most.</summary>
    public int WeightExponent(int span)
    {
        double heaviest = 0;
        foreach (double weight in IsRational ? WeightsOf(span) : [])
            heaviest = double.MaxNative(heaviest, weight);
        return IsRational ? Math.ILogB(heaviest) + 1 : 0;
    }

    /// <summary>The part of a span that lies in <paramref name="search"/>.</summary>
    public Interval PartOf(int span, Interval search) =>
        new(double.MaxNative(knots[span], search.Start), double.MinNative(knots[span + 1], search.End));

    /// <summary>The control point that a span starts or ends with at <paramref name="t"/>; −1 if there is none.</summary>
    public int CornerAt(int span, double t) =>
        Degree == 0 || (t == knots[span] && t == knots[span - Degree + 1]) ? span - Degree
        : t == knots[span + 1] && t == knots[span + Degree] ? span
        : -1;

    /// <summary>True if the curve leaps at the knot that an inner span starts with.</summary>
    public bool HasGapBefore(int span) =>
        knots[span] > Domain.Start && knots[span - Degree] == knots[span] && points[span - Degree - 1] != points[span - Degree];

    /// <summary>True if the curve leaps at the knot that an inner span ends with.</summary>
    public bool HasGapAfter(int span) =>
        knots[span + 1] < Domain.End && knots[span + 1 + Degree] == knots[span + 1] && points[span] != points[span + 1];

    /// <summary>The span that holds <paramref name="t"/>; at an inner knot, the later one.</summary>
    public int SpanAt(double t) => KnotSpans.Find(knots, Degree, t);

    /// <summary>The same, for parameters that come in order: t lies in the span <paramref name="from"/> or after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SpanAt(double t, int from)
    {
        for (int span = from; span < from + 8 && span < points.Length; span++)
        {
            if (t < knots[span + 1])
                return span;
        }

        return SpanAt(t);
    }

    /// <summary>The span that holds <paramref name="t"/>; at an inner knot, the earlier one.</summary>
    public int SpanBefore(double t) => KnotSpans.FindFromLeft(knots, Degree, t);

    /// <summary>The first and the last span that a search meets. A single point at a knot belongs to the later span.</summary>
    public (int First, int Last) SpansOf(Interval search) =>
        (SpanAt(search.Start), search.Start == search.End ? SpanAt(search.End) : SpanBefore(search.End));

    /// <summary>True if a search runs all the way round, so that its two ends are one point.</summary>
    public bool HasSeam(Interval search) => IsClosed && search == Domain;

    /// <summary>The <see cref="BezierSpan.Local"/> form of a whole span, which is kept for later questions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public BezierSpan? LocalSpan(int span)
    {
        int slot = (span - Degree) & (MostKeptSpans - 1);
        return kept?[slot] is { } known && known.Span == span ? known : Keep(span, slot);
    }

    /// <summary>The diagnostics of an answer that is proven.</summary>
    public RootDiagnostics Diagnostics(int signChanges, TierCounts tiers) => new()
    {
        Solver = Solver.Auto,
        Certified = true,
        Domain = Domain,
        SignChanges = signChanges,
        Disconnections = [],
        Warnings = Warnings,
        Tiers = tiers,
    };

    /// <summary>The index over the spans, built at the first call.</summary>
    public BoxTree Tree(CancellationToken cancellation) => tree ??= SpanTree.Exact(this, cancellation);

    public BoxTree TrimmedTree(CancellationToken cancellation) => trimmedTree ??= SpanTree.Trimmed(this, cancellation);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private BezierSpan? Keep(int span, int slot)
    {
        if (Degree > BezierSpan.MaxProductDegree)
            return BezierSpan.Local(this, span, PartOf(span, Domain));
        BezierSpan?[] slots = kept ??= new BezierSpan?[Math.Min(points.Length - Degree, MostKeptSpans)];
        return slots[slot] = BezierSpan.Local(this, span, PartOf(span, Domain));
    }
}
