using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;

namespace RootService.Domain.Curves.Intersections.Orders;

/// <summary>The part of a contact in one pair of pieces.</summary>
/// <param name="First">The piece of the first curve.</param>
/// <param name="Second">The piece of the second.</param>
/// <param name="S">The contact's section of the first.</param>
/// <param name="T">Its section of the second.</param>
/// <param name="Before">How far the pieces are continued before the start of <paramref name="S"/>, as a length.</param>
/// <param name="After">How far they are continued after its end.</param>
/// <param name="EndToEnd">True if the pieces lead away from each other.</param>
internal readonly record struct Side(
    BezierSpan First, BezierSpan Second, SpanSection S, SpanSection T, double Before, double After, bool EndToEnd);

/// <summary>The order of contact on one side.</summary>
/// <param name="Multiplicity">The order.</param>
/// <param name="Proven">False if it is a guess.</param>
/// <param name="Regular">False if a curve comes to rest in the contact, so that the gap has no derivatives.</param>
/// <param name="Tangency">For a regular order above 1, what finds its place.</param>
internal readonly record struct Order(int Multiplicity, bool Proven = true, bool Regular = true, TangencySearch? Tangency = null)
{
    /// <summary>True if no derivative left its band, so that the order is the highest that was sought.</summary>
    public bool IsCapped { get; init; }
}

/// <summary>Finds where derivative m − 1 of the gap is least, on the first piece's section of a side.</summary>
/// <param name="Gap">Covers that section.</param>
/// <param name="Order">m − 1.</param>
/// <param name="Band">That derivative's band without the tolerance.</param>
/// <param name="Unit">The models' unit of length.</param>
internal sealed record TangencySearch(GapSearch Gap, int Order, double Band, double Unit);

/// <summary>Finds the least derivative of the gap between two pieces that stays out of its band along a contact.</summary>
internal static class ContactOrder
{
    /// <summary>Pieces that meet end to end are compared up to their curvatures.</summary>
    private const int MostEndToEnd = 3;

    private const int MostOrder = 32;
    private const double MostBending = 4;

