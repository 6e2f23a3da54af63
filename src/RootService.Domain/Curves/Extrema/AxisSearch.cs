using System.Runtime.CompilerServices;
using RootService.Domain.Curves.Places;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Solvers.Certified;
using RootService.Domain.Solvers.Certified.Stretches;

namespace RootService.Domain.Curves.Extrema;

/// <summary>Finds where one coordinate turns. It is given the spans in order, and solves them a batch at a time.</summary>
internal sealed class AxisSearch
{
    /// <summary>In coefficients. A batch ends at the next knot at which the derivative is outside its band.</summary>
    private const int BatchLength = 1 << 11;

    /// <summary>Bounds the memory that a short request can ask for.</summary>
    private const int LongestBatch = 10_000_000;

    private readonly CurveCore curve;
    private readonly int axis;
    private readonly Interval search;
    private readonly CancellationToken cancellation;
    private readonly DerivativeSpline derivative;
    private readonly List<TurningPoint> turns = [];
    private readonly List<Interval> constant = [];
    private readonly CoordinateJumps jumps;

    /// <summary>The jumps up to which the coordinate pauses from the seam, either way.</summary>
    private readonly List<double> jumpsNearSeam = [];

    private SeamSide atStart, atEnd;

    /// <summary>True while every exact zero of the derivative has been a turning point.</summary>
    private bool allPlain = true;

    public AxisSearch(CurveCore curve, int axis, Interval search, CancellationToken cancellation)
    {
        this.curve = curve;
        this.axis = axis;
        this.search = search;
        this.cancellation = cancellation;
        Lower = new BoxSide(curve, axis, -1, search, cancellation);
        Upper = new BoxSide(curve, axis, 1, search, cancellation);
        derivative = new DerivativeSpline(curve, axis, cancellation);
        jumps = new CoordinateJumps(curve, axis);
    }

    public BoxSide Lower { get; }

    public BoxSide Upper { get; }

    /// <summary>Those of each batch.</summary>
    public List<RootDiagnostics> Diagnostics { get; } = [];

    /// <summary>Makes the box hold a point of a span.</summary>
    public void Include(int span, in PointBall point)
    {
        Lower.Include(span, in point);
        Upper.Include(span, in point);
    }

    /// <summary>Both sides of a gap are ends, which the box must hold.</summary>
    public void AddGapBefore(int span)
    {
        int after = span - curve.Degree;
        Include(after - 1, PointBall.Of(curve, curve.Points[after - 1]));
        Include(span, PointBall.Of(curve, curve.Points[after]));
        jumps.AddGapBefore(span);
    }

    /// <summary>Adds the next span. All axes share its monotonicity and its H.</summary>
    public void Add(int span, in Monotonicity monotonicity, ref Hodograph tangent)
    {
        if (derivative.Length >= BatchLength && derivative.SideAtEnd is not 0 and int side)
        {
            // The next batch starts with the side on which this one ended, so that it sees a kink between the two.
            Solve();
            derivative.Clear();
            derivative.AddConstant(curve.SpanBefore(curve.Knots[span]), side);
        }

        if (monotonicity.Of(axis) is { } trend)
            derivative.AddConstant(span, trend);
        else if (tangent.Of(span) is { } piece)
            derivative.Add(piece, tangent.Coefficients, monotonicity.WidestBand[axis]);
        else
            derivative.AddByFormula(span);
        if (derivative.Length > LongestBatch)
        {
            throw InvalidInputException.For(
                $"points", $"Found a derivative that is zero at every knot for {LongestBatch} coefficients; expected fewer.");
        }
    }

    /// <summary>Solves the last batch, and completes both sides of the box.</summary>
    public AxisExtrema Finish(in PointBall start)
    {
        Solve();
        derivative.Release();
        if (curve.HasSeam(search))
        {
            turns.RemoveAll(turn => turn.Kind == TurningKind.Endpoint);
            if (Seam.Kind(atStart, atEnd) is { } kind and not RootKind.Touching)
            {
                (double t, PointBall point) = jumps.Furthest(kind, search.Start + 0.0, start, jumpsNearSeam);
                turns.Insert(turns.Count(turn => turn.T < t), new TurningPoint(t, point.Rounded(curve), KindOf(kind)));
            }
        }

        if (!allPlain)
        {
            Lower.IncludeSpans();
            Upper.IncludeSpans();
        }

        return new AxisExtrema { TurningPoints = turns, ConstantIntervals = jumps.Cut(constant) };
    }

