using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;

namespace RootService.Domain.Curves.Intersections.Orders;

/// <summary>A tangency along which a curve turns too much for one axis. It is cut into parts that each have one.</summary>
internal static class LongContact
{
    private const int MostHalvings = 5;

    /// <summary>The parts with the highest order; none unless every part has an order.</summary>
    public static List<(Side Side, Order Order)> HighestParts(in Side side, in ContactBand band, CancellationToken cancellation)
    {
        List<(Side Side, Order Order)> parts = [];
        if (side.EndToEnd || !AddHalves(side, MostHalvings, parts, band, cancellation))
            return [];
        int highest = parts.Max(part => part.Order.Multiplicity);
        bool proven = parts.TrueForAll(part => part.Order.Proven);
        return [.. parts.Where(part => part.Order.Multiplicity == highest)
            .Select(part => (part.Side, part.Order with { Proven = proven }))];
    }

    private static bool AddHalves(
        in Side side, int halvings, List<(Side Side, Order Order)> parts, in ContactBand band, CancellationToken cancellation)
    {
        foreach (SpanSection half in (ReadOnlySpan<SpanSection>)[side.S.Left, side.S.Right])
        {
            long from = side.Second.Foot(side.T, side.First.PointAt(half.Start));
            long to = side.Second.Foot(side.T, side.First.PointAt(half.End));
            Side part = side with { S = half, T = new(Math.Min(from, to), Math.Max(from, to)), Before = 0, After = 0 };
            Order order = ContactOrder.Of(part, band, cancellation);

            // Only the cap that the degrees set is an order; the others say that the bands hide it.
            if (order.IsCapped && order.Multiplicity < side.First.Degree * side.Second.Degree)
                return false;
            if (order.Regular)
                parts.Add((part, order));
            else if (halvings == 1 || !AddHalves(part, halvings - 1, parts, band, cancellation))
                return false;
        }

        return true;
    }
}
