using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Intersections.Contacts;

/// <summary>The arc of one curve that a contact covers. Across the seam, its end comes before its start.</summary>
internal readonly record struct Extent(CurvePosition Start, CurvePosition End)
{
    public bool Wraps => End.CompareTo(Start) < 0;

    /// <summary>The least arc that holds the sections of a connected set.</summary>
    public static Extent Around(List<Extent> sections, CurvePath path)
    {
        sections.Sort(static (one, other) => one.Start.CompareTo(other.Start));
        CurvePosition start = sections[0].Start, end = sections[0].End;
        Extent? acrossSeam = null;
        foreach (Extent section in sections)
        {
            if (section.Start.CompareTo(path.Named(end)) > 0 && section.Start.CompareTo(end) > 0)
                acrossSeam = new Extent(section.Start, end);
            end = section.End.CompareTo(end) > 0 ? section.End : end;
        }

        return path.IsSeam(start) && path.IsSeam(end) && path.Across(end) is not null && acrossSeam is { } wrapped
            ? wrapped
            : new Extent(start, end);
    }

    /// <summary>True if the arc is the whole curve.</summary>
    public bool IsAllOf(CurvePath path) => Start.At == 0 && End.At == SpanSection.One && path.IsSeam(Start) && path.IsSeam(End);

    /// <summary>The arc with the other side of each knot at which it stops, so that it spans a small gap there.</summary>
    public Extent Bridged(CurvePath path) =>
        new(Start.At == 0 ? path.Across(Start) ?? Start : Start, End.At == SpanSection.One ? path.Across(End) ?? End : End);

    /// <summary>
    /// A range that holds the arc's parameters and <paramref name="t"/>. Across the seam it goes on past that end of the
    /// domain which is nearer to t.
    /// </summary>
    public Interval Parameters(double t, Interval domain)
    {
        double start = Start.At == 0 ? Start.Parameter : Math.Max(Math.BitDecrement(Start.Parameter), domain.Start);
        double end = End.At == SpanSection.One ? End.Parameter : Math.Min(Math.BitIncrement(End.Parameter), domain.End);
        bool early = t - domain.Start < domain.End - t;
        if (Wraps && early)
            start = Scalars.Saturate(Math.BitDecrement(domain.Start - (domain.End - start)));
        else if (Wraps)
            end = Scalars.Saturate(Math.BitIncrement(domain.End + (end - domain.Start)));
        else if (t == domain.Start && end == domain.End && start > t)
            (start, end) = (Scalars.Saturate(Math.BitDecrement(t - (end - start))), t);
        return new Interval(Math.Min(start, t), Math.Max(end, t));
    }
}
