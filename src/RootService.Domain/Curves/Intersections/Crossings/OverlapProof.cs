using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RootService.Domain.Beziers;
using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Intersections.Crossings;

/// <summary>
/// A proof that a section of one piece is a copy of a section of another: cut, reversed, raised in degree or reweighted. A
/// Möbius map matches their parameters, and each end of the match is an end of a piece.
/// </summary>
/// <param name="S">The section of the first piece.</param>
/// <param name="T">The section of the second.</param>
/// <param name="Reversed">True if the start of one goes with the end of the other.</param>
/// <param name="Ratio">The map takes the odds u : (1 − u) of a share of S to this multiple of them, on T.</param>
internal readonly record struct OverlapProof(SpanSection S, SpanSection T, bool Reversed, double Ratio)
{
    /// <summary>Covers the rounding of the map, whose slope is at most <see cref="MostRatio"/>.</summary>
    private const double Rounding = 1e-7;

    private const double MostRatio = 1e3;
    private const long LeastLength = SpanSection.One >> 16;

    public long TStart => Reversed ? T.End : T.Start;

    public long TEnd => Reversed ? T.Start : T.End;

    /// <summary>Guesses the match from the pieces' ends, and proves it. Null if either fails.</summary>
    public static OverlapProof? Find(BezierSpan first, BezierSpan second, in ContactBand band)
    {
        if (!first.Powers.Exists || !second.Powers.Exists)
            return null;
        (long S, long T) start = (long.MaxValue, 0), end = (-1, 0);
        for (int i = 0; i < 4; i++)
        {
            long at = i % 2 == 0 ? 0 : SpanSection.One;
            if (PointInversion.Of(i < 2 ? second : first, (i < 2 ? first : second).PointAt(at), band) is not { } other)
                continue;
            (long S, long T) pair = i < 2 ? (at, other) : (other, at);
            start = pair.S < start.S ? pair : start;
            end = pair.S > end.S ? pair : end;
        }

        if (end.S < 0 || end.S - start.S < LeastLength || Math.Abs(end.T - start.T) < LeastLength)
            return null;
        SpanSection s = new(start.S, end.S), t = new(Math.Min(start.T, end.T), Math.Max(start.T, end.T));
        if ((first.PointAt(s.Start) - first.PointAt(s.End)).Norm() < 8 * band.MinLength)
            return null;
        if (PointInversion.Of(second, first.PointAt(s.Middle), band) is not { } middle || t.Clamp(middle) != middle)
            return null;
        Ball ratio = SpanSection.Share(Math.Abs(middle - start.T)) / SpanSection.Share(Math.Abs(end.T - middle));
        var overlap = new OverlapProof(s, t, start.T > end.T, ratio.High);
        bool isMild = ratio.High is > 1 / MostRatio and < MostRatio;
        return isMild && overlap.Gap(first, second, ratio) + band.Rounding <= band.Slack / 6 ? overlap : null;
    }

    /// <summary>
    /// True if distance grows along both curves throughout a box and its match, so that each close pair in the box is joined
    /// to the matched ones.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public bool Holds(BezierSpan first, BezierSpan second, in TaylorModel a, in TaylorModel b)
    {
        if (!a.IsMonotone || !b.IsMonotone)
            return false;
        Interval s = new(X(S.Start), X(S.End)), t = new(X(TStart), X(TEnd));
        double back = 1 / Ratio;
        Widen(first, a, Map(b.Middle - b.Radius, t, s, back), Map(b.Middle + b.Radius, t, s, back), out TaylorModel ofA);
        if (!ofA.IsMonotone)
            return false;
        Widen(second, b, Map(a.Middle - a.Radius, s, t, Ratio), Map(a.Middle + a.Radius, s, t, Ratio), out TaylorModel ofB);
        return ofB.IsMonotone && (IsWithin(a, S) || IsWithin(b, T) || ofA.RunsWith(ofB, Reversed ? -1 : 1));
    }

    private static double X(long at) => (2 * SpanSection.Step * at) - 1;

    private static bool IsWithin(in TaylorModel arc, SpanSection section) =>
        (section.Start == 0 || arc.Middle - arc.Radius > X(section.Start) + Rounding)
        && (section.End == SpanSection.One || arc.Middle + arc.Radius < X(section.End) - Rounding);

    private static double Map(double x, Interval from, Interval to, double ratio)
    {
        double share = Math.Clamp((x - from.Start) / (from.End - from.Start), 0, 1);
        return to.Start + ((to.End - to.Start) * ratio * share / (1 - share + (ratio * share)));
    }

    private static void Widen(BezierSpan piece, in TaylorModel arc, double one, double other, out TaylorModel wider)
    {
        double start = Math.Min(arc.Middle - arc.Radius, Math.Min(one, other));
        double end = Math.Max(arc.Middle + arc.Radius, Math.Max(one, other));
        piece.Powers.Enclose(0.5 * (start + end), (0.5 * (end - start)) + Rounding, out wider);
    }

    /// <summary>Multiplies each control point by its binomial and by the next power of a ratio.</summary>
    private static unsafe void Scale(Span<DoubleDouble4> control, Ball ratio)
    {
        Debug.Assert(control.Length <= PowerForm.MaxDegree + 1, "The binomials are single doubles.");
        double* binomials = Binomials.Row(control.Length - 1);
        Ball power = Ball.From(1);
        for (int i = 1; i < control.Length; i++)
        {
            power *= ratio;
            control[i] *= DoubleDouble4.Repeat(power * Ball.From(binomials[2 * i]));
        }
    }

    /// <summary>Bounds the distance between matched points, by the Bézier coefficients of their difference.</summary>
    [SkipLocalsInit]
    private double Gap(BezierSpan first, BezierSpan second, Ball ratio)
    {
        Span<HomogeneousPoint> rows = stackalloc HomogeneousPoint[2 * (PowerForm.MaxDegree + 1)];
        first.Restrict(S, rows);
        second.Restrict(T, rows[(first.Degree + 1)..]);
        Span<DoubleDouble4> both = MemoryMarshal.Cast<HomogeneousPoint, DoubleDouble4>(rows);
        Span<DoubleDouble4> a = both[..(first.Degree + 1)], b = both.Slice(a.Length, second.Degree + 1);
        if (Reversed)
            b.Reverse();
        Scale(a, Ball.From(1));
        Scale(b, ratio);
        double gap = 0;
        for (int k = 0; k <= first.Degree + second.Degree; k++)
        {
            DoubleDouble4 sum = default;
            double weight = 0;
            for (int i = Math.Max(k - second.Degree, 0); i <= Math.Min(k, first.Degree); i++)
            {
                sum += DoubleDouble4.Mix(a[i], b[k - i].Last, b[k - i], -a[i].Last);
                weight += a[i].High.W * b[k - i].High.W;
            }

            gap = Math.Max(gap, Vector3D.FromLanes(sum.High / weight).Norm());
        }

        return gap * (1 + 1e-9);
    }
}
