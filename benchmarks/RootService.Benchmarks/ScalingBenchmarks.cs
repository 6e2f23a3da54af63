using BenchmarkDotNet.Attributes;
using RootService.Domain;
using RootService.Workloads;

namespace RootService.Benchmarks;

/// <summary>Ten times the coefficients at the same density of roots. Ratio and Alloc Ratio should be at most 15.</summary>
public class ScalingBenchmarks
{
    private readonly Problem shorter = Catalog.Scaling[0].Generate()[0];
    private readonly Problem longer = Catalog.Scaling[1].Generate()[0];

    [Benchmark(Baseline = true)]
    public RootResult HundredThousand() => Solve(shorter);

    [Benchmark]
    public RootResult Million() => Solve(longer);

    private static RootResult Solve(Problem problem) =>
        new BSpline(problem.Degree, problem.Knots, problem.Coefficients).FindRoots();
}
