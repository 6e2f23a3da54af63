using RootService.Compare.Reporting;
using RootService.Compare.Timing;
using RootService.Workloads;
using static RootService.Compare.Reporting.Figures;

namespace RootService.Compare.Sections;

/// <summary>Each form of function from arrays to answer, beside what a Python user calls for it.</summary>
internal static class FormsSection
{
    private static readonly Call Spline = new("auto", "sproot", "`sproot`");
    private static readonly Call Derivative = new("derivative", "splder", "`splder`, `sproot`");
    private static readonly Call Samples = new("samples", "splrep", "`splrep`, `sproot`");
    private static readonly Call Piecewise = new("piecewise", "pieces", "`PPoly.roots`");
    private static readonly Call Power = new("power", "numpy", "`numpy.roots`");

    private static readonly (IWorkload Workload, Call Call, double Target)[] Rows =
    [
        (Catalog.RandomSpline, Spline, 2),
        (FormCatalog.LongDerivative, Derivative, 3), (FormCatalog.ShortDerivative, Derivative, 1.5),
        (FormCatalog.LongSamples, Samples, 3), (FormCatalog.ShortSamples, Samples, 1.5),
        (FormCatalog.LongPiecewise, Piecewise, 15), (FormCatalog.ShortPiecewise, Piecewise, 15),
        (FormCatalog.PowerCubics, Power, 30), (FormCatalog.PowerDegree10, Power, 10),
    ];

    public static IReadOnlyList<IWorkload> Workloads { get; } = [.. Rows.Select(row => row.Workload)];

    public static IEnumerable<(IWorkload, Contender)> Calls => Rows.Select(row => (row.Workload, Contender.Ours(row.Call.Ours)));

    public static void Run(Selection selection, Report report)
    {
        var table = new Table("forms", "Microseconds a problem, for the constructor and `FindRoots` together.",
            "Workload", "Problems", "Roots", "RootService", "bytes", "Peer", "Its time", "Ratio", "Target");
        foreach ((IWorkload workload, Call call, double target) in Rows.Where(row => selection.Takes(row.Workload)))
        {
            Contender ours = Contender.Ours(call.Ours), peer = new(Host.SciPy, call.Peer);
            Race race = Race.Run(selection.Sized(workload), selection.Effort, ours, peer);
            report.RequireRight(race, ours);
            table.Add(
                workload.Title, $"{race.Workload.Count:N0}", $"{race.Roots:N0}", Time(race[ours]), $"{race[ours].Bytes:N0}",
                call.PeerTitle, Time(race[peer]),
                report.AtLeast(target, race[ours].TimesAsFastAs(race[peer]), $"{workload.Title}, over {call.PeerTitle}"),
                $"{target}×");
            if (workload.Name == FormCatalog.LongSamples.Name)
            {
                report.Headline("100,000 samples, 100 roots", "`new Interpolant(x, y).FindRoots()`", race[ours],
                    ("SciPy's `splrep` and `sproot`", race[peer]));
            }
        }
        report.Add(table);
    }

    private sealed record Call(string Ours, string Peer, string PeerTitle);
}