    private static TurningKind KindOf(RootKind kind) =>
        kind == RootKind.Rising ? TurningKind.Minimum : kind == RootKind.Falling ? TurningKind.Maximum : TurningKind.Endpoint;

    private void Solve()
    {
        var source = new DerivativeSpline.Source(derivative);
        var part = new Interval(Math.Max(derivative.Domain.Start, search.Start), Math.Min(derivative.Domain.End, search.End));
        Witness? seam = curve.HasSeam(search) ? Witness.OfSeam() : null;
        TierPipeline pipeline = TierPipeline.Rent();
        try
        {
            Diagnostics.Add(CertifiedSolver.Find(
                ref source, new Search(part, Witness: seam), curve.Domain, (0, []), RootOptions.Default, pipeline, cancellation));
            Findings found = pipeline.Findings;
            constant.AddRange(found.ZeroIntervals.Items);
            allPlain &= found.ZeroIntervals.Count + found.Unresolved.Count == 0;
            var places = new RootPlaces(curve, derivative, part, seam is not null, jumps.PrefersBeforeGap, cancellation);
            AddTurns(ref source, places, found.Roots.Items, found.Jumps.Items);
        }
        finally
        {
            pipeline.Return();
        }

        if (seam is not null)
        {
            atStart = Diagnostics.Count == 1 ? SeamSide.AtStart(derivative, seam, cancellation) : atStart;
            atEnd = part.End == search.End ? SeamSide.AtEnd(derivative, seam, cancellation) : atEnd;
        }
    }

    /// <summary>Adds the roots and kinks in order. A root that the short cut cannot place gets its point afterwards.</summary>
    private void AddTurns(
        ref DerivativeSpline.Source source, RootPlaces places, ReadOnlySpan<Root> roots, ReadOnlySpan<double> kinks)
    {
        turns.EnsureCapacity(turns.Count + roots.Length + kinks.Length);
        List<int> leftRoots = [], leftTurns = [];
        for (int i = 0, span = curve.Degree; i < roots.Length; i++)
        {
            // A root whose x is a kink's may still lie before it.
            ref readonly Root root = ref roots[i];
            for (; !kinks.IsEmpty && kinks[0] <= root.Interval.GetValueOrDefault().Start; kinks = kinks[1..])
                AddKink(places, kinks[0]);
            span = curve.SpanAt(root.X, from: span);
            bool plain = RootPlaces.IsPlainCrossing(in root, curve.PartOf(span, search));
            allPlain &= plain;
            if (plain && curve.LocalSpan(span) is { } piece
                && RootPlaces.TryPolish(piece, new SlopeAlong(axis, piece.Extent[axis]), in root, out PointBall point))
            {
                turns.Add(Turn(root.X, root.Kind, in point));
            }
            else if (root.Kind != RootKind.Touching)
            {
                leftRoots.Add(i);
                leftTurns.Add(turns.Count);
                turns.Add(default);
            }
        }

        foreach (double knot in kinks)
            AddKink(places, knot);
        PointBall[] points = places.Find(ref source, roots, leftRoots);
        for (int i = 0; i < points.Length; i++)
        {
            Root root = roots[leftRoots[i]];
            List<double> inPause = jumps.InPause(root, derivative, cancellation);
            if (root.Kind == RootKind.Endpoint)
                jumpsNearSeam.AddRange(inPause);
            (double t, PointBall point) = jumps.Furthest(root.Kind, root.X, points[i], inPause);
            turns[leftTurns[i]] = Turn(t, root.Kind, in point);
        }
    }

    private void AddKink(RootPlaces places, double knot)
    {
        cancellation.ThrowIfCancellationRequested();
        RootKind kind = derivative.SignAfter(knot) > 0 ? RootKind.Rising : RootKind.Falling;
        turns.Add(Turn(knot, kind, places.At(knot, kind)));
    }

    /// <summary>A turning point, which the box takes in too.</summary>
    private TurningPoint Turn(double t, RootKind kind, in PointBall point)
    {
        if (kind != RootKind.Endpoint)
            (kind == RootKind.Rising ? Lower : Upper).IncludeTurn(t, in point);
        return new TurningPoint(t, point.Rounded(curve), KindOf(kind));
    }

    /// <summary>One axis of H, with M = E on that axis.</summary>
    private readonly record struct SlopeAlong(int Axis, double Size) : ISpanFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (double Value, double Slope) At(in Jet jet) => (jet.Tangent.High[Axis], jet.TangentDerivative[Axis]);
    }
}
