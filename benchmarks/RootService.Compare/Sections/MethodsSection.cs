using RootService.Compare.Reporting;
using RootService.Compare.Timing;
using RootService.Workloads;
using static RootService.Compare.Reporting.Figures;

namespace RootService.Compare.Sections;

/// <summary>The four solvers beside the papers' baselines, on the four families of the zero-factoring paper.</summary>
internal static class MethodsSection
{
    private const int MostProblems = 1000, FewestProblems = 20, SplineCount = 8;

    private static readonly Column Factoring = new("`bezier-factoring`", "bezier-factoring");
    private static readonly Column BareFactoring = new("Bare zero factoring", "bare-factoring");
    private static readonly Column ClosedForm = new("Closed-form cubic", "closed-form");

    private static readonly Column[] Solvers =
        [new("`auto`", "auto"), Factoring, new("`knot-insertion`", "knot-insertion"), new("`isolation`", "isolation")];

    private static readonly Column[] Baselines =
    [
        new("Newton", "newton"), new("Rockwood", "rockwood"), new("Subdivision with Newton", "subdivision"),
        new("Bézier clipping", "bezier-clipping"), new("Quadratic clipping", "quadratic-clipping"),
        new("Companion matrix", "companion"), ClosedForm,
    ];

    private static readonly Column[] Seeds =
    [
        new("Middle", "seed-middle"), new("First crossing", "seed-first"), new("Crossing nearest the middle", "seed-nearest"),
        new("Middle, with the paper's tolerances", "paper-tolerances"),
    ];

    public static IEnumerable<(IWorkload, Contender)> Calls =>
        from workload in Catalog.Bernstein.Select(Shorten).Append(Catalog.RandomSpline with { Count = SplineCount })
        from column in Solvers[1..]
        select ((IWorkload)workload, column.Contender);

    public static void Run(Selection selection, Report report)
    {
        Race[] races = [.. selection.From([.. Catalog.Bernstein.SkipLast(1), Catalog.Wilkinson13, Catalog.Bernstein[^1]])
            .Select(workload => RunAll(Shorten(workload), selection.Effort))];
        Race[] splines = [.. selection.From(Catalog.RandomSpline with { Count = SplineCount }).Select(workload =>
            Race.Run(workload, Brief(selection.Effort), [.. Solvers.Select(column => column.Contender)]))];
        if (races.Length == 0)
            return;
        foreach (Race race in races.Concat(splines))
            report.RequireRight(race, Contender.FindRoots);
        report.Add(Times("solvers",
            "The four solvers, through `FindRoots`. Microseconds a problem.", Solvers, [.. races, .. splines]));
        report.Add(Times("baselines", "The baselines. Microseconds a polynomial.", [BareFactoring, .. Baselines], races));
        report.Add(Gains(races));
        report.Add(Times("seeds", "`bezier-factoring` by Newton seed. Microseconds a polynomial.", Seeds, races));
        report.Add(FactoringCalls.BySeed());
    }

    /// <summary>The slowest methods take a hundred times as long as the one that the workloads are sized for.</summary>
    private static Workload Shorten(Workload workload) =>
        workload with { Count = Math.Clamp(workload.Count / 5, FewestProblems, MostProblems) };

    /// <summary>No figure here has a target, and there are many.</summary>
    private static Effort Brief(Effort effort) => effort with { TurnSeconds = effort.TurnSeconds / 4 };

    private static Race RunAll(Workload workload, Effort effort)
    {
        bool cubic = workload.Draw(new Random(0)).Degree == 3;
        var columns = Solvers.Concat(Baselines).Concat(Seeds).Append(BareFactoring)
            .Where(column => cubic || column != ClosedForm);
        return Race.Run(workload, Brief(effort), [.. columns.Select(column => column.Contender)]);
    }

    private static Table Times(string name, string caption, Column[] columns, Race[] races)
    {
        var table = new Table(name, caption, ["Workload", "Problems", .. columns.Select(column => column.Title)]);
        foreach (Race race in races)
        {
            var times = columns.Select(column => Time(race, column.Contender));
            table.Add([race.Workload.Title, $"{race.Workload.Count:N0}", .. times]);
        }
        return table;
    }

    private static Table Gains(Race[] races)
    {
        var table = new Table("gains",
            "How many times as fast zero factoring is as each baseline: the geometric mean of the workloads, and their range.",
            "Baseline", BareFactoring.Title, Factoring.Title);
        foreach (Column baseline in Baselines)
        {
            Race[] shared = [.. races.Where(race => race.Scores.ContainsKey(baseline.Contender))];
            string Gain(Column factoring)
            {
                double[] gains = [.. shared.Select(race => race[factoring.Contender].TimesAsFastAs(race[baseline.Contender]))];
                return $"{GeometricMean(gains):N2}× ({gains.Min():N2} to {gains.Max():N2})";
            }
            if (shared.Length > 0)
                table.Add(baseline.Title, Gain(BareFactoring), Gain(Factoring));
        }
        return table;
    }

    private sealed record Column(string Title, string Solver)
    {
        public Contender Contender => new(Host.Managed, Solver);
    }
}
