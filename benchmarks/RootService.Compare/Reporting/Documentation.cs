using System.Runtime.InteropServices;
using System.Text.Json;
using RootService.Compare.Timing;

namespace RootService.Compare.Reporting;

/// <summary>Writes a run's tables between their markers in the documentation, and draws its chart.</summary>
internal static class Documentation
{
    private const string Page = "docs/internals/performance.md";
    private const string Readme = "README.md";
    private const string Chart = "docs/internals/performance.svg";

    private static readonly (string Label, Contender[] Contenders)[] Series =
    [
        ("RootService", [Contender.FindRoots, Contender.Planes]),
        ("lib2geom", [Contender.Lib2Geom]),
        ("SciPy sproot", [Contender.Sproot]),
        ("SISL", [Contender.SislZeros, Contender.SislPlanes]),
    ];

    /// <summary>The README's table draws on several sections, so only a whole run writes it.</summary>
    public static void Write(Report report, bool wholeRun)
    {
        List<(string Page, string Block, string Content)> blocks =
            [(Page, "machine", DescribeMachine() + "\n"), .. report.Tables.Select(table => (Page, table.Name, table.ToString()))];
        if (wholeRun)
        {
            blocks.Add((Page, "misses", report.Verdict + "\n"));
            blocks.Add((Readme, report.Headlines.Name, report.Headlines.ToString()));
        }
        // Every block is tried, so that one missing marker does not waste the run.
        string[] missing = [.. blocks.Where(block => !TryFill(block.Page, block.Block, block.Content))
            .Select(block => $"{block.Page} has no block '{block.Block}'.")];
        if (report.Charted.Count > 0)
            DrawChart(report.Charted);
        if (missing.Length > 0)
            throw new BenchmarkFailedException(string.Join('\n', missing));
    }

    public static string DescribeMachine()
    {
        string processor = File.ReadLines("/proc/cpuinfo")
            .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
            ?.Split(':')[1].Trim() ?? RuntimeInformation.ProcessArchitecture.ToString();
        string lib2geom = Tools.Run(["pkg-config", "--modversion", "2geom"]);
        string python = Tools.Run(
            [Tools.Python, "-c", "import numpy, scipy; print(f'NumPy {numpy.__version__} and SciPy {scipy.__version__}')"]);
        return $"Measured on {Environment.ProcessorCount} cores ({processor}), with {RuntimeInformation.OSDescription}, "
            + $"{RuntimeInformation.FrameworkDescription}, lib2geom {lib2geom}, {python}.";
    }

    private static bool TryFill(string path, string name, string content)
    {
        string page = File.ReadAllText(path), opening = $"<!-- compare:{name} -->\n";
        int start = page.IndexOf(opening, StringComparison.Ordinal);
        int end = start < 0 ? -1 : page.IndexOf("<!-- /compare -->", start, StringComparison.Ordinal);
        if (end >= 0)
            File.WriteAllText(path, $"{page[..start]}{opening}{content}\n{page[end..]}");
        return end >= 0;
    }

    private static void DrawChart(List<Race> races)
    {
        var microseconds = Series.ToDictionary(series => series.Label, series => races
            .SelectMany(race => series.Contenders.Where(race.Scores.ContainsKey).Select(contender => (race, contender)))
            .ToDictionary(pair => pair.race.Workload.Title, pair => pair.race[pair.contender].Microseconds));
        Tools.Run([Tools.Python, "benchmarks/chart.py", Chart], JsonSerializer.Serialize(microseconds));
    }
}
