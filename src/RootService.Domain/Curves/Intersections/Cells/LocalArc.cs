using System.Runtime.CompilerServices;
using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Intersections.Cells;

/// <summary>
/// A section of a piece in doubles, measured from a point nearby, so that its rounding shrinks with its size. One instance
/// is loaded again and again.
/// </summary>
internal sealed class LocalArc
{
    private HomogeneousPoint[] control = [];
    private Vector3D[] points = [], own = [], foreign = [];
    private double[] weights = [];
    private BezierSpan? piece;
    private int count;

    public SpanSection Section { get; private set; }

    public int Degree => count - 1;

    public ReadOnlySpan<HomogeneousPoint> Control => control.AsSpan(0, count);

    public ReadOnlySpan<double> Weights => weights.AsSpan(0, count);

    public Vector3D Start => points[0];

    public Vector3D End => points[count - 1];

    /// <summary>Bounds the distance from the arc in doubles, in any frame, to the true one.</summary>
    public double Error { get; private set; }

    /// <summary>The axes that follow this arc's chord.</summary>
    public Frame Frame { get; private set; }

    /// <summary>The control points in <see cref="Frame"/>.</summary>
    public ReadOnlySpan<Vector3D> Own => own.AsSpan(0, count);

    /// <summary>The control points in the other arc's frame.</summary>
    public ReadOnlySpan<Vector3D> Foreign => foreign.AsSpan(0, count);

    public Box OwnBox { get; private set; }

    public Box ForeignBox { get; private set; }

    public double Size => (OwnBox.Max - OwnBox.Min).Largest;

    public void Load(BezierSpan of, SpanSection section)
    {
        if (of == piece && section == Section)
            return;
        (piece, Section, count) = (of, section, of.Degree + 1);
        if (control.Length < count)
        {
            (control, weights) = (new HomogeneousPoint[count], new double[count]);
            (points, own, foreign) = (new Vector3D[count], new Vector3D[count], new Vector3D[count]);
        }

        of.Restrict(section, control);
    }

    /// <summary>Lets go of the curve.</summary>
    public void Release() => piece = null;

    /// <summary>Rounds the control points, less an origin.</summary>
    public void MeasureFrom(in HomogeneousPoint origin, in ContactBand band)
    {
        double farthest = 0;
        for (int i = 0; i < count; i++)
        {
            points[i] = control[i] - origin;
            weights[i] = control[i].Weight;
            farthest = double.MaxNative(farthest, points[i].Dot(points[i]));
        }

        Error = (14 * ErrorFree.Unit * Math.Sqrt(farthest)) + band.Rounding;
    }

    /// <summary>How far the control points reach in a direction.</summary>
    public double Furthest(in Vector3D direction)
    {
        double furthest = double.NegativeInfinity;
        foreach (Vector3D point in points.AsSpan(0, count))
            furthest = Math.Max(furthest, point.Dot(direction));
        return furthest;
    }

    public void Align(in Vector3D hint)
    {
        Frame = Frame.Of(End - Start, hint);
        OwnBox = Project(Frame, own);
    }

    public void SeeFrom(LocalArc other) => ForeignBox = Project(other.Frame, foreign);

    /// <summary>Bounds the distance from the true arc to a point that runs along the chord and never back.</summary>
    public double Flatness()
    {
        double across = 0, back = 0, ahead = own[0].X;
        for (int i = 1; i < count; i++)
        {
            Vector3D offset = own[i] - own[0];
            across = double.MaxNative(across, (offset.Y * offset.Y) + (offset.Z * offset.Z));
            ahead = double.MaxNative(ahead, own[i].X);
            back = double.MaxNative(back, ahead - own[i].X);
        }

        return Math.Sqrt(across) + back + (2 * Error);
    }

    /// <summary>
    /// Bounds the distance from the true arc to one that never leaves a cone about the first axis of the given coordinates.
    /// </summary>
    public double ConeDeviation(ReadOnlySpan<Vector3D> coordinates, double slope)
    {
        double sign = coordinates[^1].X < coordinates[0].X ? -1 : 1, deviation = 0;
        for (int i = 1; i < coordinates.Length; i++)
        {
            Vector3D leg = coordinates[i] - coordinates[i - 1];
            double along = (sign * leg.X) - (2 * Error), across = leg.NormOfYz() + (2 * Error);
            deviation += along < 0 ? across - along : double.MaxNative(across - (slope * along), 0);
        }

        return deviation;
    }

    /// <summary>
    /// The shares of this arc outside which it is further than <paramref name="margin"/> from the other's box. The start is
    /// past the end if all of it is.
    /// </summary>
    public Interval ClipTo(LocalArc other, double margin)
    {
        Double4 room = new Double4(margin), low = other.OwnBox.Min.ToLanes() - room, high = other.OwnBox.Max.ToLanes() + room;
        if (((ForeignBox.Max.ToLanes() < low) | (ForeignBox.Min.ToLanes() > high)) != 0)
            return new Interval(1, 0);
        return new Interval(Entry(0, 1, low, high), 1 - Entry(count - 1, -1, low, high));
    }

    /// <summary>
    /// A share that the arc must travel from one end to get into a box. The weighted distances from each side are Bézier
    /// coefficients, and lie above the steepest line from the first of them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Entry(int end, int step, Double4 low, Double4 high)
    {
        Double4 point = foreign[end].ToLanes(), side = Double4.IfLess(point, low, low, high);
        Double4 sign = Double4.IfLess(point, low, -Double4.One, Double4.One);
        Double4 outside = (point - side) * sign * weights[end], steepest = new Double4(Ball.Underflow);
        if ((outside > default(Double4)) == 0)
            return 0;
        for (int i = 1, at = end + step; i < count; i++, at += step)
        {
            Double4 height = (foreign[at].ToLanes() - side) * sign * weights[at];
            steepest = Double4.Max(steepest, (outside - height) * ((double)Degree / i));
        }

        Double4 share = outside / steepest;
        return Math.Min(double.MaxNative(double.MaxNative(share.X, share.Y), share.Z), 2) * (1 - 1e-11);
    }

    private Box Project(in Frame frame, Vector3D[] coordinates)
    {
        Vector3D min = coordinates[0] = frame.Coordinates(points[0]), max = min;
        for (int i = 1; i < count; i++)
        {
            Vector3D point = coordinates[i] = frame.Coordinates(points[i]);
            min = Vector3D.Min(min, point);
            max = Vector3D.Max(max, point);
        }

        return new Box(min, max);
    }
}
