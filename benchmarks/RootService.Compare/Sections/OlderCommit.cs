using RootService.Compare.Http;
using RootService.Compare.Reporting;
using RootService.Compare.Timing;
using RootService.Workloads;
using static RootService.Compare.Reporting.Figures;

namespace RootService.Compare.Sections;

/// <summary>
/// Races this tree against the build of an older commit in <paramref name="root"/>, on this tree's problems. Each build runs
/// its own worker and server. The same code can differ by a tenth from one process to the next, so every run starts new workers.
/// </summary>
internal sealed class OlderCommit(string root, Selection selection, Report report)
{
    private const double MostSlowdown = 1.1;

    private readonly Host older = Host.Managed with
    {
        Command = ["dotnet", Path.Combine(root, Path.GetRelativePath(".", typeof(Host).Assembly.Location)), ManagedWorker.Verb],
    };

    private int Runs => selection.Quick ? 3 : 7;

    public void Race(Section section)
    {
        var table = new Table(section.Name,
            $"'{section.Name}', in microseconds a problem: medians of {Runs} runs. Target: at most {MostSlowdown}× the time.",
            "Workload", "Call", "Older", "Now", "Ratio", "Range")
        { TextColumns = 2 };
        foreach (var calls in section.Calls.Where(call => selection.Takes(call.Workload)).GroupBy(call => call.Workload))
            RaceLibrary(selection.Sized(calls.Key), [.. calls.Select(call => call.Ours)], table);
        if (section.Name == HttpSection.Name)
            RaceServers(table);
        report.Add(table);
    }

    private static double Median(IEnumerable<double> values) => values.Order().ElementAt(values.Count() / 2);

    private void RaceLibrary(IWorkload workload, Contender[] calls, Table table)
    {
        using var heat = new Heat(workload);
        foreach (Contender ours in calls)
        {
            Contender before = ours with { Host = older };
            AddRow(table, workload.Title, ours.Solver, () =>
            {
                heat.Restart();
                (Score then, Score now) = (heat.Mark(before), heat.Mark(ours));
                report.RequireRight(now, heat.Key.RootCount, $"{workload.Title}, {ours.Solver}");
                for (int round = 0; round < Effort.Full.Rounds; round++)
                {
                    then = heat.Improve(then, before, selection.Effort.TurnSeconds);
                    now = heat.Improve(now, ours, selection.Effort.TurnSeconds);
                }
                return (then.Seconds, now.Seconds);
            });
        }
    }

    private void RaceServers(Table table)
    {
        using Server then = new(root: root), now = new();
        foreach ((string title, Func<Server, double> seconds) in HttpSection.Work(selection.Effort))
        {
            // The first turn warms a server.
            _ = (seconds(then), seconds(now));
            AddRow(table, title, "POST", () => (seconds(then), seconds(now)));
        }
    }

    private void AddRow(Table table, string title, string call, Func<(double Then, double Now)> run)
    {
        (double Then, double Now)[] runs = [.. Enumerable.Range(0, Runs).Select(_ => run())];
        double[] ratios = [.. runs.Select(times => times.Now / times.Then)];
        table.Add(
            title, call,
            Number(1e6 * Median(runs.Select(times => times.Then))), Number(1e6 * Median(runs.Select(times => times.Now))),
            report.AtMost(MostSlowdown, Median(ratios), $"{title}, {call}, beside the older commit"),
            $"{ratios.Min():N2} to {ratios.Max():N2}");
    }
}
