namespace RootService.Domain;

/// <summary>Everything that a search found, each list in ascending order.</summary>
public sealed record RootResult
{
    /// <summary>The roots.</summary>
    public required IReadOnlyList<Root> Roots { get; init; }

    /// <summary>Where the function is flat at the level. These are not also roots.</summary>
    public required IReadOnlyList<Interval> ZeroIntervals { get; init; }

    /// <summary>The knots at which the function leaps over the level. These are not roots.</summary>
    public required IReadOnlyList<double> Jumps { get; init; }

    /// <summary>How the answer was reached.</summary>
    public required RootDiagnostics Diagnostics { get; init; }
}
