using RootService.Workloads;

namespace RootService.Benchmarks;

/// <summary>Hands out a workload's problems in turn, so that one operation is one problem but not always the same one.</summary>
internal sealed class ProblemCycle(Workload workload)
{
    private readonly Problem[] problems = workload.Generate();
    private int index;

    public Problem Next()
    {
        index = index + 1 < problems.Length ? index + 1 : 0;
        return problems[index];
    }
}
