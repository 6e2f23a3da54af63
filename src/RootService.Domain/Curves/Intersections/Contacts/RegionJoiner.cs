using System.Runtime.InteropServices;
using RootService.Domain.Curves.Intersections.Cells;
using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;

namespace RootService.Domain.Curves.Intersections.Contacts;

/// <summary>A contact, in its stretches: the parts that seams and turns cut it into.</summary>
internal sealed class Contact
{
    public List<List<ContactRegion>> Stretches { get; } = [];

    public IEnumerable<ContactRegion> Regions => Stretches.SelectMany(stretch => stretch);
}

/// <summary>Joins regions across cells, knots and seams. Two are joined where both reach an edge that they share.</summary>
internal static class RegionJoiner
{
    /// <summary>The contacts that may hold a near pair.</summary>
    public static List<Contact> Join(List<ContactRegion> regions, CurvePair pair)
    {
        if (regions.Count == 1)
            return regions[0].MayBeNear ? [new Contact { Stretches = { regions } }] : [];

        List<SharedEdge> edges = [];
        for (int i = 0; i < regions.Count; i++)
        {
            pair.Cancellation.ThrowIfCancellationRequested();
            AddEdges(edges, regions[i], i, pair);
        }

        CollectionsMarshal.AsSpan(edges).Sort();
        DisjointSets contacts = new(regions.Count), stretches = new(regions.Count);
        for (int i = 0, longest = 0; i < edges.Count; i++)
        {
            // Sections on one line are nested or apart, and the longer of two that start together comes first.
            if (edges[i].Line != edges[longest].Line || edges[i].Section.Start >= edges[longest].Section.End)
                longest = i;
            contacts.Unite(edges[i].Region, edges[longest].Region);
            if (!edges[i].Cuts)
                stretches.Unite(edges[i].Region, edges[longest].Region);
        }

        return Collect(regions, contacts, stretches);
    }

    private static List<Contact> Collect(List<ContactRegion> regions, DisjointSets contacts, DisjointSets stretches)
    {
        var mayBeNear = new bool[regions.Count];
        for (int i = 0; i < regions.Count; i++)
            mayBeNear[contacts.Of(i)] |= regions[i].MayBeNear;

        List<Contact> found = [];
        var contactOf = new Contact?[regions.Count];
        var stretchOf = new List<ContactRegion>?[regions.Count];
        for (int i = 0; i < regions.Count; i++)
        {
            if (!mayBeNear[contacts.Of(i)])
                continue;
            ref Contact? contact = ref contactOf[contacts.Of(i)];
            ref List<ContactRegion>? stretch = ref stretchOf[stretches.Of(i)];
            if (contact is null)
                found.Add(contact = new Contact());
            if (stretch is null)
                contact.Stretches.Add(stretch = []);
            stretch.Add(regions[i]);
        }

        return found;
    }

    private static void AddEdges(List<SharedEdge> edges, in ContactRegion region, int index, CurvePair pair)
    {
        foreach (Edges edge in RegionEdges.Each)
        {
            if ((region.Reached & edge) == 0)
                continue;
            bool ofFirst = (edge & Edges.S) != 0, isBreak = region.IsBreak(edge);
            CurvePath path = ofFirst ? pair.First : pair.Second;
            CurvePosition place = region.PlaceOn(edge), named = isBreak ? path.Named(place) : place;

            // Only s ≤ t is searched on one curve, so past the seam t goes on as s.
            int kind = ofFirst || (pair.IsSelf && path.IsSeam(place)) ? 0 : 1;
            var line = new Line(kind, named.Piece.Span, named.At, (ofFirst ? region.Second : region.First).Span, 0);
            edges.Add(new SharedEdge(line, ofFirst ? region.Cell.T : region.Cell.S, index, isBreak && path.Cuts(place)));
            if (!ofFirst || !isBreak)
                continue;

            // Where both curves have a small gap, two cells that meet only at a corner are neighbours too.
            foreach (Edges other in (ReadOnlySpan<Edges>)[Edges.TStart, Edges.TEnd])
            {
                CurvePosition second = region.PlaceOn(other);
                if ((region.Reached & other) == 0 || !region.IsBreak(other) || path.IsContinuous(place))
                    continue;
                if ((place.Point - second.Point).Norm() > pair.Band.Join)
                    continue;
                CurvePosition secondNamed = pair.Second.Named(second);
                var corner = new Line(2, named.Piece.Span, named.At, secondNamed.Piece.Span, secondNamed.At);
                edges.Add(new SharedEdge(corner, SpanSection.Whole, index, path.Cuts(place) || pair.Second.Cuts(second)));
            }
        }
    }

    /// <summary>A place of one curve against a piece of the other, or (kind 2) against a place of the other.</summary>
    private readonly record struct Line(int Kind, int Index, long At, int OtherIndex, long OtherAt);

    private readonly record struct SharedEdge(Line Line, SpanSection Section, int Region, bool Cuts) : IComparable<SharedEdge>
    {
        public int CompareTo(SharedEdge other) =>
            Line.Index != other.Line.Index ? Line.Index - other.Line.Index
            : Line.OtherIndex != other.Line.OtherIndex ? Line.OtherIndex - other.Line.OtherIndex
            : (Line.Kind, Line.At, Line.OtherAt, Section.Start, other.Section.End)
                .CompareTo((other.Line.Kind, other.Line.At, other.Line.OtherAt, other.Section.Start, Section.End));
    }

    /// <summary>Disjoint sets.</summary>
    private readonly struct DisjointSets(int count)
    {
        private readonly int[] parents = [.. Enumerable.Range(0, count)];

        public int Of(int item)
        {
            while (parents[item] != item)
                item = parents[item] = parents[parents[item]];
            return item;
        }

        public void Unite(int one, int other) => parents[Of(one)] = Of(other);
    }
}
