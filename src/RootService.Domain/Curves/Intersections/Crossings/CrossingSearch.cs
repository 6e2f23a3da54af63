using System.Runtime.CompilerServices;
using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Intersections.Crossings;

/// <summary>
/// The quick way, in doubles with error bounds. It settles two pieces whose contacts are all simple crossings inside both,
/// and gives up early on any other pair.
/// </summary>
internal sealed class CrossingSearch
{
    /// <summary>Arcs that are still not apart at this radius are all but tangent.</summary>
    private const double LeastRadius = 1.0 / 2048;

    /// <summary>Halving arcs below this radius is charged extra, so that a tangency is soon handed on.</summary>
    private const double FineRadius = 1.0 / 48;

    private const int FineCost = 32;

    /// <summary>An enclosure this small is worth the proof, since one Newton step then gives the last bit.</summary>
    private const double Small = 1.0 / (1L << 29);

    /// <summary>Covers the rounding of a new centre and radius.</summary>
    private const double Rounding = 8 * ErrorFree.Unit;

    private readonly Buffer<ParameterBox> boxes = new(), diagonal = new();
    private ContactBand band;
    private bool planar;
    private WorkBudget budget;
    private OverlapProof? overlap;

    /// <summary>What the last successful search found.</summary>
    public Buffer<Crossing> Found { get; } = new();

    public void Reset(in ContactBand forPair, bool inPlane) => (band, planar) = (forPair, inPlane);

    /// <summary>Searches two pieces that have nothing to do with each other. False if it gave up.</summary>
    public bool Apart(BezierSpan first, BezierSpan second) =>
        Start(first, second) && Search(first, second, new ParameterBox(0, 1, 0, 1));

    /// <summary>Searches two pieces for all contacts but the one along an overlap. False if it gave up.</summary>
    public bool Beside(BezierSpan first, BezierSpan second, in OverlapProof known)
    {
        Start(first, second);
        overlap = known;
        return Search(first, second, new ParameterBox(0, 1, 0, 1));
    }

