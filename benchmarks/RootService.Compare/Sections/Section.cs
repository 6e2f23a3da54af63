using RootService.Compare.Reporting;
using RootService.Compare.Timing;
using RootService.Workloads;

namespace RootService.Compare.Sections;

/// <summary>A part of the comparison that can be run alone.</summary>
internal sealed record Section(string Name, string Summary, Action<Selection, Report> Run, bool InQuickRun = true)
{
    /// <summary>The workloads whose names choose this section.</summary>
    public IReadOnlyList<IWorkload> Workloads { get; init; } = [];

    /// <summary>What it times of the library, for a race against an older commit.</summary>
    public IEnumerable<(IWorkload Workload, Contender Ours)> Calls { get; init; } = [];

    public static IEnumerable<(IWorkload, Contender)> Each(IWorkload workload, params Contender[] ours) =>
        ours.Select(contender => (workload, contender));
}
