using RootService.Compare.Reporting;
using RootService.Compare.Timing;
using RootService.Workloads;
using static RootService.Compare.Reporting.Figures;

namespace RootService.Compare.Sections;

/// <summary>Closest points and extrema of rational cubics, beside SISL's closest point.</summary>
internal static class QueriesSection
{
    private const double ClosestOverSisl = 4, ExtremaOverSisl = 1;

    private static readonly Contender Closest = Contender.Ours("closest"), FirstClosest = Contender.Ours("build-and-closest");
    private static readonly Contender Extrema = Contender.Ours("build-and-extrema"), Sisl = new(Host.Native, "s1953");

    public static IReadOnlyList<IWorkload> Workloads { get; } = [.. CurveCatalog.Closest, CurveCatalog.Extrema];

    public static IEnumerable<(IWorkload, Contender)> Calls =>
        [.. CurveCatalog.Closest.SelectMany(row => Section.Each(row, Closest, FirstClosest)), (CurveCatalog.Extrema, Extrema)];

    public static void Run(Selection selection, Report report)
    {
        var table = new Table("queries",
            "Microseconds a question. The ratio takes the curve built beforehand, where it is timed.",
            "Workload", "Problems", "Built beforehand", "With `new NurbsCurve`", "SISL `s1953`", "Ratio", "Target");
        void AddRow(Race race, Contender ours, Contender fromArrays, Score peer, double target)
        {
            report.RequireRight(race, ours, fromArrays);
            table.Add(
                race.Workload.Title, $"{race.Workload.Count:N0}", Time(race, Closest), Time(race[fromArrays]), Time(peer),
                report.AtLeast(target, race[ours].TimesAsFastAs(peer), $"{race.Workload.Title}, over s1953"), $"{target}×");
        }

        foreach (Questions workload in selection.From(CurveCatalog.Closest))
        {
            Race race = Race.Run(workload, selection.Effort, Closest, FirstClosest, Sisl);
            AddRow(race, Closest, FirstClosest, race[Sisl], ClosestOverSisl);
            if (workload.Name == CurveCatalog.Closest[^1].Name)
            {
                report.Headline("The closest point, 100 control points", "`curve.ClosestPoint`",
                    race[Closest], ("SISL", race[Sisl]));
            }
        }
        foreach (Questions workload in selection.From(CurveCatalog.Extrema))
        {
            Race[] races = Race.RunTogether(
                selection.Effort, (workload, [Extrema]), (selection.Sized(CurveCatalog.Closest[^1]), [Sisl]));
            AddRow(races[0], Extrema, Extrema, races[1][Sisl], ExtremaOverSisl);
        }
        report.Add(table);
    }
}
