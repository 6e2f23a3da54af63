using RootService.Domain.Certified;

namespace RootService.Domain;

/// <summary>Finds the roots of a function.</summary>
public static class RootFinder
{
    /// <summary>Finds every real root of <paramref name="function"/>, with its multiplicity.</summary>
    /// <param name="function">The spline or polynomial.</param>
    /// <param name="options">What to search for; by default all zeros, proven.</param>
    /// <param name="cancellation">Stops the work, inside exact arithmetic too.</param>
    /// <exception cref="InvalidInputException">An option is invalid.</exception>
    /// <exception cref="DisconnectedSplineException">The spline is disconnected, and the options forbid that.</exception>
    /// <exception cref="SolverFailedException">A published method cannot finish.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public static RootResult FindRoots(this RealFunction function, RootOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(function);
        options ??= RootOptions.Default;
        var spline = (BSpline)function;
        Interval search = options.SearchWithin(spline.Domain);
        return options.Solver == Solver.Auto && !spline.FullSupport
            ? CertifiedSolver.Solve(spline, search, options, cancellation)
            : SolverChoice.Solve(new PaddedSpline(spline, options.Level, options.Tolerance), search, options, cancellation);
    }
}
