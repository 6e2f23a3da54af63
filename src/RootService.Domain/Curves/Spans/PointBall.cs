using System.Runtime.CompilerServices;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Spans;

/// <summary>A point of a curve, in its scaled coordinates: on each axis within Error of High + Low.</summary>
internal readonly record struct PointBall(Vector3D High, Vector3D Low, Vector3D Error)
{
    public PointBall(Ball x, Ball y, Ball z)
        : this(new Vector3D(x.High, y.High, z.High), new(x.Low, y.Low, z.Low), new(x.Radius, y.Radius, z.Radius))
    {
    }

    public Ball this[int axis] => new(High[axis], Low[axis], Error[axis]);

    /// <summary>A control point. Scaling it is exact unless it underflows.</summary>
    public static PointBall Of(CurveCore curve, Vector3D point) =>
        new(curve.Scaled<Ball>(point.X), curve.Scaled<Ball>(point.Y), curve.Scaled<Ball>(point.Z));

    /// <summary>Doubles in the caller's coordinates on both sides of a scaled one. They may be infinite.</summary>
    public static Interval Outward(CurveCore curve, Ball value)
    {
        double low = -Above(-value), high = Above(value);
        double start = low / curve.Factor, end = high / curve.Factor;
        return new Interval(
            start * curve.Factor > low ? Math.BitDecrement(start) : start,
            end * curve.Factor < high ? Math.BitIncrement(end) : end);
    }

    /// <summary>The nearest doubles in the caller's coordinates. A coordinate that may be zero is given as zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CurvePoint Rounded(CurveCore curve)
    {
        var point = new Vector3D(Settle(High.X, Error.X), Settle(High.Y, Error.Y), Settle(High.Z, Error.Z));
        return CurvePoint.From(curve.Exponent == 0 ? point : Unscaled(curve, point));
    }

    /// <summary>A double at or above the whole ball, and at most two doubles more than it need be.</summary>
    private static double Above(Ball value)
    {
        if (value.Low <= -value.Radius)
            return value.High;
        double sum = ErrorFree.Sum(value.High, Math.BitIncrement(value.Low + value.Radius), out double rest);
        return rest > 0 ? Math.BitIncrement(sum) : sum;
    }

    private static double Settle(double value, double error) => Math.Abs(value) > error ? value : 0;

    /// <summary>The control points' range keeps the last rounding from overflowing.</summary>
    private static Vector3D Unscaled(CurveCore curve, Vector3D point) =>
        Vector3D.Max(Vector3D.Min(point.Scaled(curve.Exponent), curve.Sizes), -1 * curve.Sizes);
}
