using RootService.Compare.Reporting;
using RootService.Compare.Timing;
using RootService.Workloads;
using static RootService.Compare.Reporting.Figures;

namespace RootService.Compare.Sections;

/// <summary>Ordinary input that lies in or near its band all along, so that little of it is settled in doubles.</summary>
internal static class AwkwardSection
{
    private const double MostMilliseconds = 500;

    private static readonly (IWorkload Workload, string Solver)[] Rows =
    [
        (CurveCatalog.Circles[0], "build-and-closest"), (CurveCatalog.Circles[1], "build-and-closest"),
        (CurveCatalog.NearlyFlat, "build-and-extrema"),
        (FormCatalog.BellCurve, "samples-ranges"), (FormCatalog.Collinear, "samples-inflections"),
    ];

    public static IReadOnlyList<IWorkload> Workloads { get; } = [.. Rows.Select(row => row.Workload)];

    public static IEnumerable<(IWorkload, Contender)> Calls => Rows.Select(row => (row.Workload, Contender.Ours(row.Solver)));

    public static void Run(Selection selection, Report report)
    {
        var table = new Table("awkward",
            $"Milliseconds from arrays to answer. A process's first call includes the JIT. Target: {MostMilliseconds} once warm.",
            "Workload", "First call", "Warm");
        foreach ((IWorkload workload, string solver) in Rows.Where(row => selection.Takes(row.Workload)))
        {
            string Check(bool met, string figure) => report.Check(met, figure, $"at most {MostMilliseconds} ms", workload.Title);
            using var heat = new Heat(workload);
            Contender ours = Contender.Ours(solver);
            if (heat.FirstPass(ours) is not { } first)
            {
                table.Add(workload.Title, Check(false, $"over {Heat.Patience.TotalMilliseconds:N0}"), None);
                continue;
            }
            Score score = heat.Improve(heat.Mark(ours), ours, selection.Effort.Rounds * selection.Effort.TurnSeconds);
            report.RequireRight(score, heat.Key.RootCount, workload.Title);
            double milliseconds = score.Seconds * 1e3;
            table.Add(workload.Title, Number(first * 1e3), Check(milliseconds <= MostMilliseconds, Number(milliseconds)));
        }
        report.Add(table);
    }
}
