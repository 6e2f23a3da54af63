namespace RootService.Domain;

/// <summary>One maximal stretch on which the function stays within its band of the level.</summary>
/// <param name="X">
/// For a simple root, the exact zero if that is a double, else one of its two neighbours. For multiplicity m, the zero of
/// derivative m − 1. For an endpoint, that end.
/// </param>
/// <param name="Multiplicity">The lowest derivative that stays out of its own band all along the stretch.</param>
/// <param name="Kind">How the function meets the level.</param>
/// <param name="Interval">
/// Holds <paramref name="X"/> and every exact zero of the stretch. A published method may give none.
/// </param>
/// <param name="Residual">f(X) − level, approximately.</param>
public readonly record struct Root(double X, int Multiplicity, RootKind Kind, Interval? Interval, double Residual);

/// <summary>How a function meets the level at a root.</summary>
public enum RootKind
{
    /// <summary>Below the level on the left, above it on the right.</summary>
    Rising,

    /// <summary>Above the level on the left, below it on the right.</summary>
    Falling,

    /// <summary>On the same side of the level to the left and to the right.</summary>
    Touching,

    /// <summary>At an end of the searched interval.</summary>
    Endpoint,
}