    /// <summary>
    /// Searches a piece against itself, or against the next one, with which it shares a point. The contact that holds s = t
    /// is left out. False if it gave up.
    /// </summary>
    public bool Along(BezierSpan first, BezierSpan second)
    {
        if (!Start(first, second))
            return false;
        diagonal.Count = 0;
        diagonal.Append() = new ParameterBox(0, 1, 0, 1);
        while (diagonal.Count > 0)
        {
            ParameterBox box = diagonal[--diagonal.Count];
            first.Powers.Enclose(box.S, box.SRadius, out TaylorModel a);
            second.Powers.Enclose(box.T, box.TRadius, out TaylorModel b);
            if (LeadAway(a, b, first.Span == second.Span && box.S == box.T))
                continue;
            double half = box.SRadius / 2;
            if (half < LeastRadius)
                return false;
            if (first.Span == second.Span && box.S == box.T)
            {
                diagonal.Append() = new ParameterBox(box.S - half, half, box.S - half, half);
                diagonal.Append() = new ParameterBox(box.S + half, half, box.S + half, half);
                diagonal.Append() = new ParameterBox(box.S - half, half, box.S + half, half);
                continue;
            }

            diagonal.Append() = new ParameterBox(box.S + half, half, box.T - half, half);
            if (!Search(first, second, box with { S = box.S - half, SRadius = half })
                || !Search(first, second, new ParameterBox(box.S + half, half, box.T + half, half)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Narrows an arc to its part in an enclosure. Returns the share of it that is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Narrow(in TaylorModel arc, double middle, double spread, out double centre, out double radius)
    {
        double start = double.MaxNative(middle - spread, -1), end = double.MinNative(middle + spread, 1);
        double kept = 0.5 * (end - start);
        centre = arc.Middle + (0.5 * (start + end) * arc.Radius);
        radius = (kept * arc.Radius) + Rounding;
        return kept;
    }

    private bool Start(BezierSpan first, BezierSpan second)
    {
        Found.Count = 0;
        overlap = null;
        budget = new WorkBudget(768 + (16 * first.Degree * second.Degree));
        return first.Powers.Exists && second.Powers.Exists;
    }

    /// <summary>
    /// True if the only contact of an arc with itself, or with the one that follows it, is that at s = t, and if it stays clear
    /// of their far ends. They must turn by less than a right angle, or bend far less than the angle of their corner.
    /// </summary>
    private bool LeadAway(in TaylorModel a, in TaylorModel b, bool same)
    {
        double chord = Math.Min(a.LeastChord, b.LeastChord);
        if (!(a.IsMonotone && b.IsMonotone && chord > band.Join))
            return false;
        if (same || a.RunsWith(b, 1))
            return true;
        double sine = Vector3D.FromLanes(a.Derivative).Unit().Cross(Vector3D.FromLanes(b.Derivative).Unit()).Norm() - 1e-15;
        return sine > 5 * Math.Max(a.ConeSine, b.ConeSine) && chord * sine > 2 * band.Join;
    }

    [SkipLocalsInit]
    private bool Search(BezierSpan first, BezierSpan second, ParameterBox box)
    {
        PowerForm ofFirst = first.Powers, ofSecond = second.Powers;
        Double4 origins = ofFirst.Origin - ofSecond.Origin, sought = new Double4(band.Join * (1 + 1e-9));
        ofFirst.Enclose(box.S, box.SRadius, out TaylorModel a);
        ofSecond.Enclose(box.T, box.TRadius, out TaylorModel b);
        boxes.Count = 0;
        while (budget.TrySpend())
        {
            Double4 gap = origins + (a.Centre - b.Centre), room = a.Remainder + b.Remainder + sought;
            Double4 reach = Double4.Abs(a.Derivative) + Double4.Abs(b.Derivative) + room;
            bool apart = ((Double4.Abs(gap) > reach) & Double4.Xyz) != 0;
            if (!apart && Krawczyk.MayVanish(planar, gap, a.Derivative, b.Derivative, room, out ParameterBox found)
                && !(overlap is { } known && known.Holds(first, second, a, b)))
            {
                bool solved = double.IsFinite(found.S + found.SRadius + found.T + found.TRadius);
                double sKept = Narrow(a, found.S, found.SRadius, out double s, out double sRadius);
                double tKept = Narrow(b, found.T, found.TRadius, out double t, out double tRadius);
                bool small = found.SRadius * a.Radius < Small & found.TRadius * b.Radius < Small;
                if (solved & !small & sKept * tKept < 0.6)
                {
                    ofFirst.Enclose(s, sRadius, out a);
                    ofSecond.Enclose(t, tRadius, out b);
                    continue;
                }

                bool splitFirst = a.Remainder.SumOfThree > b.Remainder.SumOfThree;
                double radius = splitFirst ? a.Radius : b.Radius;
                bool stuck = small | radius < LeastRadius;
                budget.TrySpend(radius < FineRadius && overlap is null ? FineCost : 0);
                if (!stuck)
                {
                    if (splitFirst)
                        Halve(ofFirst, ref a, out s, out sRadius);
                    else
                        Halve(ofSecond, ref b, out t, out tRadius);
                    boxes.Append() = splitFirst
                        ? new ParameterBox(s, sRadius, b.Middle, b.Radius)
                        : new ParameterBox(a.Middle, a.Radius, t, tRadius);
                    continue;
                }

                if (!solved || !Settle(first, second, a, b, found))
                    return false;
            }

            if (boxes.Count == 0)
                return true;
            box = boxes[--boxes.Count];
            ofFirst.Enclose(box.S, box.SRadius, out a);
            ofSecond.Enclose(box.T, box.TRadius, out b);
        }

        return false;
    }

    /// <summary>Makes an arc its first half, and tells where the second is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Halve(PowerForm powers, ref TaylorModel arc, out double centre, out double radius)
    {
        double half = 0.5 * arc.Radius;
        (centre, radius) = (arc.Middle + half, half + Rounding);
        powers.Enclose(arc.Middle - half, radius, out arc);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool Settle(BezierSpan first, BezierSpan second, in TaylorModel a, in TaylorModel b, in ParameterBox found)
    {
        // Twice the enclosure, so that the proof has room.
        var box = new ParameterBox(
            a.Middle + (found.S * a.Radius),
            (2 * found.SRadius * a.Radius) + Rounding,
            b.Middle + (found.T * b.Radius),
            (2 * found.TRadius * b.Radius) + Rounding);
        if (!CrossingProof.Settle(first, second, box, band, planar, out Crossing? settled))
            return false;
        if (settled is not { } crossing)
            return true;

        // A crossing on the border between two boxes is found from both.
        foreach (ref Crossing known in Found.Items)
        {
            if (known.SAround.Clamp(crossing.S) == crossing.S && known.TAround.Clamp(crossing.T) == crossing.T)
                return true;
        }

        Found.Append() = crossing;
        return true;
    }
}
