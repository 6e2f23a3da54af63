using RootService.Domain.Beziers;
using RootService.Domain.Forms.Reductions;
using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Rays;

/// <summary>
/// Cuts a polynomial on a half line into Bézier pieces of graded length, out to where no root can follow. No break
/// but the origin lies in the band, so the cuts leave no trace in the answer.
/// </summary>
internal sealed class Ray
{
    private const int LastExponent = 1023;

    /// <summary>
    /// The most that the terms grow along a piece, in bits. The floating tiers bound errors by a piece's largest value.
    /// </summary>
    private const double MostGrowth = 24;

    private readonly RayPolynomial polynomial;
    private readonly TermSizes sizes;
    private readonly CancellationToken cancellation;

    /// <summary>From the origin outward.</summary>
    private readonly List<double> breaks;

    /// <summary>
    /// For each piece, its sign if it is proven clear of the band, else 0. A constant stands in for a clear piece.
    /// </summary>
    private readonly List<int> signs = [];

    /// <summary>Covers as much of <paramref name="search"/> as lies on the half line and can hold a root.</summary>
    public Ray(RayPolynomial polynomial, Interval search, CancellationToken cancellation)
    {
        (this.polynomial, this.cancellation) = (polynomial, cancellation);
        sizes = new TermSizes(polynomial);
        breaks = [polynomial.Origin];
        (double near, double far) = Direction > 0 ? (search.Start, search.End) : (search.End, search.Start);
        bool bounded = sizes.Top == 0 || Cut(far);
        RunsOutOfDoubles = !bounded && double.IsInfinity(far);

        // The search's finite ends must lie on the spline, however far beyond the last root they are.
        double last = double.IsFinite(far) ? far : IsBeyond(near, breaks[^1]) ? near : breaks[^1];
        if (bounded && (signs.Count == 0 || IsBeyond(last, breaks[^1])))
            Add(Scalars.Saturate(last + (Direction * Math.Max(Math.Abs(last), 1))), sizes.Top == 0 ? 0 : sizes.SignOf(sizes.Top));
        Spline = new Pieces(this);
    }

    /// <summary>The pieces, each divided by a power of two of its own.</summary>
    public BandedSpline Spline { get; }

    /// <summary>True if the search is unbounded and a root may lie beyond the largest double.</summary>
    public bool RunsOutOfDoubles { get; }

    /// <summary>True if leading terms were left out as rounding.</summary>
    public bool DropsTerms => sizes.DropsTerms;

    /// <summary>The degree without them.</summary>
    public int TrueDegree => sizes.Top;

    private int Direction => polynomial.Direction;

    /// <summary>f(x) − level, approximately, for an x on the half line.</summary>
    public double ValueAt(double x)
    {
        Ball value = Evaluate<Ball>(x, out int exponent).Value;
        return Scalars.Saturate(
            value.Radius < 1e-20
                ? Math.ScaleB(value.High, exponent)
                : Rational.Scale(Evaluate<Rational>(x, out _).Value, exponent).ToDouble());
    }

    /// <summary>Adds pieces until they pass <paramref name="reach"/>. True if it is proven that no root follows them.</summary>
    private bool Cut(double reach)
    {
        int first = (int)Math.Clamp(
            Math.Max(sizes.FirstScale(), polynomial.ShortestPiece) + polynomial.UnitExponent, -1074, LastExponent);
        for (double exponent = first; exponent < LastExponent + 4; exponent += Step(exponent - polynomial.UnitExponent))
        {
            cancellation.ThrowIfCancellationRequested();

            // Breaks of few bits keep exact arithmetic short.
            double length = Math.ScaleB(
                Math.Round(256 * double.Exp2(exponent - Math.Floor(exponent))), (int)Math.Floor(exponent) - 8);
            double next = Scalars.Saturate(polynomial.Origin + (Direction * length));
            if (next == breaks[^1])
                continue;
            double distance = polynomial.LogDistance(next);
            bool final = sizes.Dominates(sizes.Top, distance);
            int ruler = final ? sizes.Top : sizes.Largest(distance);
            bool ruled = sizes.Dominates(ruler, distance);
            if (!ruled && Math.Abs(next) < double.MaxValue && !IsClearOfBand(next))
                continue;
            Add(next, ruled && sizes.Dominates(ruler, polynomial.LogDistance(breaks[^1])) ? sizes.SignOf(ruler) : 0);
            if (final || !IsBeyond(reach, next))
                return final;
        }

        return false;
    }

    /// <summary>The logarithm of the factor by which the distance grows next: 2, or less where high powers compete.</summary>
    private double Step(double distance)
    {
        int ruler = sizes.Largest(distance), growth = sizes.Exponent(distance + 1) - sizes.Exponent(distance);
        return growth <= MostGrowth || (sizes.Dominates(ruler, distance) && sizes.Dominates(ruler, distance + 1))
            ? 1
            : MostGrowth / growth;
    }

    private void Add(double end, int sign)
    {
        if (sign != 0 && signs.Count > 0 && signs[^1] == sign)
        {
            breaks[^1] = end;
            return;
        }

        breaks.Add(end);
        signs.Add(sign);
    }

