using System.Runtime.CompilerServices;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Exact;
using RootService.Domain.Solvers;
using RootService.Domain.Solvers.Certified;
using RootService.Domain.Solvers.Certified.Scan;
using RootService.Domain.Splines;

namespace RootService.Domain.Curves.Places;

/// <summary>Chooses between the two control points at a gap: true for the one before index <paramref name="after"/>.</summary>
internal delegate bool GapRule(RootKind kind, int after);

/// <summary>
/// The curve's points at the roots of a spline over its parameter. Each belongs to the exact parameter: the zero of derivative
/// m − 1 that x stands for, or x itself if there is none (docs/internals/proofs-curves.md).
/// </summary>
internal sealed class RootPlaces(
    CurveCore curve, BandedSpline spline, Interval search, bool hasSeam, GapRule gapRule, CancellationToken cancellation)
{
    /// <summary>The solver's x is next to its zero. Only 0 may be further off, by half this share of the span's width.</summary>
    private const double SlackAtZero = 1.0 / (1L << 59);

    private const int BitsAtOnce = 16;

    /// <summary>A crossing strictly inside a span has exactly one exact zero, which its interval holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsPlainCrossing(in Root root, Interval span) =>
        root is { Multiplicity: 1, Kind: RootKind.Rising or RootKind.Falling, Interval: { } around }
        && around.Start > span.Start && around.End < span.End;

    /// <summary>The short cut for a plain crossing of <paramref name="function"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryPolish<TFunction>(BezierSpan span, in TFunction function, in Root root, out PointBall point)
        where TFunction : struct, ISpanFunction
    {
        (double low, double high) = root.Interval.GetValueOrDefault();
        double inverse = 1 / (span.Part.End - span.Part.Start), guess = (root.X - span.Part.Start) * inverse;
        bool found = PolishedZero.TryFind(span, in function, guess, out PolishedZero zero);
        point = zero.Point;

        // The root's own zero is this near to the guess, so it is the one that was found.
        return found && Math.Abs(zero.Near - guess) + ((high - low) * inverse) + (16 * ErrorFree.Unit) < zero.UniqueWithin;
    }

    /// <summary>The points of the roots with the given indices, which ascend.</summary>
    /// <param name="source">What the solver searched, which it may have to search again.</param>
    /// <param name="roots">All that it found.</param>
    /// <param name="wanted">The indices.</param>
    public PointBall[] Find<TSource>(scoped ref TSource source, scoped ReadOnlySpan<Root> roots, List<int> wanted)
        where TSource : ISplineSource, allows ref struct
    {
        var points = new PointBall[wanted.Count];
        List<(int Index, Interval Around)> hard = [];
        for (int i = 0; i < points.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            Root root = roots[wanted[i]];
            if (Precision.Try<PointBall, WindowSearch>(new WindowSearch(this, root)) is { } point)
                points[i] = point;
            else
                hard.Add((i, root.Interval.GetValueOrDefault()));
        }

        if (hard.Count == 0)
            return points;

        // Several stretches can lie between two doubles, and only the solver can tell which zero is whose.
        var witness = new Witness([.. hard.Select(root => root.Around).OrderBy(part => part.Start)]) { HasSeam = hasSeam };
        var again = new Search(search, Witness: witness);
        CertifiedSolver.Run(ref source, again, search, (0, []), RootOptions.Default, null, cancellation);
        foreach ((int i, _) in hard)
        {
            Root root = roots[wanted[i]];
            (Place place, AlgebraicNumber? exact) = witness.Roots.ElementAtOrDefault(wanted[i]);
            points[i] = exact is null ? At(root.X, root.Kind) : At(place, exact, root.Kind);
        }

        return points;
    }

    /// <summary>The point at exactly <paramref name="t"/>. An end of the search is seen from the inside.</summary>
    public PointBall At(double t, RootKind kind)
    {
        int span = t == search.End && t > search.Start ? curve.SpanBefore(t) : curve.SpanAt(t);
        if (t > search.Start && t == curve.Knots[span] && curve.HasGapBefore(span) && gapRule(kind, span - curve.Degree))
            span = curve.SpanBefore(t);
        return CurveArc.PointAt(curve, span, t, cancellation);
    }

    /// <summary>Halves the piece, with exact comparisons, until the part that is left is small in space.</summary>
    private PointBall At(Place place, AlgebraicNumber exact, RootKind kind)
    {
        Rational low = default, width = Rational.From(1);
        if (exact.CompareTo(low, cancellation) == 0)
            return At(place.Start, kind);
        if (exact.CompareTo(width, cancellation) == 0)
            return At(place.End, kind);
        var arc = new CurveArc<WideBall>(curve, curve.SpanAt(place.Start), new Interval(place.Start, place.End), cancellation);
        while (true)
        {
            double start = 0, share = 1;
            for (int bit = 0; bit < BitsAtOnce; bit++)
            {
                (share, width) = (share / 2, Rational.Scale(width, -1));
                if (exact.CompareTo(low + width, cancellation) >= 0)
                    (start, low) = (start + share, low + width);
            }

            arc = arc.Part(new Interval(start, start + share));
            if (arc.Enclose(0) is var point && point.Error.Largest <= curve.Accuracy / 1024)
                return point;
        }
    }

    /// <summary>Looks for the zero as far from x as the solver allows. Null if what it sees there proves nothing.</summary>
    private PointBall? InWindow<T>(Root root)
        where T : struct, IScalar<T>
    {
        Interval window = Window(root);
        if (root.Kind == RootKind.Endpoint || window.Start == window.End)
            return At(root.X, root.Kind);

        // A zero in the window is the root's own if the root is known to have one there, or if all of it is in the band.
        bool known = root is { Multiplicity: 1, Kind: not RootKind.Touching } && window == root.Interval && !HoldsBreak(window);
        HashSet<double> onEdges = [];
        List<PointBall> inside = [];
        (int first, int last) = curve.SpansOf(window);
        for (int span = first; span <= last; span++)
        {
            Interval part = curve.PartOf(span, window);
            if (part.Start == part.End)
                continue;
            var piece = SplinePiece<T>.At(spline, part.Start, cancellation);
            T[] coefficients = piece.Derivative(root.Multiplicity - 1, part, cancellation);
            if (DescartesSigns.Of(coefficients) is not { First: not 0, Changes: <= 1 } signs)
                return null;
            if (!known && !piece.IsInBand(part, cancellation))
                return null;
            if (T.SignOf(coefficients[0]) == 0)
                onEdges.Add(part.Start);
            if (T.SignOf(coefficients[^1]) == 0)
                onEdges.Add(part.End);
            if (signs.Changes == 0)
                continue;
            var arc = new ArcPolynomial<T>(new CurveArc<T>(curve, span, part, cancellation), coefficients);
            if (arc.EncloseZero(signs.First, curve.Accuracy / 16, widestShare: 1) is not { } zero)
                return null;
            inside.Add(zero.Point);
        }

        return onEdges.Count + inside.Count > 1 ? null
            : inside.Count == 1 ? inside[0]
            : At(onEdges.FirstOrDefault(root.X), root.Kind);
    }

    private Interval Window(Root root)
    {
        (double low, double high) = root.Interval.GetValueOrDefault();
        double Slack(int span) =>
            root.Multiplicity == 1 || root.X != 0 ? 0 : (SlackAtZero * curve.Knots[span + 1]) - (SlackAtZero * curve.Knots[span]);
        double slack = Math.Max(Slack(curve.SpanBefore(root.X)), Slack(curve.SpanAt(root.X)));
        return new Interval(
            Math.Max(Math.BitDecrement(root.X - slack), low), Math.Min(Math.BitIncrement(root.X + slack), high));
    }

    /// <summary>True if the spline may jump in the window or at one of its ends.</summary>
    private bool HoldsBreak(Interval window)
    {
        ReadOnlySpan<double> knots = spline.Knots;
        return KnotSpans.CountUpTo(knots, window.End) - KnotSpans.CountBelow(knots, window.Start) > spline.Degree;
    }

    private readonly struct WindowSearch(RootPlaces places, Root root) : IAttempt<PointBall>
    {
        public PointBall? In<T>()
            where T : struct, IScalar<T> => places.InWindow<T>(root);
    }
}
