using RootService.Domain.Solvers.Published.BezierFactoring;
using RootService.Domain.Solvers.Published.Isolation;
using RootService.Domain.Solvers.Published.KnotInsertion;
using RootService.Domain.Solvers.Published.Shared;
using RootService.Domain.Splines;

namespace RootService.Domain.Solvers.Published;

/// <summary>
/// Answers a question with one of the published methods (docs/internals/published-methods.md). The answer is not proven.
/// </summary>
internal static class PublishedSolver
{
    private const string NotExact =
        "A published method is not exact: it resolves f to about 1e-29 of its coefficients inside a span, "
        + "and to 3e-15 at knots and ends. The solver auto honours tolerance 0 in full.";

    private const string MayMerge =
        "With a numericTolerance or subdivisionTolerance above 0, roots that lie close together may be left out.";

    public static RootResult Solve(BandedSpline source, Interval search, RootOptions options, CancellationToken cancellation)
    {
        var spline = new WorkingCopy(source, cancellation);
        var disconnections = new List<Interval>();
        int signChanges = SignPattern.Read(ref spline, disconnections);
        if (options.RequireConnected && disconnections.Count > 0)
            throw new DisconnectedSplineException(disconnections);

        var run = new SolverRun(options, cancellation);
        if (run.Mirrored)
            spline.Mirror();
        PublishedMethod method = options.Solver switch
        {
            Solver.KnotInsertion => new KnotInsertionMethod(run, spline, run.Outward(search)),
            Solver.BezierFactoring => new FactoringMethod(run, spline, run.Outward(search)),
            _ => new IsolationMethod(run, spline, run.Outward(search)),
        };
        method.Sweep();

        List<Root> roots = new(method.Findings.Entries.Count);
        List<Interval> zeroIntervals = [];
        foreach (Finding entry in method.Findings.Entries)
        {
            if (entry.Root is { } root)
                roots.Add(Outward(run, root));
            else if (entry.Flat is { } flat)
                zeroIntervals.Add(run.Outward(flat));
        }

        List<double> jumps = method.Findings.Jumps;
        for (int i = 0; i < jumps.Count; i++)
            jumps[i] = run.Outward(jumps[i]);
        if (run.Mirrored)
            jumps.Reverse();
        Interval[] unresolved = [.. method.Findings.Unresolved.Select(run.Outward).OrderBy(stretch => stretch.Start)];
        return new RootResult
        {
            Roots = roots,
            ZeroIntervals = zeroIntervals,
            Jumps = jumps,
            Diagnostics = new RootDiagnostics
            {
                Solver = options.Solver,
                Certified = false,
                Domain = source.Domain,
                SignChanges = signChanges,
                Disconnections = disconnections,
                Unresolved = unresolved,
                Warnings = [.. Warnings(options), .. Stretch.Warnings(unresolved, options.Tolerance)],
                Counts = run.Counts(method.Counters),
                Trace = run.Trace?.Steps,
                TraceTruncated = run.Trace?.Truncated ?? false,
            },
        };
    }

    private static Root Outward(SolverRun run, Root root) => root with
    {
        X = run.Outward(root.X),
        Interval = root.Interval is { } interval ? run.Outward(interval) : null,
        Kind = (run.Mirrored, root.Kind) switch
        {
            (true, RootKind.Rising) => RootKind.Falling,
            (true, RootKind.Falling) => RootKind.Rising,
            _ => root.Kind,
        },
    };

    private static string[] Warnings(RootOptions options)
    {
        bool loose = options.Solver == Solver.BezierFactoring
            && options.BezierFactoring is { NumericTolerance: > 0 } or { SubdivisionTolerance: > 0 };
        return options.Tolerance == 0 ? (loose ? [NotExact, MayMerge] : [NotExact]) : loose ? [MayMerge] : [];
    }
}
