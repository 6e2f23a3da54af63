using RootService.Compare.Reporting;
using RootService.Compare.Timing;
using RootService.Workloads;
using static RootService.Compare.Reporting.Figures;
using static RootService.Compare.Timing.Contender;

namespace RootService.Compare.Sections;

/// <summary>The certified solver in process, beside the other libraries.</summary>
internal static class LibrarySection
{
    private const double OverLib2Geom = 1.5, OverLib2GeomInTheMean = 3, ManyOverLib2Geom = 6, OverSisl = 10;
    private const double RandomOverSproot = 1, LongOverSproot = 5;

    private const string SplineCall = "`new BSpline(…).FindRoots()`";

    public static IReadOnlyList<IWorkload> Workloads { get; } =
        [.. Catalog.Bernstein, Catalog.RandomSpline, Catalog.LongSpline, .. Catalog.Curves];

    public static IEnumerable<(IWorkload, Contender)> Calls =>
    [
        .. Catalog.Bernstein.SelectMany(workload => Section.Each(workload, Polynomials, FindRoots)),
        (Catalog.RandomCubics, ManyPolynomials),
        .. Section.Each(Catalog.RandomSpline, Splines, FindRoots), .. Section.Each(Catalog.LongSpline, Splines, FindRoots),
        .. Catalog.Curves.SelectMany(workload => Section.Each(workload, Planes)),
    ];

    public static void Run(Selection selection, Report report)
    {
        ComparePolynomials(selection, report);
        CompareSplines(selection, report);
        CompareCurves(selection, report);

        var table = new Table("convenience", "Microseconds and bytes allocated, a problem.",
            "Workload", "`RootWorkspace`", "bytes", SplineCall, "bytes", "Over lib2geom or `sproot`");
        foreach (Race race in report.Charted.Where(race => race.Scores.ContainsKey(FindRoots)))
        {
            Score workspace = race.Scores.GetValueOrDefault(Polynomials) ?? race[Splines];
            Score peer = race.Scores.GetValueOrDefault(Lib2Geom) ?? race[Sproot];
            table.Add(
                race.Workload.Title, Time(workspace), $"{workspace.Bytes:N0}",
                Time(race[FindRoots]), $"{race[FindRoots].Bytes:N0}", Ratio(race[FindRoots].TimesAsFastAs(peer)));
        }
        report.Add(table);
    }

    private static void ComparePolynomials(Selection selection, Report report)
    {
        var table = new Table("polynomials",
            $"Microseconds a polynomial. Targets: {OverLib2Geom}× lib2geom on each workload, "
            + $"{OverLib2GeomInTheMean}× in the mean and {ManyOverLib2Geom}× for many at once; {OverSisl}× SISL.",
            "Workload", "Problems", "Roots", "`RootWorkspace`", "lib2geom", "SISL `s1871`", "Over lib2geom", "Over SISL");
        var inner = new Table("lib2geom-inner", "Microseconds a polynomial. There is no target.",
            "Workload", "lib2geom `find_bernstein_roots`", "RootService over it");
        void AddRow(string title, Race race, Contender ours, double target)
        {
            table.Add(
                title, $"{race.Workload.Count:N0}", $"{race.Roots:N0}",
                Time(race[ours]), Time(race[Lib2Geom]), Time(race[SislZeros]),
                report.AtLeast(target, race[ours].TimesAsFastAs(race[Lib2Geom]), $"{title}, over lib2geom"),
                report.AtLeast(OverSisl, race[ours].TimesAsFastAs(race[SislZeros]), $"{title}, over SISL"));
            inner.Add(title, Time(race[Lib2GeomInner]), Ratio(race[ours].TimesAsFastAs(race[Lib2GeomInner])));
        }

        List<Race> races = [];
        foreach (Workload workload in selection.From(Catalog.Bernstein))
        {
            Contender[] many = workload.Name == Catalog.RandomCubics.Name ? [ManyPolynomials] : [];
            Contender[] ours = selection.TargetsOnly ? [Polynomials, .. many] : [Polynomials, .. many, FindRoots];
            Race race = Race.Run(workload, selection.Effort, [.. ours, Lib2Geom, Lib2GeomInner, SislZeros]);
            report.RequireRight(race, ours);
            AddRow(workload.Title, race, Polynomials, OverLib2Geom);
            races.Add(race);
        }
        if (races.Count == Catalog.Bernstein.Count)
        {
            double MeanOver(Contender peer) => GeometricMean(races.Select(race => race[Polynomials].TimesAsFastAs(race[peer])));
            string mean = report.AtLeast(OverLib2GeomInTheMean, MeanOver(Lib2Geom), "geometric mean over lib2geom");
            table.Add("geometric mean", "", "", "", "", "", mean, Ratio(MeanOver(SislZeros)));
            inner.Add("geometric mean", "", Ratio(MeanOver(Lib2GeomInner)));
        }
        if (races.Find(race => race.Scores.ContainsKey(ManyPolynomials)) is { } cubics)
        {
            AddRow("random cubics, many at once", cubics, ManyPolynomials, ManyOverLib2Geom);
            AddHeadlines(cubics, report);
        }
        report.Charted.AddRange(races);
        report.Add(table);
        report.Add(inner);
    }

