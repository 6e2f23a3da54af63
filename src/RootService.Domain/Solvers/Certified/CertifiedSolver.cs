using RootService.Domain.Numerics;
using RootService.Domain.Solvers.Certified.Scan;
using RootService.Domain.Solvers.Certified.Stretches;
using RootService.Domain.Splines;

namespace RootService.Domain.Solvers.Certified;

/// <summary>
/// The <see cref="Solver.Auto"/> solver. Its answer is proven for the contract's own band, on every valid input
/// (docs/internals/proofs.md). The last root is found as the first root of the spline's mirror image.
/// </summary>
internal static class CertifiedSolver
{
    /// <summary>Solves a spline that has no full support and no weights.</summary>
    public static RootResult Solve(
        BSpline spline, Interval search, RootOptions options, CancellationToken cancellation, TierPipeline? pipeline = null)
    {
        ReadOnlySpan<double> knots = spline.Knots, coefficients = spline.Coefficients;
        if (coefficients.Length == spline.Degree + 1 && knots[0] == 0 && knots[^1] == 1 && search == new Interval(0, 1)
            && options is { Find: RootSelection.All, Trace: false } && pipeline is not { FirstTier: > Tier.Doubles })
        {
            return SolvePolynomial(spline, options, pipeline, cancellation);
        }

        var wanted = new Search(search) { HasSimpleKnots = spline.HasSimpleKnots };
        if (DoublesExcerpt.TryShorten(spline, options, ref knots, ref coefficients, cancellation))
            wanted = wanted with { Formula = new SplineMinusLevel(spline, options.Level, options.Tolerance) };
        var source = new DoublesSource(spline.Degree, knots, coefficients, options.Level, options.Tolerance);
        (int, Interval[]) pattern = ReadSigns(ref source, options);
        if (options.Find == RootSelection.Last)
        {
            double[] mirrored = knots.ToArray(), reversed = coefficients.ToArray();
            Excerpt.MirrorKnots(mirrored);
            Array.Reverse(reversed);
            source = new DoublesSource(spline.Degree, mirrored, reversed, options.Level, options.Tolerance);
        }

        PlainView view = spline.Coefficients.Length >= PlainView.FewestCoefficients ? source.View : default;
        return Run(ref source, wanted, spline.Domain, pattern, options, pipeline, cancellation, view);
    }

    /// <summary>Solves a formula that holds the options' level and tolerance already.</summary>
    public static RootResult Solve(
        BandedSpline spline, Interval search, RootOptions options, CancellationToken cancellation, TierPipeline? pipeline = null)
    {
        if (spline is SplineMinusLevel { Spline: { FullSupport: false } plain })
            return Solve(plain, search, options, cancellation, pipeline);
        var source = new FormulaSource(spline, cancellation);
        try
        {
            (int, Interval[]) pattern = ReadSigns(ref source, options);
            if (options.Find == RootSelection.Last)
                source.Mirror();
            var wanted = new Search(search, Formula: spline);
            return Run(ref source, wanted, spline.Domain, pattern, options, pipeline, cancellation, source.View);
        }
        finally
        {
            source.Dispose();
        }
    }

    /// <summary>The short cut for a power form with simple roots only; null if it leaves anything in doubt.</summary>
    public static RootResult? TrySolvePowers(
        ReadOnlySpan<double> ascending, Interval search, Interval domain, int signChanges, RootOptions options)
    {
        TierPipeline pipeline = TierPipeline.Rent();
        Findings findings = pipeline.Findings;
        findings.Clear(stopAtFirst: false);
        RootResult? result = null;
        if (pipeline.Powers.TrySolve(ascending, search, options, findings.Roots))
        {
            if (options.Find != RootSelection.All && findings.Roots.Count > 0)
            {
                findings.Roots[0] = findings.Roots.Items[options.Find == RootSelection.First ? 0 : ^1];
                findings.Roots.Count = 1;
            }

            // Each half line is one piece.
            findings.Count(Tier.Doubles, 2);
            result = Copy(findings, Describe(findings, domain, (signChanges, []), options.Tolerance, mirrored: false));
        }

        pipeline.Return();
        return result;
    }

    private static (int SignChanges, Interval[] Disconnections) ReadSigns<TSpline>(scoped ref TSpline spline, RootOptions options)
        where TSpline : ICoefficientSigns, allows ref struct
    {
        List<Interval> gaps = [];
        int changes = SignPattern.Read(ref spline, gaps);
        return options.RequireConnected && gaps.Count > 0
            ? throw new DisconnectedSplineException(gaps)
            : (changes, gaps.ToArray());
    }