    private bool IsBeyond(double x, double mark) => Direction > 0 ? x > mark : x < mark;

    private bool IsClearOfBand(double x)
    {
        Banded<Ball> at = Evaluate<Ball>(x, out _);
        return (Ball.Abs(at.Value) - (Ball.From(2) * (at.Rounding + at.Allowance))).Sign > 0;
    }

    /// <summary>The value and the band at <paramref name="x"/>, divided by 2^<paramref name="exponent"/>.</summary>
    private Banded<T> Evaluate<T>(double x, out int exponent)
        where T : struct, IScalar<T>
    {
        (T[] values, T[] roundings, T allowance) = ScaledTerms<T>(x, out int stretch, out exponent);
        T distance = polynomial.Distance<T>(x, stretch), value = default, rounding = default;
        for (int i = sizes.Top; i >= 0; i--)
            (value, rounding) = ((value * distance) + values[i], (rounding * distance) + roundings[i]);
        return new Banded<T>(value, rounding, allowance);
    }

    /// <summary>The terms in s / 2^stretch, divided by 2^exponent, so that at <paramref name="x"/> both are about 1.</summary>
    private (T[] Values, T[] Roundings, T Allowance) ScaledTerms<T>(double x, out int stretch, out int exponent)
        where T : struct, IScalar<T>
    {
        double distance = polynomial.LogDistance(x);
        stretch = double.IsFinite(distance) ? (int)Math.Round(distance) : 0;
        exponent = sizes.Exponent(distance);
        Banded<T>[] terms = polynomial.Terms<T>();
        T[] values = new T[terms.Length], roundings = new T[terms.Length];
        for (int i = 0; i <= (double.IsFinite(distance) ? sizes.Top : 0); i++)
        {
            values[i] = T.Scale(terms[i].Value, (i * stretch) - exponent);
            roundings[i] = T.Scale(terms[i].Rounding, (i * stretch) - exponent);
        }

        return (values, roundings, T.Scale(terms[0].Allowance, -exponent));
    }

    private void LoadOutward<T>(int piece, Span<Banded<T>> bezier)
        where T : struct, IScalar<T>
    {
        if (signs[piece] != 0)
        {
            bezier.Fill(new Banded<T>(T.From(signs[piece]), default, default));
            return;
        }

        (T[] values, T[] roundings, T allowance) = ScaledTerms<T>(breaks[piece + 1], out int stretch, out _);
        T near = polynomial.Distance<T>(breaks[piece], stretch);
        T width = polynomial.Distance<T>(breaks[piece + 1], stretch) - near;
        foreach (T[] powers in (ReadOnlySpan<T[]>)[values, roundings])
        {
            BezierAlgebra.ShiftPowers(powers.AsSpan(0, sizes.Top + 1), near, cancellation);
            BezierAlgebra.FromPowers(powers.AsSpan(), width, cancellation);
        }

        for (int i = 0; i < bezier.Length; i++)
            bezier[i] = new Banded<T>(values[i], roundings[i], allowance);
    }

    /// <summary>The polynomial's floor, in the units of a piece's differences of that order.</summary>
    private T Floor<T>(int piece, int order)
        where T : struct, IScalar<T>
    {
        T floor = polynomial.Floor<T>(order);
        if (signs[piece] != 0 || T.SignOf(floor) == 0)
            return default;
        T width = polynomial.Distance<T>(breaks[piece + 1], 0) - polynomial.Distance<T>(breaks[piece], 0);
        floor = T.Scale(floor, -sizes.Exponent(polynomial.LogDistance(breaks[piece + 1])));
        for (int round = 0; round < order; round++)
            floor *= width / T.From(polynomial.Degree - round);
        return floor;
    }

    private sealed class Pieces(Ray ray) : BezierChain(ray.polynomial.Degree, [.. ray.breaks.Order()])
    {
        public override bool HasDifferentiableBand(double start) => true;

        public override bool IsOnePolynomialAt(double knot) => true;

        public override void RestateBand<T>(double start, int order, Span<T> band)
        {
            T floor = ray.Floor<T>(Outward(PieceFrom(start)), order);
            foreach (ref T rounding in band)
                rounding += floor;
        }

        /// <summary>Far out, the floor of the slope's band can outgrow the band itself.</summary>
        public override void Approximate(
            CoefficientRange range, CoefficientRows rows, bool roughly, CancellationToken cancellation)
        {
            base.Approximate(range, rows, roughly, cancellation);
            for (int index = 0; Degree > 0 && index < range.Length; index += Degree + 1)
            {
                double floor = ray.Floor<Ball>(Outward((range.First + index) / (Degree + 1)), 1).Magnitude;
                foreach (ref double band in rows.Band.Slice(index, Degree + 1))
                    band = double.IsFinite(floor) ? (band + floor) * RoughLanes.RoundUp : double.PositiveInfinity;
            }
        }

        protected override void LoadPiece<T>(int piece, Span<Banded<T>> bezier)
        {
            ray.LoadOutward(Outward(piece), bezier);
            if (ray.Direction < 0)
                bezier.Reverse();
        }

        private int Outward(int piece) => ray.Direction > 0 ? piece : ray.signs.Count - 1 - piece;
    }
}
