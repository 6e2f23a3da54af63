using RootService.Domain.Curves.Intersections.Cells;
using RootService.Domain.Curves.Intersections.Contacts;
using RootService.Domain.Curves.Intersections.Crossings;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Intersections;

/// <summary>
/// Turns the contacts of one pair of curves into intersections and overlaps, in the caller's parameters and units.
/// </summary>
internal sealed class ContactReport(ContactList contacts)
{
    private const string Folded = "a curve goes back and forth within the band but has no turn, so the overlaps are not proven.";

    private readonly PointRule points = new();
    private int first, second, exponent;

    /// <summary>Starts on a pair of curves, whose coordinates were divided by 2^<paramref name="ofScale"/>.</summary>
    public void Reset(int firstIndex, int secondIndex, int ofScale) =>
        (first, second, exponent) = (firstIndex, secondIndex, ofScale);

    public void Add(BezierSpan ofFirst, BezierSpan ofSecond, in Crossing crossing) => contacts.Add(new CurveIntersection(
        first,
        second,
        ofFirst.ParameterAt(crossing.S),
        ofSecond.ParameterAt(crossing.T),
        Unscaled(crossing.Point),
        exponent == 0 ? crossing.Distance : Math.ScaleB(crossing.Distance, exponent),
        Multiplicity: 1,
        ContactKind.Crossing,
        ofFirst.ParametersAround(crossing.SAround),
        ofSecond.ParametersAround(crossing.TAround)));

    public void Add(Contact contact, CurvePair pair)
    {
        bool isPoint = true;
        List<BreakPair> all = [];
        foreach (List<ContactRegion> stretch in contact.Stretches)
        {
            (bool diagonal, bool alongDiagonal) = pair.IsSelf ? Diagonal(stretch, pair.First) : default;
            List<BreakPair> breaks = RegionEdges.Breaks(stretch, pair);
            all.AddRange(breaks);
            bool folded;
            if (alongDiagonal)
            {
                folded = OverlapRule.LeavesDiagonal(breaks, pair);
            }
            else if (OverlapRule.Ends(breaks, pair, out folded) is var (start, end))
            {
                contacts.Add(new CurveOverlap(
                    first, second, start.S.Parameter, end.S.Parameter, start.T.Parameter, end.T.Parameter));
                isPoint = false;
            }

            isPoint &= !diagonal;
            if (folded)
                contacts.AddUnproven(first, second, breaks[0].S.Parameter, breaks[0].T.Parameter, Folded);
        }

        if (!isPoint)
            return;
        if (pair.IsSelf && contact.Stretches.Count > 1)
        {
            RegionEdges.MirrorAtSeam(contact, pair.First);
            all = RegionEdges.Breaks(contact.Regions, pair);
        }

        Add(points.Describe(contact, all, pair), pair);
    }

    /// <summary>Whether a stretch is joined to s = t at all, and whether it is so without a seam or turn between.</summary>
    private static (bool Joined, bool Along) Diagonal(List<ContactRegion> stretch, CurvePath path)
    {
        bool joined = false;
        foreach (ContactRegion region in stretch)
        {
            if (!region.HoldsDiagonal(path, out bool atCut))
                continue;
            if (!atCut)
                return (true, true);
            joined = true;
        }

        return (joined, false);
    }

    private void Add(PointContact meeting, CurvePair pair)
    {
        // Moving a place to the start of a closed curve can change the order of a curve's two places.
        if (pair.IsSelf && meeting.T.CompareTo(meeting.S) < 0)
            meeting = meeting with { S = meeting.T, T = meeting.S, OnFirst = meeting.OnSecond, OnSecond = meeting.OnFirst };
        double s = meeting.S.Parameter, t = meeting.T.Parameter;
        contacts.Add(new CurveIntersection(
            first,
            second,
            s,
            t,
            Unscaled(meeting.Point),
            Scalars.Saturate(Math.ScaleB(meeting.Distance, exponent)),
            meeting.Multiplicity,
            meeting.Crosses switch { null => ContactKind.Endpoint, true => ContactKind.Crossing, false => ContactKind.Touching },
            meeting.OnFirst.Parameters(s, pair.First.Domain),
            meeting.OnSecond.Parameters(t, pair.Second.Domain)));
        if (meeting.Unproven is { } what)
            contacts.AddUnproven(first, second, s, t, $"the {what} of this intersection is not proven.");
    }

    private CurvePoint Unscaled(in Vector3D point)
    {
        if (exponent == 0)
            return CurvePoint.From(point);
        Vector3D scaled = point.Scaled(exponent);
        return CurvePoint.From(new Vector3D(Scalars.Saturate(scaled.X), Scalars.Saturate(scaled.Y), Scalars.Saturate(scaled.Z)));
    }
}
