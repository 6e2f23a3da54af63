namespace RootService.Domain;

/// <summary>What to search for, where, and with which method.</summary>
public sealed record RootOptions
{
    internal static RootOptions Default { get; } = new();

    /// <summary>Solve f(x) = level. The subtraction is exact.</summary>
    public double Level { get; init; }

    /// <summary>Search only here. It is cut to the domain, which it must meet. Null searches the whole domain.</summary>
    public Interval? Interval { get; init; }

    /// <summary>Null allows for the input's rounding, zero is exact, and a positive value also allows this much in f.</summary>
    public double? Tolerance { get; init; }

    /// <summary>
    /// Solve for this derivative: 1 finds extrema, 2 inflections. The level and the tolerance then apply to it.
    /// </summary>
    public int Derivative { get; init; }

    /// <summary>True continues the end pieces outward, over <see cref="Interval"/> or else the whole line.</summary>
    public bool Extrapolate { get; init; }

    /// <summary>The method. Only <see cref="Solver.Auto"/> always proves its answer.</summary>
    public Solver Solver { get; init; }

    /// <summary>The choices of <see cref="Solver.BezierFactoring"/>; null for its defaults. Other solvers ignore them.</summary>
    public BezierFactoringOptions? BezierFactoring { get; init; }

    /// <summary>All roots, or only the leftmost or rightmost root or zero interval.</summary>
    public RootSelection Find { get; init; }

    /// <summary>True refuses a disconnected spline with a <see cref="DisconnectedSplineException"/>.</summary>
    public bool RequireConnected { get; init; }

    /// <summary>True lists the method's steps in <see cref="RootDiagnostics.Trace"/>.</summary>
    public bool Trace { get; init; }

    /// <summary>The most steps that a trace lists.</summary>
    public int MaxTraceSteps { get; init; } = 1000;

    /// <summary>The part of <paramref name="domain"/> to search, once the options are checked.</summary>
    internal Interval SearchWithin(Interval domain)
    {
        CheckBand(Level, Tolerance);
        RealFunction.CheckDerivative(Derivative);
        if (Solver is < Solver.Auto or > Solver.Isolation)
            throw Refusal("solver", Solver, "one of the named solvers");
        if (Find is < RootSelection.All or > RootSelection.Last)
            throw Refusal("find", Find, "all, first or last");
        if (MaxTraceSteps < 0)
            throw Refusal("maxTraceSteps", MaxTraceSteps, "zero or more");
        BezierFactoring?.Check();
        if (Interval is not { } wanted)
            return domain;
        if (!(wanted.Start <= wanted.End))
            throw Refusal("interval", wanted, "two numbers, the first not above the second");
        if (wanted.End < domain.Start || wanted.Start > domain.End)
            throw Refusal("interval", wanted, $"an interval that meets the domain {domain}");
        return new Interval(Math.Max(wanted.Start, domain.Start), Math.Min(wanted.End, domain.End));
    }

    internal static void CheckBand(double level, double? tolerance)
    {
        if (!double.IsFinite(level))
            throw Refusal("level", level, "a finite number");
        if (tolerance is { } allowance && !(allowance >= 0 && double.IsFinite(allowance)))
            throw Refusal("tolerance", allowance, "zero or a positive finite number");
    }

    private static InvalidInputException Refusal(string field, object found, string expected) =>
        InvalidInputException.For($"{field}", $"Found {found}; expected {expected}.");
}

/// <summary>The methods for finding roots.</summary>
public enum Solver
{
    /// <summary>The certified solver.</summary>
    Auto,

    /// <summary>Mørken and Reimers: insert a knot where the control polygon crosses the level.</summary>
    KnotInsertion,

    /// <summary>Newton's method on Bézier pieces, with each root factored out.</summary>
    BezierFactoring,

    /// <summary>Wang and Wu: isolate each root by Descartes' rule.</summary>
    Isolation,
}

/// <summary>Which roots to report.</summary>
public enum RootSelection
{
    /// <summary>Every root and zero interval.</summary>
    All,

    /// <summary>The leftmost root or zero interval, and the jumps before it.</summary>
    First,

    /// <summary>The rightmost root or zero interval, and the jumps after it.</summary>
    Last,
}
