using BenchmarkDotNet.Attributes;
using RootService.Domain;
using RootService.Workloads;

namespace RootService.Benchmarks;

/// <summary>Many random cubics in one call. The figures are for one cubic.</summary>
public class BatchBenchmarks
{
    private const int Count = 20_000;

    private readonly RootWorkspace workspace = new();
    private readonly double[] coefficients =
        [.. (Catalog.RandomCubics with { Count = Count }).Generate().SelectMany(problem => problem.Coefficients)];

    [Benchmark(OperationsPerInvoke = Count)]
    public int ManyCubics() => workspace.FindManyBernsteinRoots(3, coefficients).AllRoots.Length;
}
