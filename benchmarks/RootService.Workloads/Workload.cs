namespace RootService.Workloads;

/// <summary>A family of problems, drawn from a fixed seed so that every run and every solver gets the same ones.</summary>
/// <param name="Name">What selects it on a command line.</param>
/// <param name="Title">What tables call it.</param>
/// <param name="Count">How many problems a pass solves.</param>
/// <param name="Draw">Makes one problem.</param>
public sealed record Workload(string Name, string Title, int Count, Func<Random, Problem> Draw)
{
    private const int Seed = 2007;

    public Problem[] Generate()
    {
        var random = new Random(Seed);
        return [.. Enumerable.Range(0, Count).Select(_ => Draw(random))];
    }

    public override string ToString() => Name;
}
