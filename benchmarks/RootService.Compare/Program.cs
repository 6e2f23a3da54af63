using System.Diagnostics;
using RootService.Compare;
using RootService.Compare.Reporting;
using RootService.Compare.Sections;
using RootService.Compare.Timing;
using RootService.Workloads;

if (args is [ManagedWorker.Verb, var problemFile])
{
    ManagedWorker.Serve(problemFile);
    return 0;
}

Section[] sections =
[
    new("library", "the library beside lib2geom, SISL and SciPy", LibrarySection.Run)
        { Workloads = LibrarySection.Workloads, Calls = LibrarySection.Calls },
    new("forms", "splines, derivatives, samples, pieces and powers, from arrays to answer", FormsSection.Run)
        { Workloads = FormsSection.Workloads, Calls = FormsSection.Calls },
    new("queries", "closest points and extrema beside SISL", QueriesSection.Run)
        { Workloads = QueriesSection.Workloads, Calls = QueriesSection.Calls },
    new("repeated", "many questions about one function or curve", RepeatedSection.Run)
        { Workloads = RepeatedSection.Workloads, Calls = RepeatedSection.Calls },
    new("awkward", "ordinary input that is hard to prove", AwkwardSection.Run)
        { Workloads = AwkwardSection.Workloads, Calls = AwkwardSection.Calls },
    new("pairs", "curves against curves, beside lib2geom, SISL and Open CASCADE", PairsSection.Run)
        { Workloads = PairsSection.Workloads, Calls = PairsSection.Calls },
    new("scaling", "1,000,000 coefficients beside 100,000", ScalingSection.Run) { Calls = ScalingSection.Calls },
    new(HttpSection.Name, "small requests, a batch and a long spline over HTTP", HttpSection.Run),
    new("clients", "from Python as JSON and from Node.js as an Arrow table, end to end", ClientsSection.Run),
    new("stream", "the server's peak memory over a long stream", StreamSection.Run),
    new("cores", "the gain from a second core", CoresSection.Run),
    new("vectors", "AVX-512 off, and all vector instructions off", VectorsSection.Run),
    new("methods", "the four solvers beside the papers' baselines, and the Newton seeds", MethodsSection.Run, InQuickRun: false)
        { Calls = MethodsSection.Calls },
];
IWorkload[] workloads = [.. sections.SelectMany(section => section.Workloads).Append(Catalog.Wilkinson13).Distinct()];
string usage = $"""
    Usage: benchmarks/compare [--build-only | --no-build] [--against COMMIT] [--quick | --write-docs] [SECTION...] [WORKLOAD...]

      --against     race this tree against an older commit, in place of the other libraries
      --quick       fewer problems, shorter turns and shorter streams; leaves out 'methods' unless it is named
      --write-docs  put the tables and the chart into docs/internals/performance.md, and after a whole run the README's table too
      --build-only  install and build, but measure nothing; --no-build does the opposite

    Sections (all, if none is named):
    {string.Join('\n', sections.Select(section => $"  {section.Name,-9}  {section.Summary}"))}

    Workloads narrow the sections, or choose those that hold them. A family's name, such as all-real, takes all of it.
    {string.Join('\n', workloads.Chunk(6).Select(line => "  " + string.Join<IWorkload>(' ', line)))}

    Exit status: 0 if every target is met, 1 if one is missed, 2 if something could not be measured.
    """;
if (args.Contains("--help") || args.Contains("-h"))
{
    Console.WriteLine(usage);
    return 0;
}

// The script has built the commit, and names its folder.
string? older = args is ["--against", var folder, ..] ? folder : null;
args = older is null ? args : args[2..];
bool writeDocs = args.Contains("--write-docs");
string[] workloadNames = [.. args.Except(["--quick", "--write-docs", .. sections.Select(section => section.Name)])];
var selection = new Selection(args.Contains("--quick"), workloadNames);
if (selection.Names.FirstOrDefault(name => !workloads.Any(workload => Selection.Matches(name, workload))) is { } unknown)
    return Fail($"'{unknown}' is no option, section or workload.\n\n{usage}");
if (writeDocs && (selection.Quick || selection.Names.Count > 0 || older is not null))
    return Fail("--write-docs takes whole sections at full length: leave out --quick, --against and the workloads.");

Section[] chosen = [.. sections.Where(section => args.Contains(section.Name))];
if (chosen.Length == 0)
{
    chosen = selection.Names.Count > 0
        ? [.. sections.Where(section => section.Workloads.Any(selection.Takes))]
        : [.. sections.Where(section => section.InQuickRun || !selection.Quick)];
}

// The targets must hold without AVX-512. Every worker and server inherits this.
Environment.SetEnvironmentVariable(Host.Avx512, "0");

var report = new Report();
try
{
    if (older is null)
        Console.WriteLine(Documentation.DescribeMachine() + "\n");
    foreach (Section section in chosen)
    {
        var clock = Stopwatch.StartNew();
        if (older is null)
            section.Run(selection, report);
        else
            new OlderCommit(older, selection, report).Race(section);
        Console.Error.WriteLine($"'{section.Name}' took {clock.Elapsed.TotalSeconds:N0} s.\n");
    }
    if (report.Tables.Count == 0)
        return Fail("Nothing was measured: the sections chosen hold none of these workloads.");
    if (writeDocs)
        Documentation.Write(report, wholeRun: chosen.Length == sections.Length);
}
catch (Exception failure) when (failure is BenchmarkFailedException or IOException or HttpRequestException)
{
    return Fail(failure.Message);
}

Console.WriteLine(report.Verdict);
return report.Misses.Count == 0 ? 0 : 1;

static int Fail(string message)
{
    Console.Error.WriteLine(message);
    return 2;
}
