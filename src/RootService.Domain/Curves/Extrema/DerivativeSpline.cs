using System.Diagnostics;
using System.Runtime.InteropServices;
using RootService.Domain.Beziers;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;
using RootService.Domain.Solvers.Certified.Scan;
using RootService.Domain.Splines;

namespace RootService.Domain.Curves.Extrema;

/// <summary>
/// H = X′·W − X·W′ for one coordinate over some consecutive spans, as a Bézier piece for each. It has the signs of the
/// coordinate's derivative. A run of spans whose <see cref="Legs"/> tell the sign is one constant piece: 1, −1 or 0.
/// </summary>
internal sealed class DerivativeSpline : BandedSpline
{
    private const double RoundUp = 1 + (8 * ErrorFree.Unit);

    [ThreadStatic]
    private static Stack<(Buffer<double>, Buffer<DoubleDouble>, Buffer<Piece>)>? spare;

    private readonly CurveCore curve;
    private readonly int axis;
    private readonly CancellationToken cancellation;
    private readonly Buffer<double> knots;
    private readonly Buffer<DoubleDouble> values;
    private readonly Buffer<Piece> pieces;

    public DerivativeSpline(CurveCore curve, int axis, CancellationToken cancellation)
    {
        (this.curve, this.axis, this.cancellation) = (curve, axis, cancellation);
        (knots, values, pieces) = spare is { Count: > 0 } ? spare.Pop() : (new(), new(), new());
        Degree = DegreeFor(curve);
    }

    public override int Degree { get; }

    /// <summary>The number of coefficients so far.</summary>
    public int Length => values.Count;

    public override ReadOnlySpan<double> Knots => knots.Items;

    /// <summary>The side of the band at the spline's end; 0 if that is not proven to be outside it.</summary>
    public int SideAtEnd =>
        Math.Abs(values.Items[^1].High) > pieces.Items[^1].Margin ? Math.Sign(values.Items[^1].High) : 0;

    private int Order => Degree + 1;

    public static int DegreeFor(CurveCore curve) => Math.Max((curve.IsRational ? 2 : 1) * (curve.Degree - 1), 0);

    public void Clear() => knots.Count = values.Count = pieces.Count = 0;

    /// <summary>Leaves the storage to the thread's next spline. This one cannot be used any more.</summary>
    public void Release()
    {
        knots.Release();
        values.Release();
        pieces.Release();
        (spare ??= []).Push((knots, values, pieces));
    }

    public void AddConstant(int span, int sign)
    {
        if (pieces.Count > 0 && pieces[pieces.Count - 1].Constant == sign)
            knots.Items[^Order..].Fill(curve.Knots[span + 1]);
        else
            Add(new Piece(span, sign, 0, 0)).Fill(new DoubleDouble(sign, 0));
    }

    /// <summary>Takes this axis from the span's H in double-doubles.</summary>
    public void Add(BezierSpan piece, ReadOnlySpan<DoubleDouble4> tangent, double widestBand)
    {
        // Both bounds are derived in docs/internals/proofs-curves.md.
        double square = curve.Degree * curve.Degree;
        double radius = (2048 * square * ErrorFree.Unit * ErrorFree.Unit * piece.Extent[axis]) + Ball.Underflow;
        double band = (widestBand * curve.Factor * square * RoundUp) + Ball.Underflow;
        Span<DoubleDouble> added = Add(new Piece(piece.Span, null, band, radius));
        ReadOnlySpan<double> lanes = MemoryMarshal.Cast<DoubleDouble4, double>(tangent);
        for (int i = 0; i < added.Length; i++)
            added[i] = new DoubleDouble(lanes[(8 * i) + axis], lanes[(8 * i) + 4 + axis]);
    }

    /// <summary>Works a span out in balls.</summary>
    public void AddByFormula(int span)
    {
        Banded<Ball>[] piece = Formula<Ball>(span);
        bool finite = double.IsFinite(piece.Sum(term => term.Value.Magnitude + term.Value.Low + term.Rounding.Magnitude));
        double band = finite ? piece.Max(term => term.Rounding.Magnitude) : double.PositiveInfinity;
        double radius = finite ? piece.Max(term => term.Value.Radius) : double.PositiveInfinity;
        Span<DoubleDouble> added = Add(new Piece(span, null, band, radius));
        for (int i = 0; i < added.Length; i++)
            added[i] = finite ? new DoubleDouble(piece[i].Value.High, piece[i].Value.Low) : default;
    }

    /// <summary>The sign just after a knot at which the spline jumps.</summary>
    public int SignAfter(double knot)
    {
        int index = KnotSpans.CountBelow(Knots, knot);
        return Stored(index).Value.Sign ?? Precision.Sign(new StartValue(this, pieces[index / Order].Span));
    }

    /// <summary>A coefficient as the solver's first tiers see it, and an upper bound on its band.</summary>
    public (Ball Value, double Band) Stored(int index) =>
        (new Ball(values[index].High, values[index].Low, pieces[index / Order].Radius), pieces[index / Order].Band);

    public override void Load<T>(int first, Span<Banded<T>> destination)
    {
        while (!destination.IsEmpty)
        {
            (int piece, int skipped) = Math.DivRem(first, Order);
            Span<Banded<T>> some = destination[..Math.Min(Order - skipped, destination.Length)];
            if (pieces[piece].Constant is { } sign)
                some.Fill(new Banded<T>(T.From(sign), default, default));
            else
                Formula<T>(pieces[piece].Span).AsSpan(skipped, some.Length).CopyTo(some);
            first += some.Length;
            destination = destination[some.Length..];
        }
    }

