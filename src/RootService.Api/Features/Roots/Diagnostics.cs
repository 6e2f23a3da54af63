using System.ComponentModel;
using RootService.Api.Pipeline.Json;
using RootService.Api.Pipeline.Operations;
using RootService.Domain;

namespace RootService.Api.Features.Roots;

/// <summary>A response whose diagnostics tell the metrics how it was solved.</summary>
internal interface IDiagnosed : ISolved
{
    Diagnostics Diagnostics { get; }

    (Solver Solver, TierCounts? Tiers) ISolved.Effort => Diagnostics.Effort;
}

[Description("How the answer was reached, and what was noticed about the input.")]
internal sealed class Diagnostics(RootDiagnostics source)
{
    [Description("The method that gave the answer.")]
    public Solver Solver => source.Solver;

    [Description("True only if the whole answer is proven for this input.")]
    public bool Certified => source.Certified;

    [Description("True if, everywhere strictly inside the domain, some coefficient that acts there differs from the level.")]
    public bool Connected => source.Connected;

    [Description("The points [a, a] and intervals [a, b] where the spline is not connected. Left out if there are none.")]
    [MayBeInfinite]
    public IReadOnlyList<Interval>? Disconnections => source.Connected ? null : source.Disconnections;

    [Description("The function's domain. An end is null where the function goes on for ever.")]
    [MayBeInfinite]
    public Interval Domain => source.Domain;

    [Description("Sign changes among the coefficients minus the level: a bound on the number of crossings.")]
    public int SignChanges => source.SignChanges;

    [Description(
        "The stretches [a, b] on which the function is within rounding, or the tolerance, of the level without having a "
        + "multiple root there. Left out if there are none.")]
    public IReadOnlyList<Interval>? Unresolved => source.Unresolved.Count == 0 ? null : source.Unresolved;

    [Description("Remarks on how the input was read, or on the limits of the answer.")]
    public IReadOnlyList<string> Warnings => source.Warnings;

    public Tiers? Tiers => source.Tiers is { } tiers ? new(tiers) : null;

    [Description("A published method's own counts, such as `iterations`.")]
    public IReadOnlyDictionary<string, long>? Counts => source.Counts;

    [Description("The method's first steps, if `trace` was set.")]
    public IReadOnlyList<Step>? Trace => source.Trace?.View(step => new Step(step));

    [Description("With `trace`: true if the method took more steps than are listed.")]
    public bool? TraceTruncated => source.Trace is null ? null : source.TraceTruncated;

    internal (Solver Solver, TierCounts? Tiers) Effort => (source.Solver, source.Tiers);
}

[Description("How many pieces each tier of the certified solver settled.")]
internal sealed class Tiers(TierCounts counts)
{
    [Description("Settled by looking at the coefficients alone.")]
    public int Scan => counts.Scan;

    [Description("Settled in doubles with error bounds.")]
    public int Doubles => counts.Doubles;

    [Description("Settled in double-double arithmetic with error bounds.")]
    public int DoubleDoubles => counts.DoubleDoubles;

    [Description("Settled in exact arithmetic.")]
    public int Exact => counts.Exact;
}

[Description("One step of a method.")]
internal sealed class Step(TraceStep step)
{
    [Description("What the method did, such as `insert-knot`.")]
    public string Action => step.Action;

    [Description("The point that the step concerns, if any.")]
    public double? X => step.X;

    [Description("The interval that the step concerns, if any.")]
    public Interval? Interval => step.Interval;
}
