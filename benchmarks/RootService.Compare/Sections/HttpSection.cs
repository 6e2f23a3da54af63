using RootService.Compare.Http;
using RootService.Compare.Reporting;
using RootService.Compare.Timing;
using RootService.Workloads;
using static RootService.Compare.Reporting.Figures;

namespace RootService.Compare.Sections;

/// <summary>What HTTP and JSON cost, beside a bare GET and beside SciPy in process.</summary>
internal static class HttpSection
{
    private const double ShareOfLiveness = 0.7, BatchOverSproot = 1, SplineOverPPoly = 5, LevelsOverOne = 2, FlatOverOne = 5;

    public const string Name = "http";

    private static readonly string SmallRequest = Requests.Bernstein(Problem.Bernstein([-0.05, 0.13, -0.16, 0.06]));

    public static Workload Batch(Effort effort) =>
        Catalog.RandomCubics with { Count = effort.BatchSize, Title = $"{effort.BatchSize:N0} cubics in one batch" };

    public static void Run(Selection selection, Report report)
    {
        Effort effort = selection.Effort;
        var table = new Table("http", "Over loopback, with the client on the same cores.",
            "Work", "RootService", "Beside", "Ratio", "Target");
        using var server = new Server();

        (double posts, double gets) = SmallRequestRates(server, effort);
        table.Add("one small POST", $"{posts:N0}/s", $"`/health/live`: {gets:N0}/s",
            report.AtLeast(ShareOfLiveness, posts / gets, "one small POST, over /health/live"), $"{ShareOfLiveness}×");

        void AddRow(Workload workload, Score ours, Contender peer, string peerTitle, double target)
        {
            Race race = Race.Run(workload, effort, peer);
            report.RequireRight(ours, race.Roots, $"{workload.Title}, over HTTP");
            string Milliseconds(Score score) =>
                $"{Number(score.Seconds * workload.Count * 1e3)} ms" + (score.Wrong > 0 ? $" ({score.Wrong:N0} wrong)" : "");
            table.Add(workload.Title, Milliseconds(ours), $"{peerTitle}: {Milliseconds(race[peer])}",
                report.AtLeast(target, ours.TimesAsFastAs(race[peer]), $"{workload.Title} over HTTP, beside {peerTitle}"),
                $"{target}×");
        }

        AddRow(Batch(effort), PostBatch(server, effort), Contender.Sproot, "a loop over `sproot`", BatchOverSproot);
        Problem[] spline = Catalog.LongSpline.Generate();
        AddRow(Catalog.LongSpline, TimedPost.Run(server, "/v1/roots", Requests.Spline(spline[0]), spline, effort),
            Contender.PPoly, "`PPoly.from_spline(…).roots()`", SplineOverPPoly);
        AddLevels(server, effort, table, report);
        AddFlatSamples(server, effort, table, report);
        report.Add(table);
    }

    /// <summary>The seconds that each row's work takes a server, for a race against an older commit.</summary>
    public static (string Title, Func<Server, double> Seconds)[] Work(Effort effort)
    {
        string batch = Requests.Batch(Batch(effort).Generate()), spline = Requests.Spline(Catalog.LongSpline.Generate()[0]);
        double[][] samples = FormCatalog.ManySamplesLevels.Prepare().Problems[0];
        Func<Server, double> Post(string route, string json) => server =>
        {
            using var post = new TimedPost(server, route, json);
            TimedPost.TakeTurns(effort, post);
            return post.BestSeconds;
        };
        return
        [
            ("one small POST", server => 1 / Wrk.RequestsPerSecond(server.Url("/v1/roots"), effort.LoadSeconds, SmallRequest)),
            (Batch(effort).Title, Post("/v1/roots/batch", batch)),
            (Catalog.LongSpline.Title, Post("/v1/roots", spline)),
            ("many levels, with `common`", Post("/v1/roots/batch", Requests.Levels(samples[0], samples[1], samples[2]))),
        ];
    }

    public static Score PostBatch(Server server, Effort effort)
    {
        Problem[] cubics = Batch(effort).Generate();
        return TimedPost.Run(server, "/v1/roots/batch", Requests.Batch(cubics), cubics, effort);
    }

    private static void AddLevels(Server server, Effort effort, Table table, Report report)
    {
        (double[][][] problems, IAnswerKey key) = FormCatalog.ManySamplesLevels.Prepare();
        (double[] x, double[] y, double[] levels) = (problems[0][0], problems[0][1], problems[0][2]);
        using var many = new TimedPost(server, "/v1/roots/batch", Requests.Levels(x, y, levels));
        using var one = new TimedPost(server, "/v1/roots", Requests.Level(x, y, levels[0]));
        TimedPost.TakeTurns(effort, many, one);

        string work = $"{levels.Length:N0} levels on {x.Length:N0} monotone samples, with `common`";
        report.RequireRight(Score.Mark([[.. many.Roots().SelectMany(roots => roots)]], key), key.RootCount, work);
        table.Add(work, Duration(many.BestSeconds), $"one level: {Duration(one.BestSeconds)}",
            report.AtMost(LevelsOverOne, many.BestSeconds / one.BestSeconds, $"{work}, over one level"),
            $"at most {LevelsOverOne}×");
    }

    private static void AddFlatSamples(Server server, Effort effort, Table table, Report report)
    {
        double[][] rising = FormCatalog.ManySamplesOneLevel.Prepare().Problems[0];
        foreach (Questions flat in (Questions[])[FormCatalog.BellCurve, FormCatalog.NoisyConstant])
        {
            (double[][][] problems, IAnswerKey key) = flat.Prepare();
            double[][] arrays = problems[0];
            using var post = new TimedPost(server, "/v1/roots", Requests.Level(arrays[0], arrays[1], arrays[2][0]));
            using var one = new TimedPost(server, "/v1/roots", Requests.Level(rising[0], rising[1], rising[2][0]));
            TimedPost.TakeTurns(effort, post, one);

            report.RequireRight(Score.Mark([post.Ranges()], key), key.RootCount, flat.Title);
            table.Add(flat.Title, Duration(post.BestSeconds), $"one level: {Duration(one.BestSeconds)}",
                report.AtMost(FlatOverOne, post.BestSeconds / one.BestSeconds, $"{flat.Title}, over one level"),
                $"at most {FlatOverOne}×");
        }
    }

    private static (double Posts, double Gets) SmallRequestRates(Server server, Effort effort)
    {
        double Posts(int seconds) => Wrk.RequestsPerSecond(server.Url("/v1/roots"), seconds, SmallRequest);
        double Gets(int seconds) => Wrk.RequestsPerSecond(server.Url("/health/live"), seconds);
        // This warms the server, and with it nearly all that a GET runs through.
        Posts(3 * effort.LoadSeconds);
        (double Posts, double Gets)[] rounds =
            [.. Enumerable.Range(0, effort.Rounds).Select(_ => (Posts(effort.LoadSeconds), Gets(effort.LoadSeconds)))];
        return (rounds.Max(round => round.Posts), rounds.Max(round => round.Gets));
    }
}
