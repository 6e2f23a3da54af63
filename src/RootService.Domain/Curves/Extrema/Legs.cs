using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RootService.Domain.Curves.Geometry;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Curves.Extrema;

/// <summary>What the legs of a span tell, with a bit or a lane for each axis.</summary>
/// <param name="Rising">Every leg is above its band.</param>
/// <param name="Falling">Every leg is below it.</param>
/// <param name="Resting">Every leg is within it.</param>
/// <param name="WidestBand">At least the band of each leg.</param>
internal readonly record struct Trends(uint Rising, uint Falling, uint Resting, Vector256<double> WidestBand)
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
    private const double Blur = 8 * ErrorFree.Unit;

    /// <summary>How many times its band a leg may be for its span to count as nearly flat.</summary>
    private const double NearlyFlat = 1024;

    /// <summary>Reads all axes at once, with room for rounding and underflow.</summary>
    public static Trends Read(CurveCore curve, int span)
    {
        ReadOnlySpan<Vector3D> points = curve.Points;
        int first = span - curve.Degree, last = points.Length - 1;
        Vector256<double> rests = Vector256<double>.AllBitsSet, rises = curve.Degree > 0 ? rests : default, falls = rises;
        Vector256<double> here = points[first].ToLanes(), next = points[Math.Min(first + 1, last)].ToLanes(), widest = default;
        Vector256<double> delta = Delta(points[Math.Max(first - 1, 0)].ToLanes(), here, next);
        Vector256<double> underflow = Vector256.Create(4 * double.Epsilon);
        for (int k = first; k < span; k++)
        {
            Vector256<double> after = points[Math.Min(k + 2, last)].ToLanes(), nextDelta = Delta(here, next, after);
            Vector256<double> leg = next - here, band = delta + nextDelta, upper = (band * (1 + Blur)) + underflow;
            rises &= Vector256.GreaterThan(leg, upper);
            falls &= Vector256.GreaterThan(-leg, upper);
            rests &= Vector256.Equals(next, here) | Vector256.LessThan(Vector256.Abs(leg) + underflow, band * (1 - Blur));
            widest = Vector256.MaxNative(widest, upper);
            (here, next, delta) = (next, after, nextDelta);
        }

        return new Trends(
            rises.ExtractMostSignificantBits(), falls.ExtractMostSignificantBits(), rests.ExtractMostSignificantBits(), widest);
    }

    /// <summary>Sign changes among the legs from one control point to another, on all axes: a bound on the turns.</summary>
    public static int SignChanges(ReadOnlySpan<Vector3D> points)
    {
        uint rose = 0, fell = 0;
        int changes = 0;
        for (int k = 1; k < points.Length; k++)
        {
            Vector256<double> here = points[k - 1].ToLanes(), next = points[k].ToLanes();
            uint rises = Vector256.GreaterThan(next, here).ExtractMostSignificantBits();
            uint falls = Vector256.LessThan(next, here).ExtractMostSignificantBits();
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
    public bool IsStep(int index)
    {
        WideBall leg = CurveArc<WideBall>.Offset(curve, curve.Points[index + 1][axis], curve.Points[index][axis]);
        return WideBall.SignOf(WideBall.Abs(leg) - Band<WideBall>(index)) > 0;
    }

    /// <summary>True if the coordinate moves by little more than rounding on a span.</summary>
    public bool IsNearlyFlat(int span) => IsNearlyFlat(span, beside: 0);

    /// <summary>True if it moves by far more than the δ of any of the span's points, which their neighbours add to.</summary>
    public bool Moves(int span) => !IsNearlyFlat(span, Math.Max(Neighbourhood(span - curve.Degree), Neighbourhood(span)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Delta(Vector256<double> before, Vector256<double> here, Vector256<double> after) =>
        Banded.RelativeRounding
        * Vector256.MaxNative(Vector256.Abs(here), Vector256.MaxNative(Vector256.Abs(before), Vector256.Abs(after)));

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
}
