using System.Runtime.InteropServices;
using System.Text.Json;
using RootService.Compare.Timing;

namespace RootService.Compare.Reporting;

/// <summary>Writes a run's tables between their markers in the documentation, and draws its chart.</summary>
internal static class Documentation
{
    private const string Page = "docs/performance.md";
    private const string Chart = "docs/performance.svg";

    private static readonly (string Label, Contender[] Contenders)[] Series =
    [
        ("RootService", [Contender.Polynomials, Contender.Splines, Contender.Planes]),
        ("lib2geom", [Contender.Lib2Geom]),
        ("SciPy sproot", [Contender.Sproot]),
        ("SISL", [Contender.SislZeros, Contender.SislPlanes]),
    ];

    public static void Write(Report report)
    {
        string page = Fill(File.ReadAllText(Page), "machine", DescribeMachine() + "\n");
        File.WriteAllText(Page, report.Tables.Aggregate(page, (text, table) => Fill(text, table.Name, table.ToString())));
        if (report.Charted.Count > 0)
            DrawChart(report.Charted);
    }

    public static string DescribeMachine()
    {
        string processor = File.ReadLines("/proc/cpuinfo")
            .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
            ?.Split(':')[1].Trim() ?? RuntimeInformation.ProcessArchitecture.ToString();
        string lib2geom = Tools.Run(["pkg-config", "--modversion", "2geom"]);
        string sciPy = Tools.Run([Tools.Python, "-c", "import scipy; print(scipy.__version__)"]);
        return $"Measured on {Environment.ProcessorCount} cores ({processor}), with {RuntimeInformation.OSDescription}, "
            + $"{RuntimeInformation.FrameworkDescription}, lib2geom {lib2geom} and SciPy {sciPy}.";
    }

    private static string Fill(string page, string name, string content)
    {
        string opening = $"<!-- compare:{name} -->\n";
        int start = page.IndexOf(opening, StringComparison.Ordinal);
        int end = start < 0 ? -1 : page.IndexOf("<!-- /compare -->", start, StringComparison.Ordinal);
        return end >= 0
            ? $"{page[..start]}{opening}{content}\n{page[end..]}"
            : throw new BenchmarkFailedException($"{Page} has no block for the table '{name}'.");
    }

    private static void DrawChart(List<Race> races)
    {
        var microseconds = Series.ToDictionary(series => series.Label, series => races
            .SelectMany(race => series.Contenders.Where(race.Scores.ContainsKey).Select(contender => (race, contender)))
            .ToDictionary(pair => pair.race.Workload.Title, pair => pair.race[pair.contender].Microseconds));
        Tools.Run([Tools.Python, "benchmarks/chart.py", Chart], JsonSerializer.Serialize(microseconds));
    }
}