    /// <summary>True for a span under a third as wide as the mean of those that shape it.</summary>
    private bool IsShort(int span)
    {
        ReadOnlySpan<double> around = curve.KnotsOf(span)[1..^1];
        return (curve.Knots[span + 1] - curve.Knots[span]) * 3 * (around.Length - 1) < around[^1] - around[0];
    }

    private Span<DoubleDouble> Add(Piece header)
    {
        if (pieces.Count == 0)
            knots.Append(Order, room: Order).Fill(curve.Knots[header.Span]);
        double end = curve.Knots[header.Span + 1];
        foreach (ref double knot in knots.Append(Order, room: Order))
            knot = end;
        pieces.Append() = header;
        return values.Append(Order, room: Order);
    }

    /// <summary>H is linear in the coordinates, so its band is the H of a polygon whose legs are their bands.</summary>
    private Banded<T>[] Formula<T>(int span)
        where T : struct, IScalar<T>
    {
        ReadOnlySpan<Vector3D> points = curve.PointsOf(span);
        var legs = new Legs(curve, axis);
        T[] weights = CurveArc<T>.WeightsOf(curve, span), offsets = new T[points.Length], bands = new T[points.Length];
        for (int i = 1; i < points.Length; i++)
        {
            offsets[i] = CurveArc<T>.Offset(curve, points[i][axis], points[0][axis]);
            bands[i] = bands[i - 1] + legs.Band<T>(span - curve.Degree + i - 1);
        }

        for (int i = 0; i < weights.Length; i++)
            (offsets[i], bands[i]) = (weights[i] * offsets[i], weights[i] * bands[i]);
        SpanToBezier.Convert<T>(curve.KnotsOf(span), curve.PartOf(span, curve.Domain), offsets, bands, cancellation);
        if (curve.IsRational)
            BezierAlgebra.ScaledFromSpan(curve.KnotsOf(span), weights, cancellation);
        T[] slope = BezierRows.QuotientSlope(BezierRows.Scaled(offsets), weights, cancellation);
        T[] band = BezierRows.QuotientSlope(BezierRows.Scaled(bands), weights, cancellation);
        BezierAlgebra.Unscale(slope.AsSpan());
        BezierAlgebra.Unscale(band.AsSpan());

        // On noise no derivative of H would leave a band of its own, and the solver would seek a multiplicity in fractions.
        bool noise = legs.IsNearlyFlat(span);
        var piece = new Banded<T>[slope.Length];
        for (int i = 0; i < piece.Length; i++)
            piece[i] = noise ? new(slope[i], default, T.Abs(band[i])) : new(slope[i], T.Abs(band[i]), default);
        return piece;
    }

    /// <summary>H where a span starts.</summary>
    private readonly struct StartValue(DerivativeSpline derivative, int span) : IExpression
    {
        public T Value<T>()
            where T : struct, IScalar<T> => derivative.Formula<T>(span)[0].Value;
    }

    /// <summary>One piece, with upper bounds on its band and on the errors of its coefficients.</summary>
    private readonly record struct Piece(int Span, int? Constant, double Band, double Radius)
    {
        /// <summary>A leading part beyond this is outside the band.</summary>
        public double Margin => (Band + Radius) * RoundUp;
    }

    /// <summary>The spline as the solver reads it.</summary>
    internal readonly unsafe struct Source(DerivativeSpline derivative) : ISplineSource
    {
        public int Degree { get; } = derivative.Degree;

        public ReadOnlySpan<double> Knots => derivative.knots.Items;

        public SideBits Sides<T>(int first, int count)
            where T : struct, ILanes<T>
        {
            ulong above = 0, below = 0;
            ReadOnlySpan<DoubleDouble> values = derivative.values.Items.Slice(first, count);
            int order = Degree + 1;
            for (int i = 0, piece = first / order; i < values.Length; piece++)
            {
                double margin = derivative.pieces[piece].Margin;
                for (int end = Math.Min(((piece + 1) * order) - first, values.Length); i < end; i++)
                {
                    above |= (values[i].High > margin ? 1UL : 0UL) << i;
                    below |= (values[i].High < -margin ? 1UL : 0UL) << i;
                }
            }

            return new SideBits(above, below);
        }

        public SpanBounds Gather(int first, double* high, double* low)
        {
            Debug.Assert(first % (Degree + 1) == 0, "Only a whole piece has any width.");
            ReadOnlySpan<DoubleDouble> values = derivative.values.Items.Slice(first, Degree + 1);
            double size = 0;
            for (int i = 0; i < values.Length; i++)
            {
                high[i * Lanes.Stride] = values[i].High;
                low[i * Lanes.Stride] = values[i].Low;
                size = double.MaxNative(size, Math.Abs(values[i].High));
            }

            ref readonly Piece header = ref derivative.pieces[first / (Degree + 1)];

            // Any span that is short enough lies within the band at a turn. Only its control points tell whether it stands still.
            bool moves = !(size > 2 * header.Margin) && header.Constant is null && derivative.IsShort(header.Span)
                && new Legs(derivative.curve, derivative.axis).Moves(header.Span);
            return new SpanBounds(size, header.Band, header.Radius, IsFlat: header.Constant == 0, IsNeverFlat: moves);
        }

        public void Load<T>(int first, Span<Banded<T>> destination)
            where T : struct, IScalar<T> => derivative.Load(first, destination);
    }
}
