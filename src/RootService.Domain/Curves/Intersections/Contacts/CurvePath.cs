using RootService.Domain.Curves.Intersections.Cells;
using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;

namespace RootService.Domain.Curves.Intersections.Contacts;

/// <summary>A curve as one band sees it: which knots join, where it ends, has corners and turns back on itself.</summary>
internal sealed class CurvePath(PieceTable table, ContactBand band, CancellationToken cancellation)
{
    private const int ChordsInPiece = 4;

    private readonly Dictionary<int, SpanSection[]> parts = [];
    private readonly Dictionary<(int Span, long At), Joint> joints = [];

    public Interval Domain => table.Curve.Domain;

    /// <summary>The sections of a piece between its turns, in order.</summary>
    public SpanSection[] Parts(BezierSpan piece, LocalArc scratch)
    {
        if (!parts.TryGetValue(piece.Span, out SpanSection[]? known))
            parts[piece.Span] = known = TurnSearch.Parts(piece, scratch, band, cancellation);
        return known;
    }

    /// <summary>The other side of a break. Null at an end, also at one that a gap makes.</summary>
    public CurvePosition? Across(CurvePosition place)
    {
        if (place.At is not (0 or SpanSection.One))
            return place;
        int index = table.IndexOf(place.Piece), next = (index + (place.At == 0 ? table.Count - 1 : 1)) % table.Count;
        var other = new CurvePosition(table.Get(next, cancellation), SpanSection.One - place.At);
        return IsContinuous(place) || (IsSeam(place) && table.Curve.IsClosed) || (other.Point - place.Point).Norm() <= band.Search
            ? other
            : null;
    }

    /// <summary>True if the two sides of a break are one point whatever the control points are.</summary>
    public bool IsContinuous(CurvePosition place) => place.At is not (0 or SpanSection.One)
        || (!IsSeam(place) && table.IsContinuousAfter(table.IndexOf(place.Piece) - (place.At == 0 ? 1 : 0)));

    /// <summary>True at the two ends of the domain.</summary>
    public bool IsSeam(CurvePosition place) =>
        place.At is 0 or SpanSection.One && place.Piece.Span == table.Tree.Items[place.At == 0 ? 0 : ^1];

    /// <summary>True at the end of a closed curve, and where it has come to rest there.</summary>
    public bool ArrivesAtSeam(CurvePosition place) =>
        new CurvePosition(table.Get(table.Count - 1, cancellation), SpanSection.One) is var end
        && Across(end) is not null && !IsLonger(place, end, band.MinLength);

    /// <summary>One place for both sides of a joined break: the later side, and at the seam the start.</summary>
    public CurvePosition Named(CurvePosition place) => place.At == SpanSection.One ? Across(place) ?? place : place;

    /// <summary>What happens at a break.</summary>
    public Joint JointAt(CurvePosition place)
    {
        if (place.At is not (0 or SpanSection.One))
            return Joint.Turn;
        if (Across(place) is not { } other)
            return Joint.End;
        (CurvePosition before, CurvePosition after) = place.At == 0 ? (other, place) : (place, other);
        if (!joints.TryGetValue((after.Piece.Span, after.At), out Joint joint))
            joints[(after.Piece.Span, after.At)] = joint = JointLegs.Classify(Leg(before, false), Leg(after, true), band);
        return joint;
    }

    /// <summary>True at a break where an overlap is cut.</summary>
    public bool Cuts(CurvePosition place) => IsSeam(place) || JointAt(place) is Joint.Turn or Joint.End;

    /// <summary>The sections from one place on to another, across the seam if the second comes first.</summary>
    public IEnumerable<(BezierSpan Piece, SpanSection Section)> Between(CurvePosition start, CurvePosition end)
    {
        while (start.Piece.Span != end.Piece.Span || start.At > end.At)
        {
            yield return (start.Piece, new SpanSection(start.At, SpanSection.One));
            start = new CurvePosition(table.Get((table.IndexOf(start.Piece) + 1) % table.Count, cancellation), 0);
        }

        yield return (start.Piece, new SpanSection(start.At, end.At));
    }

    /// <summary>True if the curve is longer than <paramref name="length"/> between two places, measured along chords.</summary>
    public bool IsLonger(CurvePosition one, CurvePosition other, double length)
    {
        if ((one.Point - other.Point).Norm() > length)
            return true;
        foreach ((BezierSpan piece, SpanSection section) in one.CompareTo(other) < 0 ? Between(one, other) : Between(other, one))
        {
            cancellation.ThrowIfCancellationRequested();
            HomogeneousPoint last = piece.PointAt(section.Start);
            for (int chord = ChordsInPiece - 1; chord >= 0 && section.Length > 0; chord--)
            {
                HomogeneousPoint next = piece.PointAt(section.End - (section.Length / ChordsInPiece * chord));
                length -= (next - last).Norm();
                last = next;
            }

            if (length < 0)
                return true;
        }

        return false;
    }

    /// <summary>
    /// From an end of a piece to the first Bézier control point that is not close to it; zero if there is none.
    /// </summary>
    private Vector3D Leg(CurvePosition from, bool forwards)
    {
        HomogeneousPoint origin = from.Point;
        CurvePosition? next = from;
        for (int walked = 0; walked < table.Count && next is { } place; walked++)
        {
            cancellation.ThrowIfCancellationRequested();
            Vector3D leg = JointLegs.Of(place.Piece.Control, origin, forwards, band);
            if (leg != default)
                return leg;
            next = Across(place with { At = SpanSection.One - place.At });
        }

        return default;
    }
}
