using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RootService.Domain.Beziers;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Spans;

// Points and sections at whole-numbered positions, whose errors are relative to the local weight.
internal sealed partial class BezierSpan
{
    private const int DegreeOnStack = 15, MostFootSteps = 100;

    /// <summary>1e-17 of the span.</summary>
    private const double FootTolerance = 1e-17 * SpanSection.One;

    /// <summary>The curve's parameter at a position, rounded to the nearest double or its neighbour.</summary>
    public double ParameterAt(long at)
    {
        (double start, double end) = Part;
        if (at is 0 or SpanSection.One)
            return at == 0 ? start : end;
        double scale = double.IsFinite(end - start) ? 1 : 2;
        double width = ErrorFree.Sum(end / scale, -start / scale, out double widthTail);
        Ball share = SpanSection.Share(at);
        double offset = ErrorFree.Product(width, share.High, out double offsetTail);
        double sum = ErrorFree.Sum(start / scale, offset, out double carry);
        return Math.Clamp(scale * (sum + (carry + offsetTail + (width * share.Low) + (widthTail * share.High))), start, end);
    }

    /// <summary>The curve's parameters of a section, rounded outwards.</summary>
    public Interval ParametersAround(SpanSection section)
    {
        (double start, double end) = Part;
        double rounding = (8 * ErrorFree.Unit * double.MaxNative(Math.Abs(start), Math.Abs(end))) + double.Epsilon;
        return new Interval(
            double.MaxNative(Linear.At(start, end, section.Start * SpanSection.Step) - rounding, start),
            double.MinNative(Linear.At(start, end, section.End * SpanSection.Step) + rounding, end));
    }

    public HomogeneousPoint PointAt(long at) => at == 0 ? control[0] : at == SpanSection.One ? control[^1] : PointAt(at, out _);

    /// <summary>The point, and its derivative by the share of the span.</summary>
    [SkipLocalsInit]
    public HomogeneousPoint PointAt(long at, out Vector3D velocity)
    {
        velocity = default;
        if (Degree == 0)
            return control[0];
        Span<DoubleDouble4> row =
            Degree <= DegreeOnStack ? stackalloc DoubleDouble4[DegreeOnStack + 1] : new DoubleDouble4[Degree];
        DoubleDouble4 rest = DoubleDouble4.Repeat(SpanSection.Share(SpanSection.One - at));
        DoubleDouble4 share = DoubleDouble4.Repeat(SpanSection.Share(at));
        scoped ReadOnlySpan<DoubleDouble4> above = Coordinates;
        for (int length = Degree; length > 1; length--, above = row)
        {
            for (int i = 0; i < length; i++)
                row[i] = DoubleDouble4.Mix(above[i], rest, above[i + 1], share);
        }

        HomogeneousPoint before = new(above[0]), after = new(above[1]);
        HomogeneousPoint point = new(DoubleDouble4.Mix(above[0], rest, above[1], share));
        velocity = Degree * before.Weight * after.Weight / (point.Weight * point.Weight) * (after - before);
        return point;
    }

    /// <summary>Writes the control points of a section.</summary>
    public void Restrict(SpanSection section, Span<HomogeneousPoint> part)
    {
        part = part[..control.Length];
        control.CopyTo(part);
        var row = new Row<DoubleDouble4>(MemoryMarshal.Cast<HomogeneousPoint, DoubleDouble4>(part));
        Ball end = SpanSection.Share(section.End);
        if (section.End < SpanSection.One)
            PointRows.KeepStart(row, end, SpanSection.Share(SpanSection.One - section.End));
        if (section.Start > 0)
            PointRows.KeepStart(row.Reversed, SpanSection.Share(section.Length) / end, SpanSection.Share(section.Start) / end);
    }

    /// <summary>The position in a section, which bends little, that is nearest to <paramref name="target"/>.</summary>
    public long Foot(SpanSection section, in HomogeneousPoint target)
    {
        Vector3D start = PointAt(section.Start) - target, end = PointAt(section.End) - target;
        long at = section.Move(section.Start, Segment.NearestShare(start, end) * section.Length * SpanSection.Step);
        if (section.Length <= 1 || start == end)
            return at;
        var foot = new FootEquation(this, target, end - start);
        return Newton.Solve(ref foot, at, section.Start, section.End, FootTolerance, MostFootSteps);
    }
}
