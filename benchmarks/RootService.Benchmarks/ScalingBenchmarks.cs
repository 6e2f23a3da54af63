using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using RootService.Domain;
using RootService.Workloads;

namespace RootService.Benchmarks;

/// <summary>Ten times the coefficients at the same density of roots: read the columns Ratio and Alloc Ratio.</summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
public class ScalingBenchmarks
{
    private readonly RootWorkspace workspace = new();
    private readonly Problem shorter = Catalog.Scaling[0].Generate()[0];
    private readonly Problem longer = Catalog.Scaling[1].Generate()[0];

    [Benchmark(Baseline = true), BenchmarkCategory(nameof(Workspace))]
    public int Workspace100000() => Workspace(shorter);

    [Benchmark, BenchmarkCategory(nameof(Workspace))]
    public int Workspace1000000() => Workspace(longer);

    [Benchmark(Baseline = true), BenchmarkCategory(nameof(FindRoots))]
    public RootResult FindRoots100000() => FindRoots(shorter);

    [Benchmark, BenchmarkCategory(nameof(FindRoots))]
    public RootResult FindRoots1000000() => FindRoots(longer);

    [Benchmark(Baseline = true), BenchmarkCategory(nameof(CopyAlone))]
    public (double[], double[]) CopyAlone100000() => CopyAlone(shorter);

    [Benchmark, BenchmarkCategory(nameof(CopyAlone))]
    public (double[], double[]) CopyAlone1000000() => CopyAlone(longer);

    private int Workspace(Problem problem) =>
        workspace.FindSplineRoots(problem.Degree, problem.Knots, problem.Coefficients).Roots.Length;

    private static RootResult FindRoots(Problem problem) =>
        new BSpline(problem.Degree, problem.Knots, problem.Coefficients).FindRoots();

    /// <summary>The part of <see cref="FindRoots"/> that is the runtime's: two large arrays, new each time.</summary>
    private static (double[], double[]) CopyAlone(Problem problem) => ([.. problem.Knots], [.. problem.Coefficients]);
}
