using BenchmarkDotNet.Attributes;
using RootService.Domain;
using RootService.Workloads;

namespace RootService.Benchmarks;

/// <summary>One cubic spline a call, validation included.</summary>
public class SplineBenchmarks
{
    private readonly RootWorkspace workspace = new();
    private ProblemCycle problems = null!;

    public static IEnumerable<Workload> Workloads => [Catalog.RandomSpline, Catalog.LongSpline];

    [ParamsSource(nameof(Workloads))]
    public Workload Workload { get; set; } = null!;

    [GlobalSetup]
    public void Generate() => problems = new(Workload);

    [Benchmark]
    public int Workspace()
    {
        Problem problem = problems.Next();
        return workspace.FindSplineRoots(problem.Degree, problem.Knots, problem.Coefficients).Roots.Length;
    }

    [Benchmark]
    public RootResult FindRoots()
    {
        Problem problem = problems.Next();
        return new BSpline(problem.Degree, problem.Knots, problem.Coefficients).FindRoots();
    }
}