    /// <summary>Solves any source whose signs are read already. For the last root it is a mirror image.</summary>
    public static RootResult Run<TSpline>(
        scoped ref TSpline spline,
        Search search,
        Interval domain,
        (int SignChanges, Interval[] Disconnections) pattern,
        RootOptions options,
        TierPipeline? given,
        CancellationToken cancellation,
        scoped in PlainView view = default)
        where TSpline : ISplineSource, allows ref struct
    {
        TierPipeline pipeline = given ?? TierPipeline.Rent();
        try
        {
            RootDiagnostics diagnostics = Find(ref spline, search, domain, pattern, options, pipeline, cancellation, view);
            RootResult result = Copy(pipeline.Findings, diagnostics);
            return options.Find == RootSelection.Last ? Mirror(result) : result;
        }
        finally
        {
            if (given is null)
                pipeline.Return();
        }
    }

    /// <summary>As <see cref="Run"/>, but leaves the findings in the pipeline, and a mirror image as it is.</summary>
    public static RootDiagnostics Find<TSpline>(
        scoped ref TSpline spline,
        in Search search,
        Interval domain,
        (int SignChanges, Interval[] Disconnections) pattern,
        RootOptions options,
        TierPipeline pipeline,
        CancellationToken cancellation,
        scoped in PlainView view = default)
        where TSpline : ISplineSource, allows ref struct
    {
        bool mirrored = options.Find == RootSelection.Last;
        var trace = TraceLog.For(options);
        if (options.Find == RootSelection.All)
            pipeline.Solve(ref spline, in search, trace, cancellation, view);
        else
            pipeline.Solve(ref spline, Outermost(in search, mirrored), trace, cancellation, view);
        RootDiagnostics diagnostics = Describe(pipeline.Findings, domain, pattern, options.Tolerance, mirrored);
        return trace is null ? diagnostics : diagnostics with { Trace = trace.Steps, TraceTruncated = trace.Truncated };
    }

    private static Search Outermost(in Search search, bool mirrored) =>
        search with { Interval = mirrored ? Mirror(search.Interval) : search.Interval, FirstOnly = true, Mirrored = mirrored };

    /// <summary>One polynomial on [0, 1] takes the route of many, so that both give the same bits.</summary>
    private static RootResult SolvePolynomial(
        BSpline spline, RootOptions options, TierPipeline? given, CancellationToken cancellation)
    {
        var source = new DoublesSource(spline.Degree, spline.Knots, spline.Coefficients, options.Level, options.Tolerance);
        (int SignChanges, Interval[]) pattern = ReadSigns(ref source, options);
        TierPipeline pipeline = given ?? TierPipeline.Rent();
        try
        {
            Findings findings = pipeline.Findings;
            if (pattern.SignChanges == 0 && source.IsClear)
            {
                findings.Clear(stopAtFirst: false);
                findings.Count(Tier.Scan);
            }
            else
            {
                pipeline.SolveMany(spline.Degree, spline.Coefficients, options.Level, options.Tolerance, cancellation);
                // Only the finer tiers count their pieces in a batch.
                findings.Count(Tier.Doubles, findings.Tiers == default ? 1 : 0);
            }

            return Copy(findings, Describe(findings, spline.Domain, pattern, options.Tolerance, mirrored: false));
        }
        finally
        {
            if (given is null)
                pipeline.Return();
        }
    }

    private static RootDiagnostics Describe(
        Findings findings, Interval domain, (int SignChanges, Interval[] Gaps) pattern, double? tolerance, bool mirrored)
    {
        Interval[] unresolved = findings.Unresolved.Items.ToArray();
        if (mirrored)
            unresolved = [.. unresolved.Select(Mirror).Reverse()];
        return new RootDiagnostics
        {
            Solver = Solver.Auto,
            Certified = true,
            Domain = domain,
            SignChanges = pattern.SignChanges,
            Disconnections = pattern.Gaps,
            Unresolved = unresolved,
            Warnings = Stretch.Warnings(unresolved, tolerance),
            Tiers = findings.Tiers,
        };
    }

    private static RootResult Copy(Findings findings, RootDiagnostics diagnostics) => new()
    {
        Roots = Scalars.Copy<Root>(findings.Roots.Items),
        ZeroIntervals = findings.ZeroIntervals.Items.ToArray(),
        Jumps = findings.Jumps.Items.ToArray(),
        Diagnostics = diagnostics,
    };

    private static RootResult Mirror(RootResult result) => new()
    {
        Roots = [.. result.Roots.Select(Mirror)],
        ZeroIntervals = [.. result.ZeroIntervals.Select(Mirror)],
        Jumps = [.. result.Jumps.Select(jump => 0 - jump).Reverse()],
        Diagnostics = result.Diagnostics with { Trace = result.Diagnostics.Trace?.Select(Mirror).ToArray() },
    };

    private static Root Mirror(Root root) => root with
    {
        X = 0 - root.X,
        Interval = Mirror(root.Interval!.Value),
        Kind = root.Kind switch { RootKind.Rising => RootKind.Falling, RootKind.Falling => RootKind.Rising, _ => root.Kind },
    };

    private static TraceStep Mirror(TraceStep step) => step with { X = 0 - step.X, Interval = Mirror(step.Interval!.Value) };

    // 0 − x, unlike −x, never gives a negative zero.
    private static Interval Mirror(Interval interval) => new(0 - interval.End, 0 - interval.Start);
}
