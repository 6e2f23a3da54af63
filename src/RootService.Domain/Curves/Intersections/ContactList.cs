using System.Globalization;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Intersections;

/// <summary>Gathers the answer of one search, up to a limit on its size.</summary>
internal sealed class ContactList
{
    private const int MostWarnings = 10, MostKept = 256;

    private readonly Buffer<CurveOverlap> overlaps = new();
    private readonly List<string> warnings = [];

    /// <summary>Pooled: a large drawing would otherwise leave a series of large arrays, and set off full collections.</summary>
    private CurveIntersection[] intersections = [];

    private int count, limit, doubts;

    public void Reset(int mostResults)
    {
        count = overlaps.Count = doubts = 0;
        limit = mostResults;
        warnings.Clear();
    }

    public void Add(in CurveIntersection intersection)
    {
        CheckRoom();
        if (count == intersections.Length)
        {
            CurveIntersection[] larger = ScratchPool<CurveIntersection>.Rent(Math.Max(2 * count, MostKept));
            intersections.CopyTo(larger, 0);
            Replace(larger);
        }

        intersections[count++] = intersection;
    }

    public void Add(in CurveOverlap overlap)
    {
        CheckRoom();
        overlaps.Append() = overlap;
    }

    /// <summary>Notes a contact that is not proven.</summary>
    public void AddUnproven(int first, int second, double s, double t, string what)
    {
        if (++doubts <= MostWarnings)
            Warn($"Curves {first} and {second}, near t = [{s}, {t}]: {what}");
    }

    public void Warn(FormattableString warning) => warnings.Add(warning.ToString(CultureInfo.InvariantCulture));

    public CurveIntersectionResult ToResult()
    {
        if (doubts > MostWarnings)
            Warn($"{doubts - MostWarnings} more contacts are not proven.");
        if (overlaps.Count > 1)
        {
            overlaps.Items.Sort(static (one, other) => (one.First, one.Second, one.SStart, one.TStart)
                .CompareTo((other.First, other.Second, other.SStart, other.TStart)));
        }

        var result = new CurveIntersectionResult
        {
            Intersections = Sorted(intersections.AsSpan(0, count)),
            Overlaps = overlaps.Items.ToArray(),
            Certified = doubts == 0,
            Warnings = warnings.ToArray(),
        };
        if (intersections.Length > MostKept)
            Replace([]);
        overlaps.Release();
        return result;
    }

    /// <summary>Orders the pairs of curves by small keys, so that each intersection is moved about once.</summary>
    private static CurveIntersection[] Sorted(ReadOnlySpan<CurveIntersection> found)
    {
        CurveIntersection[] sorted = found.ToArray();
        if (found.Length > 1 && Key(found[0]) != Key(found[^1]))
        {
            var keys = new long[found.Length];
            var order = new int[found.Length];
            for (int i = 0; i < found.Length; i++)
                (keys[i], order[i]) = (Key(found[i]), i);
            Array.Sort(keys, order);
            for (int i = 0; i < found.Length; i++)
                sorted[i] = found[order[i]];
        }

        for (int start = 0, end = 1; end <= sorted.Length; end++)
        {
            if (end < sorted.Length && Key(sorted[end]) == Key(sorted[start]))
                continue;
            if (end - start > 1)
                sorted.AsSpan(start..end).Sort(static (one, other) => (one.S, one.T).CompareTo((other.S, other.T)));
            start = end;
        }

        return sorted;
    }

    /// <summary>The intersections of one pair of curves are found one after another, and share this key.</summary>
    private static long Key(in CurveIntersection hit) => ((long)hit.First << 32) + hit.Second;

    private void Replace(CurveIntersection[] next)
    {
        ScratchPool<CurveIntersection>.Return(intersections);
        intersections = next;
    }

    private void CheckRoom()
    {
        if (count + overlaps.Count >= limit)
        {
            throw new SolverFailedException(string.Create(
                CultureInfo.InvariantCulture,
                $"Found more than {limit} intersections and overlaps; expected at most that many."));
        }
    }
}
