using RootService.Workloads;

namespace RootService.Compare.Timing;

/// <summary>One solver's result on one workload. Time and memory are for one problem.</summary>
internal sealed record Score(double Seconds, double Bytes, int Roots, int Wrong)
{
    public double Microseconds => Seconds * 1e6;

    /// <summary>Marks the answers. The time is still to be measured.</summary>
    public static Score Mark(double[][] answers, AnswerKey key) =>
        new(double.PositiveInfinity, 0, answers.Sum(roots => roots.Length), key.CountWrong(answers));

    public double TimesAsFastAs(Score other) => other.Seconds / Seconds;
}

/// <summary>Several solvers' results on the same problems.</summary>
internal sealed record Race(Workload Workload, int Roots, IReadOnlyDictionary<Contender, Score> Scores)
{
    public Score this[Contender contender] => Scores[contender];

    /// <summary>The solvers take turns, round after round, so that a slow spell of the machine falls on all of them.</summary>
    public static Race Run(Workload workload, Effort effort, params Contender[] contenders)
    {
        Problem[] problems = workload.Generate();
        string path = $"{Tools.Scratch}/problems-{Environment.ProcessId}.bin";
        ProblemFile.Write(path, problems);
        Dictionary<Host, Worker> workers = [];
        try
        {
            foreach (Host host in contenders.Select(contender => contender.Host).Distinct())
                workers[host] = new Worker(host, path);
            var key = new AnswerKey(problems);
            var scores = contenders.ToDictionary(
                contender => contender, contender => Score.Mark(workers[contender.Host].Answers(contender.Solver), key));
            for (int round = 0; round < effort.Rounds; round++)
            {
                foreach (Contender contender in contenders)
                {
                    (double seconds, double bytes) = workers[contender.Host].BestPass(contender.Solver, effort.TurnSeconds);
                    double best = Math.Min(scores[contender].Seconds, seconds / problems.Length);
                    scores[contender] = scores[contender] with { Seconds = best, Bytes = bytes / problems.Length };
                }
            }
            return new Race(workload, key.RootCount, scores);
        }
        finally
        {
            foreach (Worker worker in workers.Values)
                worker.Dispose();
            File.Delete(path);
        }
    }
}
