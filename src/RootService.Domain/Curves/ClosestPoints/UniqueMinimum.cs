using System.Diagnostics;
using System.Runtime.CompilerServices;
using RootService.Domain.Beziers;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Curves.ClosestPoints;

/// <summary>
/// The short cut, for when one local minimum is nearer than every other by more than ρ. With A = W·(C − point), the distance
/// rises and falls with g = A·H, whose signs are read in doubles under one error bound (docs/internals/proofs-curves.md).
/// </summary>
internal struct UniqueMinimum(NearSpans spans, CancellationToken cancellation) : ISpanVisitor
{
    private const double Unit = ErrorFree.Unit;

    /// <summary>Has five bits, so that the ends of a part stay exact for <see cref="MaxDepth"/> levels.</summary>
    private const double Cut = 15.0 / 32;

    private const int MaxDepth = 10, MostGuesses = 12;

    private readonly CurveCore curve = spans.Curve;
    private readonly Vector3D target = spans.Factor * spans.Target;
    private double least = double.PositiveInfinity;

    /// <summary>The distance of the second nearest minimum, or of the nearest span in doubt.</summary>
    private double runnerUp = double.PositiveInfinity;

    /// <summary>The distance of some point of the curve, within ρ. It prunes before any minimum has been met.</summary>
    private double seen = double.PositiveInfinity;

    private double parameter;
    private PointBall point;
    private int solved, signChanges;

    public readonly double Limit => double.MinNative(least, seen) + Margin;

    /// <summary>Four times ρ leaves more than ρ after the errors of two distances.</summary>
    private readonly double Margin => 4 * spans.Accuracy;

    public ClosestPointResult? TryFind()
    {
        if (curve.Degree > BezierSpan.MaxProductDegree || spans.Exponent != curve.Exponent)
            return null;
        spans.Visit(ref this, cancellation);
        double distance = least <= point.Error.Largest ? 0 : least / spans.Factor;
        return !(runnerUp > least + Margin && double.IsFinite(distance)) ? null : new ClosestPointResult
        {
            T = parameter,
            Point = point.Rounded(curve),
            Distance = distance,
            Diagnostics = curve.Diagnostics(signChanges, new TierCounts(spans.Count - solved, solved, 0, 0)),
        };
    }

    public void Visit(int span, double boxDistance)
    {
        solved++;
        Interval part = curve.PartOf(span, spans.Search);
        bool whole = part.Start == curve.Knots[span] && part.End == curve.Knots[span + 1];
        BezierSpan? piece = whole ? curve.LocalSpan(span) : BezierSpan.Local(curve, span, part);
        if (piece is null || !TrySolve(piece))
            runnerUp = Math.Min(runnerUp, boxDistance);
    }

    /// <summary>A guess at the only zero of a rising piece.</summary>
    private static double Guess(ReadOnlySpan<double> bezier)
    {
        int next = 1;
        while (bezier[next] < 0)
            next++;
        double guess = (next - (bezier[next] / (bezier[next] - bezier[next - 1]))) / (bezier.Length - 1);
        var equation = new RisingPolynomial(bezier);
        return Newton.Solve(ref equation, guess, 0.0, 1.0, tolerance: 1e-7, MostGuesses);
    }

    /// <summary>The Bézier coefficients of g.</summary>
    [SkipLocalsInit]
    private readonly unsafe void FillSlope(BezierSpan piece, Double4 away, Span<double> slope)
    {
        ReadOnlySpan<DoubleDouble4> control = piece.Coordinates;
        int degree = piece.Degree;
        double* ofDegree = Binomials.Row(degree);
        Span<Double4> scaled = stackalloc Double4[BezierSpan.MaxProductDegree + 1];
        for (int i = 0; i < control.Length; i++)
            scaled[i] = control[i].High * ofDegree[2 * i];
        Span<Double4> tangent = (stackalloc Double4[2 * BezierSpan.MaxProductDegree])[..(slope.Length - degree)];
        tangent.Clear();
        for (int j = 1; j <= degree; j++)
        {
            Double4 later = scaled[j];
            if (!curve.IsRational)
                tangent[j - 1] = (later * j) - (scaled[j - 1] * (degree - j + 1));
            for (int i = 0; curve.IsRational && i < j; i++)
                tangent[i + j - 1] += ((later * scaled[i].W) - (scaled[i] * later.W)) * (j - i);
        }

        // The last lane of A is zero, since that of the offset is −1.
        Span<Double4> offsets = stackalloc Double4[BezierSpan.MaxProductDegree + 1];
        for (int i = 0; i <= degree; i++)
            offsets[i] = scaled[i] + (away * scaled[i].W);
        Debug.Assert(slope.Length == tangent.Length + degree, "g has a coefficient, and a binomial, for each product.");
        double* binomials = Binomials.Row(slope.Length - 1);
        for (int k = 0; k < slope.Length; k++)
        {
            Double4 sum = default;
            for (int i = Math.Max(k - tangent.Length + 1, 0); i <= Math.Min(k, degree); i++)
                sum += offsets[i] * tangent[k - i];
            slope[k] = sum.SumOfThree / binomials[2 * k];
        }
    }

