using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;
using RootService.Domain.Solvers.Certified.Scan;
using RootService.Domain.Splines;

namespace RootService.Domain.Curves.Planes;

/// <summary>
/// A <see cref="PlaneDistance"/> as the solver reads it: its coefficients as compensated dot products, with one error bound
/// each (docs/internals/proofs-curves.md) in place of a ball's running one.
/// </summary>
internal readonly unsafe ref struct PlaneHeights : ISplineSource, ICoefficientSigns
{
    private const double Unit = ErrorFree.Unit;
    private const double RoundUp = 1 + (16 * Unit);

    /// <summary>Covers every underflow in one coefficient, before and after its weight.</summary>
    private const double Underflow = 1e-300;

    private readonly ref readonly PlaneDistance formula;
    private readonly Span<Four> heights;

    /// <summary>The storage has room for all coefficients, rounded up to fours.</summary>
    public PlaneHeights(ref PlaneDistance formula, Span<Four> storage)
    {
        this.formula = ref formula;
        heights = storage;
    }

    public int Degree => formula.Degree;

    public ReadOnlySpan<double> Knots => formula.Knots;

    /// <summary>Fills in the heights, and returns what their exact signs tell.</summary>
    public (int SignChanges, Interval[] Disconnections) Compute(CancellationToken cancellation)
    {
        double allowance = formula.Plane.Tolerance > 0 ? formula.Plane.Allowance<Ball>().Magnitude : 0;
        int count = formula.Count, signChanges = 0;
        bool allClear = true;
        uint before = 0;
        for (int first = 0; first < count; first += 4)
        {
            ref Four four = ref heights[first / 4];
            uint all = 15u >> Math.Max(first + 4 - count, 0), clear = ComputeFour(first, count - 1, allowance, out four);
            for (uint rest = formula.WidensSeam ? all : all & ~clear; rest != 0; rest &= rest - 1)
            {
                int lane = BitOperations.TrailingZeroCount(rest);
                if (((clear >> lane) & 1) == 0 || formula.IsOnSeam(formula.PointOf(first + lane)))
                    ByFormula(ref four, lane, formula.PointOf(first + lane), cancellation);
                allClear = false;
            }

            uint below = four.Sign.Lanes.ExtractMostSignificantBits();
            signChanges += BitOperations.PopCount((below ^ ((below << 1) | (first == 0 ? below & 1 : before))) & all);
            before = below >> 3;
        }

        return allClear ? (signChanges, []) : ReadSigns();
    }

    public SideBits Signs(int first, int count)
    {
        ulong above = 0, below = 0;
        for (int i = 0; i < count; i++)
        {
            double sign = heights[(first + i) / 4].Sign[(first + i) % 4];
            above |= (sign > 0 ? 1UL : 0UL) << i;
            below |= (sign < 0 ? 1UL : 0UL) << i;
        }

        return new SideBits(above, below);
    }

    public SideBits Sides<T>(int first, int count)
        where T : struct, ILanes<T>
    {
        ulong above = 0, below = 0;
        for (int i = -(first & 3); i < count; i += 4)
        {
            ref Four four = ref heights[(first + i) >> 2];
            Double4 margin = (four.Band + four.Radius) * RoundUp;
            above |= Placed(four.High > margin, i);
            below |= Placed(four.High < -margin, i);
        }

        ulong wanted = ulong.MaxValue >> (64 - count);
        return new SideBits(above & wanted, below & wanted);

        static ulong Placed(uint bits, int at) => at < 0 ? bits >> -at : (ulong)bits << at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SpanBounds Gather(int first, double* high, double* low)
    {
        Debug.Assert(first + Degree < formula.Count, "A span has d + 1 coefficients, and the caller a row for each.");
        double size = 0, band = 0, radius = 0;
        for (int i = first, last = first + Degree; i <= last; i++, high += Lanes.Stride, low += Lanes.Stride)
        {
            ref Four four = ref heights[i >> 2];
            (*high, *low) = (Lane(ref four.High, i), Lane(ref four.Low, i));
            size = double.MaxNative(size, Math.Abs(*high));
            band = double.MaxNative(band, Lane(ref four.Band, i));
            radius = double.MaxNative(radius, Lane(ref four.Radius, i));
        }

        return new SpanBounds(size, band, radius);
    }

    public void Load<T>(int first, Span<Banded<T>> destination)
        where T : struct, IScalar<T> => formula.Load(first, destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double Lane(ref Double4 lanes, int index) =>
        ref Unsafe.Add(ref Unsafe.As<Double4, double>(ref lanes), index & 3);

    /// <summary>normal·(coordinate − origin) on one axis, as a double-double.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble4 Term(double normal, Double4 coordinates, double origin)
    {
        var offset = DoubleDouble4.Sum(coordinates, new Double4(-origin));
        Double4 factor = new Double4(normal), high = factor * offset.High;
        return new(high, Double4.Fma(factor, offset.Low, Double4.Fma(factor, offset.High, -high)));
    }

    /// <summary>Returns a bit for each height whose sign is sure. Lanes past the last coefficient repeat it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint ComputeFour(int first, int last, double allowance, out Four four)
    {
        ReadOnlySpan<Vector3D> points = formula.Curve.Points;
        ReadOnlySpan<double> weights = formula.Curve.Weights;
        ref readonly Plane plane = ref formula.Plane;
        int a = formula.PointOf(first), b = formula.PointOf(Math.Min(first + 1, last));
        int c = formula.PointOf(Math.Min(first + 2, last)), d = formula.PointOf(Math.Min(first + 3, last));
        ref readonly Vector3D p = ref points[a], q = ref points[b], r = ref points[c], s = ref points[d];
        Double4 weight = formula.Curve.IsRational ? new Double4(weights[a], weights[b], weights[c], weights[d]) : Double4.One;
        Double4 xs = new Double4(p.X, q.X, r.X, s.X), ys = new Double4(p.Y, q.Y, r.Y, s.Y);
        Double4 zs = new Double4(p.Z, q.Z, r.Z, s.Z);
        DoubleDouble4 x = Term(plane.Normal.X, xs, plane.Origin.X), y = Term(plane.Normal.Y, ys, plane.Origin.Y);
        DoubleDouble4 z = Term(plane.Normal.Z, zs, plane.Origin.Z);
        var two = DoubleDouble4.Sum(x.High, y.High);
        var three = DoubleDouble4.Sum(two.High, z.High);
        Double4 leading = weight * three.High, tail = Double4.Fma(weight, three.High, -leading);
        tail = Double4.Fma(weight, x.Low + y.Low + z.Low + (two.Low + three.Low), tail);
        (Double4 high, Double4 low) = DoubleDouble4.Sum(leading, tail);

        Double4 floor = (Double4.One + weight) * Underflow;
        Double4 terms = Double4.Abs(x.High) + Double4.Abs(y.High) + Double4.Abs(z.High);
        Double4 radius = (weight * terms * (32 * Unit * Unit)) + floor;
        Double4 size = Double4.Abs(xs * plane.Normal.X) + Double4.Abs(ys * plane.Normal.Y) + Double4.Abs(zs * plane.Normal.Z);
        size = Double4.Max(size, d - a <= Math.Min(last - first, 3) ? Beside(size, a, d) : Beside(a, b, c, d));
        Double4 band = (weight * ((size * Banded.RoundingShare(plane.Tolerance)) + new Double4(allowance)) * RoundUp) + floor;
        four.High = four.Sign = high;
        four.Low = low;
        four.Radius = radius;
        four.Band = band;
        return (Double4.Abs(high) > radius + radius) & (Double4.Abs(high + low + band) < new Double4(double.PositiveInfinity));
    }

    /// <summary>The larger S of each one's two neighbours, for control points that follow each other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Double4 Beside(Double4 sizes, int first, int last)
    {
        Vector256<double> before = Vector256.Shuffle(sizes.Lanes, Vector256.Create(0L, 0, 1, 2)).WithElement(0, Size(first - 1));
        Double4 after = new(Vector256.Shuffle(sizes.Lanes, Vector256.Create(1L, 2, 3, 3)));
        after = Double4.IfLess(new(Vector256<double>.Indices), new(last - first), after, new(Size(last + 1)));
        return Double4.Max(new(before), after);
    }

    private Double4 Beside(int a, int b, int c, int d) => Double4.Max(
        new Double4(Size(a - 1), Size(b - 1), Size(c - 1), Size(d - 1)),
        new Double4(Size(a + 1), Size(b + 1), Size(c + 1), Size(d + 1)));

    /// <summary>S of a control point; zero if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Size(int index) => (uint)index < (uint)formula.Curve.Points.Length
        ? Vector3D.Abs(formula.Plane.Normal).Dot(Vector3D.Abs(formula.Curve.Points[index]))
        : 0;

    /// <summary>In balls, and its sign exactly if need be. One that overflows is zero with an infinite radius.</summary>
    private void ByFormula(ref Four four, int lane, int point, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        (Ball value, Ball rounding, Ball allowance) = formula.OfPoint<Ball>(point);
        double band = (rounding.Magnitude + allowance.Magnitude) * RoundUp;
        Lane(ref four.Sign, lane) = value.Sign ?? formula.Plane.SideOf(formula.Curve.Points[point]);
        if (!double.IsFinite(value.High + value.Low + value.Radius + band))
            (value, band) = (new Ball(0, 0, double.PositiveInfinity), double.PositiveInfinity);
        (Lane(ref four.High, lane), Lane(ref four.Low, lane)) = (value.High, value.Low);
        (Lane(ref four.Radius, lane), Lane(ref four.Band, lane)) = (value.Radius, band);
    }

    private (int SignChanges, Interval[] Disconnections) ReadSigns()
    {
        List<Interval> gaps = [];
        PlaneHeights signs = this;
        return (SignPattern.Read(ref signs, gaps), [.. gaps]);
    }

    /// <summary>
    /// Four coefficients, each within <see cref="Radius"/> of High + Low, with an upper bound on its δ and a number of its sign.
    /// </summary>
    internal struct Four
    {
        public Double4 High, Low, Radius, Band, Sign;
    }
}
