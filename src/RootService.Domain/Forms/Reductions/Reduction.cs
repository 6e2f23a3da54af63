using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Reductions;

/// <summary>A question about some form, put as the zeros of a spline, with the way back to the form's own terms.</summary>
/// <param name="Spline">The function, or its derivative, minus the level.</param>
/// <param name="Domain">The domain to report. Where it is wider than the spline's, the spline holds all that happens.</param>
internal sealed record Reduction(BandedSpline Spline, Interval Domain)
{
    public static Interval WholeLine { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Gives f − level at a root, where the spline is only a positive multiple of it.</summary>
    public Func<Root, double>? Residual { get; init; }

    /// <summary>Tells the breaks at which only the reduction, and not the caller's form, can be disconnected.</summary>
    public Predicate<double>? IsArtificialBreak { get; init; }

    /// <summary>The form's own count, where it has one.</summary>
    public int? SignChanges { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Gives the warnings that depend on what was found.</summary>
    public Func<RootResult, string[]>? WarningsAbout { get; init; }

    /// <summary>The warning for a derivative that is zero whatever the coefficients.</summary>
    public static string[] Vanishing(int derivative, int degree) => derivative > degree
        ? [$"Derivative {derivative} is above the degree, {degree}, so it is zero everywhere."]
        : [];

    public RootResult Solve(RootOptions options, CancellationToken cancellation)
    {
        Interval search = options.SearchWithin(Domain), covered = Spline.Domain;
        RootResult result = SolverChoice.Solve(
            Spline,
            new Interval(Math.Max(search.Start, covered.Start), Math.Min(search.End, covered.End)),
            IsArtificialBreak is null ? options : options with { RequireConnected = false },
            cancellation);

        RootDiagnostics found = result.Diagnostics;
        Interval[] disconnections =
        [
            .. found.Disconnections
                .Where(place => place.Start < place.End || IsArtificialBreak?.Invoke(place.Start) != true)
                .Select(place => Widen(place, Domain)),
        ];
        if (options.RequireConnected && disconnections.Length > 0)
            throw new DisconnectedSplineException(disconnections);
        result = result with
        {
            Roots = Residual is null ? result.Roots : [.. result.Roots.Select(root => root with { Residual = Residual(root) })],
            ZeroIntervals = [.. result.ZeroIntervals.Select(flat => Widen(flat, search))],
        };
        return result with
        {
            Diagnostics = found with
            {
                Domain = Domain,
                SignChanges = SignChanges ?? found.SignChanges,
                Disconnections = disconnections,
                Warnings = [.. Warnings, .. WarningsAbout?.Invoke(result) ?? [], .. found.Warnings],
            },
        };
    }

    /// <summary>What is flat up to an artificial end is constant, and stays flat up to the true one.</summary>
    private Interval Widen(Interval flat, Interval whole) => new(
        flat.Start == Spline.Domain.Start ? whole.Start : Math.Max(flat.Start, whole.Start),
        flat.End == Spline.Domain.End ? whole.End : Math.Min(flat.End, whole.End));
}
