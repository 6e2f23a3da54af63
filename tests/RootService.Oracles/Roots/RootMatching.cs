namespace RootService.Oracles;

/// <summary>
/// Deals the roots out to the regions, in order. Regions can be closer than doubles are, so a root may fit several; the deal with
/// the fewest faults counts.
/// </summary>
internal sealed class RootMatching(Region[] regions, RootClaim[] roots)
{
    private readonly Dictionary<(int Region, int Root), string[]> known = [];

    public static IEnumerable<string> Faults(Region[] regions, RootClaim[] roots, bool closed)
    {
        ILookup<bool, RootClaim> fits = roots.ToLookup(root => regions.Any(region => region.CanHold(root)));
        RootClaim[] placed = [.. fits[true]];
        string[] faults = new RootMatching(regions, placed).Best(0, 0);

        // The first region of a closed curve may run over the seam, and so hold the last root.
        if (closed && placed.Length > 1 && new RootMatching(regions, [placed[^1], .. placed[..^1]]).Best(0, 0).Length == 0)
            faults = [];
        return [.. fits[false].Select(root => $"{root.X} is no root"), .. faults];
    }

    private string[] Best(int region, int root)
    {
        if (region == regions.Length)
            return [.. roots[root..].Select(extra => $"{extra.X} is one root too many")];
        if (known.TryGetValue((region, root), out string[]? best))
            return best;

        int most = roots[root..].TakeWhile(regions[region].CanHold).Count();
        for (int taken = most; taken >= 0 && best is not []; taken--)
        {
            string[] faults = [.. regions[region].Faults(roots[root..(root + taken)]), .. Best(region + 1, root + taken)];
            bool leavesNoHome = taken < most && !regions[(region + 1)..].Any(later => later.CanHold(roots[root + taken]));
            if (best is null || (faults.Length < best.Length && !leavesNoHome))
                best = faults;
        }

        return known[(region, root)] = best!;
    }
}
