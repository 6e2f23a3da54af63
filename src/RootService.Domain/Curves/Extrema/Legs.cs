using System.Numerics;
using System.Runtime.CompilerServices;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Curves.Extrema;

/// <summary>What the legs of a span tell, with a bit or a lane for each axis.</summary>
/// <param name="Rising">Every leg is above its band.</param>
/// <param name="Falling">Every leg is below it.</param>
/// <param name="Resting">Every leg is within it.</param>
/// <param name="WidestBand">At least the band of each leg.</param>
internal readonly record struct Monotonicity(uint Rising, uint Falling, uint Resting, Double4 WidestBand)
{
    /// <summary>1 if the coordinate rises all along the span, −1 if it falls, 0 if it stands still; else null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int? Of(int axis) =>
        (((Rising | Falling | Resting) >> axis) & 1) == 0 ? null : (int)((Rising >> axis) & 1) - (int)((Falling >> axis) & 1);
}

/// <summary>
/// The legs c[k + 1] − c[k] of one coordinate's control polygon, each with the band δ[k] + δ[k + 1]. Whatever the weights, the
/// coordinate's derivative is a sum of the legs with factors that are not negative, and its band is the same sum of theirs.
/// </summary>
internal readonly struct Legs(CurveCore curve, int axis)
{
    private const double Rounding = 8 * ErrorFree.Unit;

    /// <summary>How many times its band a leg may be for its span to count as nearly flat.</summary>
    private const double NearlyFlat = 1024;

    /// <summary>Reads all axes at once, with room for rounding and underflow.</summary>
    public static Monotonicity Read(CurveCore curve, int span)
    {
        ReadOnlySpan<Vector3D> points = curve.Points;
        int first = span - curve.Degree, last = points.Length - 1;
        uint rests = Double4.Xyz, rises = curve.Degree > 0 ? rests : 0, falls = rises;
        Double4 here = points[first].ToLanes(), next = points[Math.Min(first + 1, last)].ToLanes(), widest = default;
        Double4 delta = Delta(points[Math.Max(first - 1, 0)].ToLanes(), here, next), underflow = new(4 * double.Epsilon);
        for (int k = first; k < span; k++)
        {
            Double4 after = points[Math.Min(k + 2, last)].ToLanes(), nextDelta = Delta(here, next, after);
            Double4 leg = next - here, band = delta + nextDelta, upper = (band * (1 + Rounding)) + underflow;
            rises &= leg > upper;
            falls &= -leg > upper;
            rests &= Double4.EqualLanes(next, here) | (Double4.Abs(leg) + underflow < band * (1 - Rounding));
            widest = Double4.Max(widest, upper);
            (here, next, delta) = (next, after, nextDelta);
        }

        return new Monotonicity(rises, falls, rests, widest);
    }

    /// <summary>Sign changes among the legs from one control point to another, on all axes: a bound on the turns.</summary>
    public static int SignChanges(ReadOnlySpan<Vector3D> points)
    {
        uint rose = 0, fell = 0;
        int changes = 0;
        for (int k = 1; k < points.Length; k++)
        {
            Double4 here = points[k - 1].ToLanes(), next = points[k].ToLanes();
            uint rises = next > here, falls = next < here;
            changes += BitOperations.PopCount((rose & falls) | (fell & rises));
            (rose, fell) = (rises | (rose & ~falls), falls | (fell & ~rises));
        }

        return changes;
    }

    /// <summary>The band of leg <paramref name="index"/>, in scaled coordinates.</summary>
    public T Band<T>(int index)
        where T : struct, IScalar<T> =>
        T.From(Banded.RelativeRounding) * (curve.Scaled<T>(Neighbourhood(index)) + curve.Scaled<T>(Neighbourhood(index + 1)));

    /// <summary>True if leg <paramref name="index"/> is longer than its band.</summary>
    public bool IsJump(int index) => Precision.Sign(new Excess(curve, axis, index)) > 0;

    /// <summary>True if the coordinate moves by little more than rounding on a span.</summary>
    public bool IsNearlyFlat(int span) => IsNearlyFlat(span, beside: 0);

    /// <summary>True if it moves by far more than the δ of any of the span's points, which their neighbours add to.</summary>
    public bool Moves(int span) => !IsNearlyFlat(span, Math.Max(Neighbourhood(span - curve.Degree), Neighbourhood(span)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Double4 Delta(Double4 before, Double4 here, Double4 after) =>
        Banded.RelativeRounding
        * Double4.Max(Double4.Abs(here), Double4.Max(Double4.Abs(before), Double4.Abs(after)));

    private bool IsNearlyFlat(int span, double beside)
    {
        Box box = Box.Around(curve.PointsOf(span));
        return box.Max[axis] - box.Min[axis] <= NearlyFlat * Banded.RelativeRounding * Math.Max(box.Sizes[axis], beside);
    }

    private double Neighbourhood(int index)
    {
        ReadOnlySpan<Vector3D> points = curve.Points;
        int before = Math.Max(index - 1, 0), after = Math.Min(index + 1, points.Length - 1);
        return new Vector3D(points[before][axis], points[index][axis], points[after][axis]).Largest;
    }

    /// <summary>How much longer a leg is than its band.</summary>
    private readonly struct Excess(CurveCore curve, int axis, int index) : IExpression
    {
        public T Value<T>()
            where T : struct, IScalar<T> =>
            T.Abs(CurveArc<T>.Offset(curve, curve.Points[index + 1][axis], curve.Points[index][axis]))
            - new Legs(curve, axis).Band<T>(index);
    }
}
