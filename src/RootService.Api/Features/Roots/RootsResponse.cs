using System.ComponentModel;
using RootService.Api.Pipeline.Json;
using RootService.Api.Pipeline.Operations;
using RootService.Domain;

namespace RootService.Api.Features.Roots;

[Description("Everything that the search found, each list in ascending order.")]
internal sealed class RootsResponse : OperationResponse, IDiagnosed
{
    [Description("The roots.")]
    public required IReadOnlyList<FoundRoot> Roots { get; init; }

    [Description("The intervals [a, b] on which the function is flat at the level. They are not also roots. "
        + "An end is null where it stays flat for ever.")]
    [MayBeInfinite]
    public required IReadOnlyList<Interval> ZeroIntervals { get; init; }

    [Description("The knots at which the function leaps over the level. They are not roots.")]
    public required IReadOnlyList<double> Jumps { get; init; }

    public required Diagnostics Diagnostics { get; init; }

    internal IReadOnlyList<Root> Source { get; private init; } = [];

    public static RootsResponse From(RootResult result) => new()
    {
        Source = result.Roots,
        Roots = result.Roots.View(root => new FoundRoot(root)),
        ZeroIntervals = result.ZeroIntervals,
        Jumps = result.Jumps,
        Diagnostics = new(result.Diagnostics),
    };
}

[Description("One stretch on which the function cannot be told from the level.")]
internal sealed class FoundRoot(Root root)
{
    [Description("Where the root is. For a simple root, the exact zero if that is a double, else one of its two neighbours.")]
    public double X => root.X;

    [Description("1 for a simple root, 2 for a double root, and so on.")]
    public int Multiplicity => root.Multiplicity;

    [Description("How the function meets the level; `endpoint` at an end of the searched interval.")]
    public RootKind Kind => root.Kind;

    [Description("Holds `x` and every exact zero of the stretch. A published method may leave it out.")]
    public Interval? Interval => root.Interval;

    [Description("f(x) − level, approximately; null if that is beyond the range of a double.")]
    [MayBeInfinite]
    public double Residual => root.Residual;
}
