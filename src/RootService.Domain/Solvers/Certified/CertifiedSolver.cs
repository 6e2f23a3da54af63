namespace RootService.Domain.Certified;

internal static class CertifiedSolver
{
    public static RootResult Solve(BSpline spline, Interval search, RootOptions options, CancellationToken cancellation) =>
        throw new NotImplementedException();

    public static RootResult Solve(BandedSpline spline, Interval search, RootOptions options, CancellationToken cancellation) =>
        throw new NotImplementedException();
}
