using System.Text.Json.Nodes;

namespace RootService.Oracles;

/// <summary>Judges a closest point against all the local minima of the exact distance.</summary>
internal sealed class ClosestPointOracle
{
    /// <param name="IsSure">
    /// False where the contract can be read either way: a side of a gap whose other side is nearer, and a stretch at a constant
    /// distance that reaches a seam, or into which the distance rises.
    /// </param>
    private sealed record Minimum(Place Place, Fraction Distance, bool IsSure);

    private readonly ExactCurve curve;
    private readonly double[] target;
    private readonly Leg[] legs;

    public ClosestPointOracle(JsonNode request)
    {
        curve = new ExactCurve(request["curve"]!, request["interval"]?.Numbers());
        target = request["point"].Numbers();
        legs = Leg.Along(curve, span => span.Recession(target));
    }

    public IEnumerable<string> Faults(JsonNode answer)
    {
        double t = (double)answer["t"]!, distance = (double)answer["distance"]!;
        ExactPoint point = answer["point"].Numbers();
        Fraction rho = curve.Rho(target);
        Minimum[] minima = [.. Minima()];
        Fraction least = minima.Min(minimum => minimum.Distance)!;
        Minimum? first = minima.FirstOrDefault(minimum => minimum.IsSure && minimum.Distance <= least + rho / 2);
        Minimum[] allowed = [.. minima.Where(minimum =>
            minimum.Distance <= least + rho * 2 && (first is null || minimum.Place.T <= first.Place.T))];

        bool isOnSeam = curve.IsClosed && legs[0].From.Point.IsWithin(rho * 2, point) && t == curve.Start;
        if (curve.IsClosed && t == curve.End && legs[0].From.Point.IsWithin(rho / 2, point))
            return ["the seam has the end's t"];
        Minimum[] meant = [.. allowed.Where(one => one.Place.IsGivenAs(t) || (isOnSeam && one.Place.IsGivenAs(curve.End)))];
        if (meant.Length == 0)
            return [$"the closest point has t = {string.Join(" or ", allowed.Select(minimum => minimum.Place.T))}, not {t}"];
        if (meant.FirstOrDefault(minimum => minimum.Place.Point.IsWithin(rho, point)) is not { } found)
            return [$"the closest point is {meant[0].Place.Point}, not {point}"];
        return meant.Any(minimum => (minimum.Distance - distance).Abs() <= rho)
            ? []
            : [$"the distance is {found.Distance}, not {distance}"];
    }

    private Fraction Distance(Place place) => (place.Point - target).Length;

    /// <summary>Each leg's start is tried, and its end where no leg starts at the same point.</summary>
    private IEnumerable<Minimum> Minima()
    {
        for (int i = 0; i < legs.Length; i++)
        {
            Leg leg = legs[i];
            Leg? before = Neighbour(i, -1), after = Neighbour(i, 1);
            bool startsAfresh = before is null || before.LeapsTo(leg), stillOverSeam = i == 0 && before?.Sign == 0;
            if (leg.Sign > 0 && (startsAfresh || before!.Sign < 0 || stillOverSeam))
                yield return new(leg.From, Distance(leg.From), IsSure: Holds(i, -1) && !stillOverSeam);
            if (leg.Sign == 0 && (startsAfresh || before!.Sign != 0 || i == 0) && !GoesOnToFall(i))
                yield return new(leg.From, Distance(leg.From), IsSure: Holds(i, -1) && Holds(i, 1) && !stillOverSeam);
            if (leg.Sign < 0 && (after is null || leg.LeapsTo(after)))
                yield return new(leg.To, Distance(leg.To), IsSure: Holds(i, 1));
        }
    }

    private Leg? Neighbour(int i, int side) =>
        curve.IsClosed ? legs[(i + side + legs.Length) % legs.Length] : legs.ElementAtOrDefault(i + side);

    private bool GoesOnToFall(int i) =>
        i + 1 < legs.Length && !legs[i].LeapsTo(legs[i + 1])
        && (legs[i + 1].Sign == 0 ? GoesOnToFall(i + 1) : legs[i + 1].Sign < 0);

    /// <summary>Whether the first change in the distance beyond one side of leg i, if there is any, is a rise.</summary>
    private bool Holds(int i, int side)
    {
        for (int steps = 0; steps < legs.Length && Neighbour(i, side) is { } next; steps++)
        {
            if (side > 0 ? legs[i].LeapsTo(next) : next.LeapsTo(legs[i]))
                return side > 0 ? Distance(next.From) >= Distance(legs[i].To) : Distance(next.To) >= Distance(legs[i].From);
            if (next.Sign != 0)
                return next.Sign == side;
            i = (i + side + legs.Length) % legs.Length;
        }

        return true;
    }
}
