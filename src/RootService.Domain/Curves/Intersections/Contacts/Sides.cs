using RootService.Domain.Curves.Intersections.Cells;
using RootService.Domain.Curves.Intersections.Orders;
using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;

namespace RootService.Domain.Curves.Intersections.Contacts;

/// <summary>Divides a contact among the pairs of pieces that it lies in, and finds its multiplicity from theirs.</summary>
internal static class Sides
{
    /// <summary>A side with less than this share of a contact, as between two near knots, says little of its order.</summary>
    private const double Sliver = 1.0 / 16;

    /// <summary>One region for each pair of pieces or parts, with the hull of their sections and the breaks they reach.</summary>
    public static List<ContactRegion> Merge(Contact contact)
    {
        List<ContactRegion> merged = [];
        foreach (List<ContactRegion> stretch in contact.Stretches)
        {
            // The two ends of a closed piece are in different stretches, and stay apart.
            stretch.Sort(static (one, other) => Key(one).CompareTo(Key(other)));
            int first = merged.Count;
            foreach (ContactRegion region in stretch)
            {
                Edges breaks = region.Reached & region.Root.Touched(region.Cell.S, region.Cell.T);
                if (merged.Count == first || Key(merged[^1]) != Key(region))
                    merged.Add(region with { Cell = region.Root, Reached = Edges.None });
                ContactRegion last = merged[^1];
                merged[^1] = last with { S = last.S.Hull(region.S), T = last.T.Hull(region.T), Reached = last.Reached | breaks };
            }
        }

        return merged;
    }

    /// <summary>The least order of any side, and for a tangency the place where the derivative before it is least.</summary>
    public static (Order Order, Tangency? Where) Lowest(List<ContactRegion> merged, CurvePair pair)
    {
        double length = merged.Count == 1 ? 0 : merged.Sum(side => Chord(side.First, side.S).Norm());
        List<(Side Side, TangencySearch Search)> tangent = [];
        (int Rank, Order Order) lowest = (int.MaxValue, new Order(1, Regular: false));
        bool proven = true, hasLowPart = false, hasHighPart = false;
        foreach (ContactRegion region in merged)
        {
            if (IsPoint(region.First, pair.Band) || IsPoint(region.Second, pair.Band))
                continue;
            Side side = Continued(region, length, pair);
            Order order = ContactOrder.Of(side, pair.Band, pair.Cancellation);
            if (order is { Multiplicity: 1, Proven: true })
                return (order, null);
            List<(Side Side, Order Order)> parts =
                order is { Multiplicity: 2, Regular: false } ? LongContact.HighestParts(side, pair.Band, pair.Cancellation) : [];
            if (parts is [{ Order.Multiplicity: <= 2 }, ..])
                (parts, hasLowPart) = ([], true);
            order = parts.Count == 0 ? order : parts[0].Order;
            proven &= order.Proven;
            hasHighPart |= order is { Multiplicity: > 2, IsCapped: false } && Chord(side.First, side.S).Norm() > Sliver * length;

            // Pieces that meet end to end count only if no others run side by side.
            int rank = order.Multiplicity + (side.EndToEnd ? 1000 : 0);
            if (rank < lowest.Rank)
                (lowest, tangent) = ((rank, order), []);
            if (rank == lowest.Rank && parts.Count > 0)
                tangent.AddRange(parts.Select(part => (part.Side, part.Order.Tangency!)));
            else if (rank == lowest.Rank && order.Tangency is { } search)
                tangent.Add((side, search));
        }

        // A side of a long contact is not continued over its knots, so a higher order on another side may be the true one.
        proven &= !(hasLowPart && hasHighPart);
        return (lowest.Order with { Proven = proven }, tangent.Count == 0 ? null : new Tangency(tangent));
    }

    private static (int, long, int, long) Key(in ContactRegion region) =>
        (region.First.Span, region.Root.S.Start, region.Second.Span, region.Root.T.Start);

    private static Vector3D Chord(BezierSpan piece, SpanSection section) =>
        piece.PointAt(section.End) - piece.PointAt(section.Start);

    private static bool IsPoint(BezierSpan piece, in ContactBand band) =>
        JointLegs.Of(piece.Control, piece.Control[0], true, band) == default;

    /// <summary>Past a break at which the contact goes on, the pieces are continued by the contact's whole length.</summary>
    private static Side Continued(in ContactRegion region, double length, CurvePair pair)
    {
        (BezierSpan first, BezierSpan second) = (region.First, region.Second);
        if (region.Reached == Edges.None)
            return new Side(first, second, region.S, region.T, 0, 0, EndToEnd: false);
        Vector3D along = Chord(first, region.S);
        bool opposed = along.Dot(Chord(second, region.T)) < 0;
        (Edges withStart, Edges withEnd) = opposed ? (Edges.TEnd, Edges.TStart) : (Edges.TStart, Edges.TEnd);
        bool before = GoesOn(region, Edges.SStart, pair.First) || GoesOn(region, withStart, pair.Second);
        bool after = GoesOn(region, Edges.SEnd, pair.First) || GoesOn(region, withEnd, pair.Second);
        bool endToEnd = along.Norm() <= 2 * pair.Band.Join
            && (region.Reached.HasFlag(Edges.SStart | withEnd) || region.Reached.HasFlag(Edges.SEnd | withStart));
        return new Side(first, second, region.S, region.T, before ? length : 0, after ? length : 0, endToEnd);
    }

    private static bool GoesOn(in ContactRegion region, Edges edge, CurvePath path) =>
        (region.Reached & edge) != 0 && path.Across(region.PlaceOn(edge)) is not null;
}
