using RootService.Workloads;

namespace RootService.Compare.Timing;

/// <summary>A workload, written to a file, and the processes that have read it.</summary>
internal sealed class Heat : IDisposable
{
    /// <summary>How long to wait for a first pass that should take well under a second.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly string path = $"{Tools.Scratch}/problems-{Guid.NewGuid():N}.bin";
    private readonly Dictionary<Host, Worker> workers = [];

    public Heat(IWorkload workload)
    {
        Workload = workload;
        (double[][][] problems, Key) = workload.Prepare();
        ProblemFile.Write(path, problems);
    }

    public IWorkload Workload { get; }

    public IAnswerKey Key { get; }

    /// <summary>The seconds of a pass with no warm-up; null past <see cref="Patience"/>, which ends the heat.</summary>
    public double? FirstPass(Contender contender) => WorkerOn(contender.Host).FirstPass(contender.Solver, Patience);

    public Score Mark(Contender contender) => Score.Mark(WorkerOn(contender.Host).Answers(contender.Solver), Key);

    /// <summary>Gives a solver one more turn, and keeps its best time.</summary>
    public Score Improve(Score score, Contender contender, double turnSeconds)
    {
        (double seconds, double bytes) = WorkerOn(contender.Host).BestPass(contender.Solver, turnSeconds);
        return score with { Seconds = Math.Min(score.Seconds, seconds / Workload.Count), Bytes = bytes / Workload.Count };
    }

    /// <summary>Ends the processes, so that the next turns get fresh ones.</summary>
    public void Restart()
    {
        foreach (Worker worker in workers.Values)
            worker.Dispose();
        workers.Clear();
    }

    public void Dispose()
    {
        Restart();
        File.Delete(path);
    }

    private Worker WorkerOn(Host host) =>
        workers.TryGetValue(host, out Worker? worker) ? worker : workers[host] = new Worker(host, path);
}
