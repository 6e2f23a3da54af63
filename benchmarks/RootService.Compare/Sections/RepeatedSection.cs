using RootService.Compare.Reporting;
using RootService.Compare.Timing;
using RootService.Workloads;
using static RootService.Compare.Reporting.Figures;
using static RootService.Workloads.CurveCatalog;
using static RootService.Workloads.FormCatalog;

namespace RootService.Compare.Sections;

/// <summary>Shows that a further question about one function or curve costs little more on a long one.</summary>
internal static class RepeatedSection
{
    private const double MostGrowth = 3;

    private static readonly Contender Closest = Contender.Ours("closest"), AtLevels = Contender.Ours("levels");
    private static readonly Contender FitAndLevels = Contender.Ours("fit-and-levels"), FirstRoot = Contender.Ours("first-root");

    public static IReadOnlyList<IWorkload> Workloads { get; } = [LongCloud, ManySamplesLevels, PairedSamples];

    public static IEnumerable<(IWorkload, Contender)> Calls =>
    [
        (ShortCloud, Closest), (LongCloud, Closest), (FewSamplesLevels, AtLevels), (ManySamplesLevels, AtLevels),
        (ManySamplesOneLevel, FitAndLevels), (ManySamplesLevels, FitAndLevels), (PairedSamples, FirstRoot),
    ];

    public static void Run(Selection selection, Report report)
    {
        var table = new Table("repeated", "Microseconds.", "Work", "Smaller", "Larger", "Growth", "At most");
        void AddRow(string title, Contender ours, Questions smaller, Questions larger, int questions, double? target)
        {
            if (!selection.Takes(larger))
                return;
            if (!EndsInTime(selection.Sized(larger), ours))
            {
                string late = report.Check(false, $"a pass takes over {Heat.Patience.TotalSeconds} s", "far less", title);
                table.Add(title, None, late, None, None);
                return;
            }
            Race[] races = Race.RunTogether(
                selection.Effort, (selection.Sized(smaller), [ours]), (selection.Sized(larger), [ours]));
            foreach (Race race in races)
                report.RequireRight(race, ours);
            double[] times = [.. races.Select(race => race[ours].Microseconds / questions)];
            double growth = times[1] / times[0];
            table.Add(title, Number(times[0]), Number(times[1]),
                target is { } most ? report.AtMost(most, growth, title) : Ratio(growth), target is null ? None : $"{target}×");
        }

        AddRow("a closest point, on 100 spans and on 10,000", Closest, ShortCloud, LongCloud, CloudSize, MostGrowth);
        AddRow("a level, on 1,000 rising samples and on 100,000", AtLevels,
            FewSamplesLevels, ManySamplesLevels, Levels, MostGrowth);
        AddRow("`new Interpolant` on 100,000 samples, then one level or 1,000", FitAndLevels,
            ManySamplesOneLevel, ManySamplesLevels, 1, null);
        AddRow("`find: first` on 20,000 samples, evenly spaced and in close pairs", FirstRoot,
            EvenSamples, PairedSamples, 1, MostGrowth);
        report.Add(table);
    }

    private static bool EndsInTime(Questions workload, Contender contender)
    {
        using var heat = new Heat(workload);
        return heat.FirstPass(contender) is not null;
    }
}
