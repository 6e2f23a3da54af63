using RootService.Domain.Curves.Intersections.Cells;
using RootService.Domain.Curves.Intersections.Orders;
using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;

namespace RootService.Domain.Curves.Intersections.Contacts;

/// <summary>A contact that is one intersection.</summary>
/// <param name="S">Its place on the first curve.</param>
/// <param name="T">Its place on the second.</param>
/// <param name="OnFirst">The arc of the first curve that it covers.</param>
/// <param name="OnSecond">That of the second.</param>
/// <param name="Point">The point on the first curve.</param>
/// <param name="Distance">The gap between the two places.</param>
/// <param name="Multiplicity">The order of contact.</param>
/// <param name="Crosses">Whether the curves cross; null if the contact holds an end.</param>
/// <param name="Unproven">What of this is a guess; null if nothing is.</param>
internal readonly record struct PointContact(
    CurvePosition S,
    CurvePosition T,
    Extent OnFirst,
    Extent OnSecond,
    Vector3D Point,
    double Distance,
    int Multiplicity,
    bool? Crosses,
    string? Unproven);

/// <summary>Gives a contact that is no overlap its kind, its multiplicity and its place.</summary>
internal sealed class PointRule
{
    /// <summary>Rounding the input moves a tangency by a few ρ, and more where the curvatures nearly agree.</summary>
    private const double TangencyDrift = 64;

    private readonly WindingNumber winding = new();

    public PointContact Describe(Contact contact, List<BreakPair> breaks, CurvePair pair)
    {
        List<ContactRegion> merged = Sides.Merge(contact);
        Extent onFirst = Extent.Around(merged.ConvertAll(side => Covered(side.First, side.S)), pair.First);
        Extent onSecond = Extent.Around(merged.ConvertAll(side => Covered(side.Second, side.T)), pair.Second);
        (Order order, Tangency? tangency) = Sides.Lowest(merged, pair);
        (BreakPair? held, bool holdsEnd) = Sharpest(breaks, pair);

        bool? crosses = holdsEnd ? null : order.Multiplicity % 2 == 1;
        string? unproven = order.Proven ? null : "multiplicity";
        if (!holdsEnd && pair.Planar)
        {
            // A closed curve that lies wholly in the contact neither arrives nor leaves.
            bool? odd = onFirst.IsAllOf(pair.First) || onSecond.IsAllOf(pair.Second)
                ? false
                : winding.IsOdd(onFirst.Bridged(pair.First), onSecond.Bridged(pair.Second), pair);
            (crosses, unproven) = (odd ?? crosses, odd is null ? "kind" : unproven);
        }

        bool isSimple = held is null && pair.Planar && crosses == true && order.Multiplicity == 1;
        NearPair? exact = isSimple ? ExactCrossing.Find(contact, merged, pair) : null;

        // A curve that comes to rest, or leaps, in the contact may have no crossing at an angle.
        bool Leaps(BreakPair other) => HasGap(other.S, pair.First) || HasGap(other.T, pair.Second);
        if (isSimple && exact is null && order.Regular && !breaks.Exists(Leaps))
            unproven ??= "exact parameter";
        (NearPair place, bool isProven) = exact is { } crossing ? (crossing, true)
            : held is { } sharp ? AtBreak(sharp, contact, pair)
            : Between(tangency, contact, merged, pair);

        double drift = (order.Multiplicity > 1 ? TangencyDrift : 2) * pair.Band.Rho;
        CurvePosition s = AtSeam(place.S, onFirst, pair.First, drift), t = AtSeam(place.T, onSecond, pair.Second, drift);
        unproven ??= isProven && place.Distance <= pair.Band.Far ? null : "place";
        return new PointContact(s, t, onFirst, onSecond, place.Point, place.Distance, order.Multiplicity, crosses, unproven);
    }

    /// <summary>An end or a corner, with the other curve's nearest point.</summary>
    private static (NearPair Place, bool IsProven) AtBreak(BreakPair held, Contact contact, CurvePair pair)
    {
        var place = NearPair.Measure(held.S, held.T, pair.Band);
        bool proven = ClosestApproach.Prove(ref place, held.SIsBreak, held.TIsBreak, contact, pair);
        return (place, proven);
    }

    /// <summary>A tangency's place, unless the curves have parted there. Otherwise the closest approach.</summary>
    private static (NearPair Place, bool IsProven) Between(
        Tangency? tangency, Contact contact, List<ContactRegion> merged, CurvePair pair)
    {
        bool proven = true;
        NearPair? least = tangency?.Place(out proven) is { } s ? ClosestApproach.Nearest(s, merged, pair.Band) : null;
        bool isTangency = least?.Distance <= pair.Band.Far;
        NearPair place = isTangency ? least.GetValueOrDefault() : ClosestApproach.Closest(contact, pair);
        proven &= ClosestApproach.Prove(ref place, fixesFirst: isTangency, fixesSecond: false, contact, pair);
        return (place, proven);
    }

    private static Extent Covered(BezierSpan piece, SpanSection section) =>
        new(new CurvePosition(piece, section.Start), new CurvePosition(piece, section.End));

    private static bool HasGap(CurvePosition place, CurvePath path) =>
        !path.IsContinuous(place) && path.Across(place) is { } other && (other.Point - place.Point).Norm() > 0;

    /// <summary>
    /// The end or else the corner that the contact holds: of both curves if there is one, and then the closest.
    /// </summary>
    private static (BreakPair? Held, bool IsEnd) Sharpest(List<BreakPair> breaks, CurvePair pair)
    {
        const int Corner = 1, End = 3;
        BreakPair? sharpest = null;
        (int Rank, double Closeness) best = (0, 0);
        foreach (BreakPair held in breaks)
        {
            int rank = Rank(held.SIsBreak, held.S, pair.First) + Rank(held.TIsBreak, held.T, pair.Second);
            if (rank > 0 && (rank, -held.Distance).CompareTo(best) > 0)
                (sharpest, best) = (held, (rank, -held.Distance));
        }

        return (sharpest, best.Rank >= End);

        static int Rank(bool isBreak, CurvePosition at, CurvePath path) => (isBreak ? path.JointAt(at) : Joint.Smooth) switch
        {
            Joint.End => End,
            Joint.Smooth => 0,
            _ => Corner,
        };
    }

    /// <summary>The start in place of the end of a closed curve, or of a place that only rounding keeps from it.</summary>
    private static CurvePosition AtSeam(CurvePosition place, Extent covered, CurvePath path, double drift)
    {
        CurvePosition end = place with { At = SpanSection.One };
        bool reached = covered.Wraps || covered.End == end;
        return reached && path.IsSeam(end) && place.At > SpanSection.One / 2 && path.Across(end) is { } start
            && (place.Point - end.Point).Norm() <= drift
            ? start
            : place;
    }
}
