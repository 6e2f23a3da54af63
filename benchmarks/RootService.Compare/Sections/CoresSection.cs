using RootService.Compare.Http;
using RootService.Compare.Reporting;
using RootService.Compare.Timing;
using RootService.Workloads;
using static RootService.Compare.Reporting.Figures;

namespace RootService.Compare.Sections;

/// <summary>The gain from a second core, in the library and in the server.</summary>
internal static class CoresSection
{
    public static void Run(Selection selection, Report report)
    {
        if (Environment.ProcessorCount < 2)
        {
            Console.WriteLine("The gain from a second core is not measured: there is only one.\n");
            return;
        }
        Workload cubics = HttpSection.Batch(selection.Effort);
        var table = new Table("cores", $"Milliseconds for {cubics.Count:N0} random cubics.",
            "Work", "One core", "Two cores", "Gain");
        Contender single = Contender.ManyPolynomials, pair = single with { Solver = $"{single.Solver}*2" };
        Race race = Race.Run(cubics, selection.Effort, single, pair);
        string Milliseconds(Score score) => Number(score.Seconds * cubics.Count * 1e3);
        void AddRow(string title, Score one, Score two)
        {
            report.RequireRight(one, race.Roots, $"{title}, one core");
            report.RequireRight(two, race.Roots, $"{title}, two cores");
            table.Add(title, Milliseconds(one), Milliseconds(two), Ratio(two.TimesAsFastAs(one)));
        }

        AddRow("the library, a `RootWorkspace` a thread", race[single], race[pair]);
        if (!selection.Quick)
            AddRow("one batch over HTTP", PostBatch(1, selection.Effort), PostBatch(2, selection.Effort));
        report.Add(table);
    }

    private static Score PostBatch(int cores, Effort effort)
    {
        using var server = new Server(cores);
        return HttpSection.PostBatch(server, effort);
    }
}