    public static Order Of(in Side side, in ContactBand band, CancellationToken cancellation)
    {
        CurvePosition s = new(side.First, side.S.Middle);
        HomogeneousPoint origin = s.Point;
        CurvePosition t = new(side.Second, side.Second.Foot(side.T, origin));
        TaylorExpansion first = new(s, origin), second = new(t, origin);
        Vector3D velocity = first.Velocity(0, out _), other = second.Velocity(0, out _);
        double speed = velocity.Norm(), otherSpeed = other.Norm(), half = side.S.Length * SpanSection.Step / 2;
        var shares = new Interval(-half - (side.Before / speed), half + (side.After / speed));
        double reach = Math.Max(-shares.Start, shares.End);
        double otherReach = (Math.Max(side.T.End - t.At, t.At - side.T.Start) * SpanSection.Step)
            + (Math.Max(side.Before, side.After) / otherSpeed);
        first.Velocity(reach, out double radius);
        second.Velocity(otherReach, out double otherRadius);
        if ((!(radius < speed / 5) && !IsSteady(first, velocity, reach))
            || (!(otherRadius < otherSpeed / 5) && !IsSteady(second, other, otherReach)))
        {
            return new Order(AreParallel(side, band) ? 2 : 1, Regular: false);
        }

        DerivativeBand ofFirst = new(first, side.First.Degree, band), ofSecond = new(second, side.Second.Degree, band);
        double fastest = (speed + radius) * (otherSpeed + otherRadius);
        double error = fastest - (speed * otherSpeed * (1 - 1e-15));
        double sine = velocity.Cross(other).Norm(), angleBand = Math.Max(ofFirst.OfAngle, ofSecond.OfAngle);
        if (sine - error > angleBand * fastest)
            return new Order(1);

        // The axis halves the angle, so that both arcs are graphs over it even at a right angle.
        Frame frame = Frame.Of(velocity.Unit() + ((velocity.Dot(other) < 0 ? -1 : 1) * other.Unit()));
        double unit = speed * first.Unit;
        (TaylorExpansion ownFirst, TaylorExpansion ownSecond) = (first.In(frame, 1 / unit), second.In(frame, 1 / unit));
        double step = first.Unit;
        GapSearch Along(double from, double to) =>
            new(new GapModel(ownFirst, ownSecond, new Interval(from / step, to / step), across: 0), cancellation);
        GapSearch gap = Along(shares.Start, shares.End);
        int most = side.EndToEnd ? MostEndToEnd : Math.Clamp(side.First.Degree * side.Second.Degree, MostEndToEnd, MostOrder);

        // On a contact that is long beside the curves' bends, the bands of high derivatives hold any gap that is small.
        double bending = Math.Max(ofFirst.Bend, ofSecond.Bend) * speed * reach;
        most = (int)Math.Clamp(Math.Ceiling(MostBending / bending), 2, most);
        double BandOf(int order) => Math.Max(ofFirst.Of(order, unit), ofSecond.Of(order, unit));
        int order = 1;
        bool? enters = true;
        while (order < most && (enters = gap.EntersBand(order, BandOf(order))) == true)
            order++;
        if (order == 1)
            return new Order(1, Proven: enters is not null);

        if (band.Tolerance > 0)
        {
            ContactBand rounding = band with { Tolerance = 0 };
            (ofFirst, ofSecond) = (new(first, side.First.Degree, rounding), new(second, side.Second.Degree, rounding));
        }

        GapSearch inSection = side.Before + side.After == 0 ? gap : Along(-half, half);
        var tangency = new TangencySearch(inSection, order - 1, BandOf(order - 1), unit);
        return new Order(order, Proven: enters is not null, Tangency: tangency) { IsCapped = order == most };
    }

    /// <summary>
    /// True if at both ends of a range the speed is within a factor of 4, and the direction within 14°, of the middle's.
    /// </summary>
    private static bool IsSteady(in TaylorExpansion curve, in Vector3D velocity, double reach)
    {
        Span<Ball4> series = stackalloc Ball4[2];
        foreach (double end in (ReadOnlySpan<double>)[-reach, reach])
        {
            curve.Series(Ball4.Repeat(end / curve.Unit), series);
            Vector3D there = 1 / curve.Unit * series[1].Value;
            double along = there.Dot(velocity), middle = velocity.Dot(velocity);
            if (!(along > middle / 4 && along < 4 * middle && there.Cross(velocity).Norm() < along / 4))
                return false;
        }

        return true;
    }

    /// <summary>True if the angle between the arcs' chords is no more than the arcs' own bending accounts for.</summary>
    private static bool AreParallel(in Side side, in ContactBand band)
    {
        Vector3D first = Chord(side.First, side.S, band, out double firstBend);
        Vector3D second = Chord(side.Second, side.T, band, out double secondBend);
        return first.Cross(second).Norm() <= firstBend + secondBend;
    }

    /// <summary>
    /// An arc's direction, and its error: twice the angle between the arc's halves, plus the band of the angle.
    /// </summary>
    private static Vector3D Chord(BezierSpan piece, SpanSection section, in ContactBand band, out double error)
    {
        HomogeneousPoint start = piece.PointAt(section.Start), middle = piece.PointAt(section.Middle);
        HomogeneousPoint end = piece.PointAt(section.End);
        double size = 0;
        foreach (HomogeneousPoint point in piece.Control)
            size = Math.Max(size, (point - middle).Norm());
        error = (2 * (middle - start).Unit().Cross((end - middle).Unit()).Norm())
            + Math.Min(2 * piece.Degree * ((4 * band.Rho) + band.Tolerance) / size, 1.0 / 16);
        return (end - start).Unit();
    }
}