    private static void AddHeadlines(Race cubics, Report report)
    {
        (string, Score)[] peers = [("lib2geom", cubics[Lib2Geom]), ("SISL", cubics[SislZeros])];
        if (cubics.Scores.TryGetValue(FindRoots, out Score? single))
            report.Headline("A random cubic", SplineCall, single, peers);
        report.Headline("Each of many random cubics", "`RootWorkspace.FindManyBernsteinRoots`", cubics[ManyPolynomials], peers);
    }

    private static void CompareCurves(Selection selection, Report report)
    {
        var table = new Table("curves", $"Microseconds to cut a curve with a plane. Target: {OverSisl}× SISL.",
            "Workload", "Problems", "Hits", "RootService", "SISL `s1850`", "Over SISL");
        foreach (Workload workload in selection.From(Catalog.Curves))
        {
            Race race = Race.Run(workload, selection.Effort, Planes, SislPlanes);
            report.RequireRight(race, Planes);
            table.Add(workload.Title, $"{workload.Count:N0}", $"{race.Roots:N0}", Time(race[Planes]), Time(race[SislPlanes]),
                report.AtLeast(OverSisl, race[Planes].TimesAsFastAs(race[SislPlanes]), $"{workload.Title}, over SISL"));
            report.Charted.Add(race);
        }
        report.Add(table);
    }

    private static void CompareSplines(Selection selection, Report report)
    {
        var table = new Table("splines",
            $"Microseconds a spline, validation included. Targets: {RandomOverSproot}× `sproot` on the first and "
            + $"{LongOverSproot}× on the second; {OverSisl}× SISL.",
            "Workload", "Problems", "Roots", "`RootWorkspace`", "SciPy `sproot`", "SISL `s1871`", "Over `sproot`", "Over SISL");
        foreach (Workload workload in selection.From(Catalog.RandomSpline, Catalog.LongSpline))
        {
            Race race = Race.Run(workload, selection.Effort, Splines, FindRoots, Sproot, SislZeros);
            report.RequireRight(race, Splines, FindRoots);
            double target = workload.Name == Catalog.LongSpline.Name ? LongOverSproot : RandomOverSproot;
            table.Add(
                workload.Title, $"{workload.Count:N0}", $"{race.Roots:N0}",
                Time(race[Splines]), Time(race[Sproot]), Time(race[SislZeros]),
                report.AtLeast(target, race[Splines].TimesAsFastAs(race[Sproot]), $"{workload.Title}, over sproot"),
                report.AtLeast(OverSisl, race[Splines].TimesAsFastAs(race[SislZeros]), $"{workload.Title}, over SISL"));
            report.Charted.Add(race);
            if (workload.Name == Catalog.LongSpline.Name)
            {
                report.Headline("A cubic spline, 100,000 spans, 100 roots", SplineCall, race[FindRoots],
                    ("SciPy's `sproot`", race[Sproot]), ("SISL", race[SislZeros]));
            }
        }
        report.Add(table);
    }
}
