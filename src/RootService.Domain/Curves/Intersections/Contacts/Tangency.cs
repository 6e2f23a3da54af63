using RootService.Domain.Curves.Intersections.Orders;
using RootService.Domain.Curves.Intersections.Pieces;

namespace RootService.Domain.Curves.Intersections.Contacts;

/// <summary>The sides on which a contact has its multiplicity m > 1.</summary>
internal sealed class Tangency(List<(Side Side, TangencySearch Search)> sides)
{
    /// <summary>Where on the first curve derivative m − 1 of the gap is least; null if it has no bound anywhere.</summary>
    public CurvePosition? Place(out bool proven)
    {
        CurvePosition? place = null;
        double size = double.PositiveInfinity, lastUnit = sides[0].Search.Unit;
        proven = true;
        foreach ((Side side, (GapSearch gap, int order, double band, double unit)) in sides)
        {
            // Each side measures lengths in a unit of its own.
            (size, lastUnit) = (size * Math.Pow(unit / lastUnit, order - 1), unit);
            if (gap.Least(order, band, ref size, out bool settled) is { } share)
                place = new CurvePosition(side.First, side.S.Move(side.S.Middle, share));
            proven &= settled;
        }

        return place;
    }
}