    /// <summary>Offers every local minimum of a span. False if one may be missing.</summary>
    [SkipLocalsInit]
    private bool TrySolve(BezierSpan piece)
    {
        int degree = piece.Degree, length = curve.IsRational ? (3 * degree) - 1 : 2 * degree;
        var function = new Slope(piece, target);
        Span<double> slope = (stackalloc double[3 * BezierSpan.MaxProductDegree])[..length];
        FillSlope(piece, function.Away.High, slope);
        signChanges += Descartes.SignChanges(slope);

        // No coefficient exceeds 6d·M. Forming one takes 2d + 23 roundings, and each split 2n + 3 more.
        double error = 6 * degree * function.Size * Unit * ((2 * degree) + 23 + (MaxDepth * ((2 * length) + 1)));
        See(piece.Coordinates[0].High, function.Away.High);
        See(piece.Coordinates[^1].High, function.Away.High);
        (double start, double end) = piece.Part;
        return (slope[0] < 0 || TryEnd(piece, 0, start, start == spans.Search.Start))
            && (slope[^1] > 0 || TryEnd(piece, 1, end, end == spans.Search.End))
            && TryCrossings(piece, in function, slope, CurveArc.Whole, error, MaxDepth);
    }

    /// <summary>Takes in an end of a span, unless its weight is too small to divide by.</summary>
    private void See(Double4 end, Double4 away)
    {
        Double4 offset = (end / end.W) + away;
        if (end.W > 1e-6)
            seen = double.MinNative(seen, Vector3D.FromLanes(offset).Norm() + spans.Accuracy);
    }

    /// <summary>At a smooth knot g keeps its sign, so only a corner or an end of the search can be a minimum.</summary>
    private bool TryEnd(BezierSpan piece, double share, double t, bool endsSearch)
    {
        int corner = curve.CornerAt(piece.Span, t);
        if (corner < 0 && !endsSearch)
            return true;
        PointBall end = corner < 0 ? default : PointBall.Of(curve, curve.Points[corner]);
        if (corner < 0 && !piece.TryPoint(piece.JetAt(share), 0, 0, out end))
            return false;

        // Both spans at a kink offer it.
        if (!(t == parameter && end == point && double.IsFinite(least)) && Offer(in end))
            parameter = t + 0.0;
        return true;
    }

    [SkipLocalsInit]
    private bool TryCrossings(BezierSpan piece, in Slope function, Span<double> slope, Interval part, double error, int depth)
    {
        if (!(Math.Abs(slope[0]) > error && Math.Abs(slope[^1]) > error))
            return false;
        int changes = 0;
        for (int i = 1; i < slope.Length; i++)
            changes += Math.Abs(slope[i]) > error ? ((slope[i] < 0) != (slope[i - 1] < 0) ? 1 : 0) : 2;
        double width = part.End - part.Start;
        if (changes > 1)
        {
            Span<double> left = (stackalloc double[3 * BezierSpan.MaxProductDegree])[..slope.Length];
            DeCasteljau.Split(slope, Cut, left, slope);
            double cut = part.Start + (Cut * width);
            return depth > 0
                && TryCrossings(piece, in function, left, part with { End = cut }, error, depth - 1)
                && TryCrossings(piece, in function, slope, part with { Start = cut }, error, depth - 1);
        }

        if (changes == 0 || slope[0] > 0)
            return true;
        if (!PolishedZero.TryFind(piece, in function, part.Start + (Guess(slope) * width), out PolishedZero zero)
            || !(zero.Near - zero.Radius > part.Start && zero.Near + zero.Radius < part.End))
        {
            return false;
        }

        if (Offer(zero.Point))
            parameter = CurveArc.Parameter(piece.Part, Ball.From(zero.Near) + Ball.From(zero.Step));
        return true;
    }

    /// <summary>True if the candidate is now the nearest.</summary>
    private bool Offer(in PointBall candidate)
    {
        Vector3D offset = candidate.High - target + candidate.Low;
        double distance = offset.Norm();
        runnerUp = Math.Min(runnerUp, Math.Max(distance, least));
        if (distance >= least)
            return false;
        (least, point) = (distance, candidate);
        return true;
    }

    private readonly ref struct RisingPolynomial(ReadOnlySpan<double> coefficients) : INewtonEquation<double>
    {
        private readonly ReadOnlySpan<double> bezier = coefficients;

        public double StepFrom(double x) => Newton.RisingStep(DeCasteljau.Evaluate(bezier, x, out double slope), slope);
    }

    /// <summary>g, with M = R·E, where R bounds each coordinate of the span seen from the point.</summary>
    private readonly struct Slope : ISpanFunction
    {
        public Slope(BezierSpan piece, Vector3D target)
        {
            Away = DoubleDouble4.Sum(piece.Origin.ToLanes(), -target.ToLanes(1));
            Size = piece.Extent.Largest * (piece.Extent.Largest + Vector3D.FromLanes(Away.High).Largest);
        }

        /// <summary>The span's origin minus the point, and −1.</summary>
        public DoubleDouble4 Away { get; }

        public double Size { get; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (double Value, double Slope) At(in Jet jet)
        {
            DoubleDouble4 offset = jet.Value + (Away * jet.Value.Last), tangent = jet.Tangent;
            Double4 drift = jet.Derivative.High + (Away.High * jet.Derivative.High.W);
            Double4 slope = (drift * tangent.High) + (offset.High * jet.TangentDerivative);
            return ((offset * tangent).SumOfThree(), slope.SumOfThree);
        }
    }
}
