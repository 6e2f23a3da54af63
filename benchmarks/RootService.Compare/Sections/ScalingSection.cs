using RootService.Compare.Reporting;
using RootService.Compare.Timing;
using RootService.Workloads;
using static RootService.Compare.Reporting.Figures;
using static RootService.Compare.Timing.Contender;

namespace RootService.Compare.Sections;

/// <summary>Shows that time and memory grow in step with a spline's length.</summary>
internal static class ScalingSection
{
    private const double MostGrowth = 15;

    public static IEnumerable<(IWorkload, Contender)> Calls =>
        Catalog.Scaling.SelectMany(workload => Section.Each(workload, Splines, FindRoots));

    public static void Run(Selection selection, Report report)
    {
        var table = new Table("scaling",
            $"A cubic spline. Target: at most {MostGrowth}× in each column.",
            "Spline", "`RootWorkspace`, µs", "`new BSpline(…).FindRoots()`, µs", "and its bytes allocated");
        Contender[] calls = [Splines, FindRoots];
        // The longer spline needs several passes to settle in the caches after another process's turn.
        Effort effort = selection.Effort with { TurnSeconds = 5 * selection.Effort.TurnSeconds };
        Race[] races = Race.RunTogether(effort, (Catalog.Scaling[0], calls), (Catalog.Scaling[1], calls));
        foreach (Race race in races)
        {
            report.RequireRight(race, Splines, FindRoots);
            table.Add(race.Workload.Title, Time(race[Splines]), Time(race[FindRoots]), $"{race[FindRoots].Bytes:N0}");
        }
        string Growth(Func<Race, double> cost, string what) =>
            report.AtMost(MostGrowth, cost(races[1]) / cost(races[0]), $"ten times the coefficients, {what}");
        table.Add("ratio",
            Growth(race => race[Splines].Seconds, "time of RootWorkspace"),
            Growth(race => race[FindRoots].Seconds, "time of new BSpline(…).FindRoots()"),
            Growth(race => race[FindRoots].Bytes, "memory of FindRoots"));
        report.Add(table);
    }
}
