using BenchmarkDotNet.Attributes;
using RootService.Domain;
using RootService.Workloads;

namespace RootService.Benchmarks;

/// <summary>One Bernstein polynomial a call.</summary>
public class PolynomialBenchmarks
{
    private readonly RootWorkspace workspace = new();
    private ProblemCycle problems = null!;

    public static IEnumerable<Workload> Workloads => Catalog.Bernstein;

    [ParamsSource(nameof(Workloads))]
    public Workload Workload { get; set; } = null!;

    [GlobalSetup]
    public void Generate() => problems = new(Workload);

    [Benchmark]
    public int Workspace() => workspace.FindBernsteinRoots(problems.Next().Coefficients).Roots.Length;

    [Benchmark]
    public RootResult FindRoots() => BSpline.FromBernstein(problems.Next().Coefficients).FindRoots();
}
