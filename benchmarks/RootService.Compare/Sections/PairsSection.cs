using RootService.Compare.Reporting;
using RootService.Compare.Timing;
using RootService.Workloads;
using static RootService.Compare.Reporting.Figures;
using static RootService.Workloads.PairCatalog;

namespace RootService.Compare.Sections;

/// <summary>Curves against curves: pairs beside the other libraries, and the growth with the size of a drawing.</summary>
internal static class PairsSection
{
    private const double MostGrowth = 15;

    private static readonly Contender Pair = Contender.Ours("intersect"), FirstPair = Contender.Ours("build-and-intersect");
    private static readonly Contender AllPairs = Contender.Ours("intersect-all");
    private static readonly Contender FirstAllPairs = Contender.Ours("build-and-intersect-all");
    private static readonly Contender Lib2Geom = new(Host.NativePairs, "lib2geom"), Sisl = new(Host.NativePairs, "s1857");
    private static readonly Contender OpenCascade = new(Host.NativePairs, "occt");

    private static readonly Row[] Rows =
    [
        new(Cubics, Lib2Geom, 2), new(Nurbs, Sisl, 20), new(LongSplines, Lib2Geom, 3),
        new(Tangent, Sisl, 20), new(Overlaps, Sisl, 3),
        .. WithoutWeights.Select(workload => new Row(workload, Lib2Geom, null)),
    ];

    public static IReadOnlyList<IWorkload> Workloads { get; } = [.. Rows.Select(row => row.Workload), LargeDrawing];

    public static IEnumerable<(IWorkload, Contender)> Calls =>
    [
        .. Rows.SelectMany(row => Section.Each(row.Workload, Pair, FirstPair)),
        .. Section.Each(SmallDrawing, AllPairs, FirstAllPairs), .. Section.Each(LargeDrawing, AllPairs, FirstAllPairs),
    ];

    public static void Run(Selection selection, Report report)
    {
        ComparePairs(selection, report);
        if (selection.Takes(LargeDrawing))
            CompareDrawings(selection.Effort, report);
    }

    private static void ComparePairs(Selection selection, Report report)
    {
        var table = new Table("pairs", "Microseconds a pair, in the mean. The ratio takes the curves built beforehand.",
            "Workload", "Pairs", "Built beforehand", "With `new NurbsCurve`", "lib2geom", "SISL `s1857`", "Open CASCADE",
            "Ratio", "Target");
        foreach ((IWorkload workload, Contender peer, double? target) in Rows.Where(row => selection.Takes(row.Workload)))
        {
            if (selection.Quick && target is null)
                continue;
            // A quick run waits only for the one that the target names.
            Contender[] peers = selection.Quick ? [peer] : [.. new[] { peer, Sisl, OpenCascade }.Distinct()];
            Race race = Race.Run(selection.Sized(workload), selection.Effort, [Pair, FirstPair, .. peers]);
            report.RequireRight(race, Pair, FirstPair);
            string peerTitle = peer == Sisl ? "SISL" : "lib2geom";
            double ratio = race[Pair].TimesAsFastAs(race[peer]);
            string cell = target is { } least
                ? report.AtLeast(least, ratio, $"{workload.Title}, over {peerTitle}")
                : Ratio(ratio);
            table.Add(
                workload.Title, $"{race.Workload.Count:N0}", Time(race[Pair]), Time(race[FirstPair]),
                Time(race, Lib2Geom), Time(race, Sisl), Time(race, OpenCascade),
                $"{cell} {peerTitle}", target is null ? None : $"{target}×");
            if (workload.Name == Nurbs.Name && !selection.Quick)
            {
                report.Headline("Two NURBS curves, 10 control points each", "`curve.Intersect`", race[Pair],
                    ("SISL", race[Sisl]), ("Open CASCADE", race[OpenCascade]));
            }
        }
        report.Add(table);
    }

    private static void CompareDrawings(Effort effort, Report report)
    {
        var table = new Table("drawings", $"`NurbsCurve.IntersectAll`. Target: at most {MostGrowth}× in each column.",
            "Drawing", "Built beforehand, ms", "With `new NurbsCurve`, ms", "and its megabytes allocated");
        Contender[] calls = [AllPairs, FirstAllPairs];

        // In a turn of the usual length the large drawing would get one pass, and the small one the best of several.
        Effort longer = effort with { TurnSeconds = 25 * effort.TurnSeconds };
        Race[] races = Race.RunTogether(longer, (SmallDrawing, calls), (LargeDrawing, calls));
        foreach (Race race in races)
        {
            report.RequireRight(race, calls);
            table.Add(race.Workload.Title, Number(race[AllPairs].Seconds * 1e3), Number(race[FirstAllPairs].Seconds * 1e3),
                Number(race[FirstAllPairs].Bytes / 1e6));
        }
        string Growth(Func<Race, double> cost, string what) =>
            report.AtMost(MostGrowth, cost(races[1]) / cost(races[0]), $"ten times the curves, {what}");
        table.Add("ratio",
            Growth(race => race[AllPairs].Seconds, "time of IntersectAll"),
            Growth(race => race[FirstAllPairs].Seconds, "time with new NurbsCurve"),
            Growth(race => race[FirstAllPairs].Bytes, "memory"));
        report.Add(table);
    }

    /// <summary>A workload, and the peer that its ratio is taken against. lib2geom runs only where it is that peer.</summary>
    private sealed record Row(IWorkload Workload, Contender Peer, double? Target);
}
