using System.Runtime.CompilerServices;

namespace RootService.Domain.Geometry;

/// <summary>
/// Counts the steps of a search that may not end in useful time. It counts work and not seconds, so an answer does not depend
/// on the machine. A search that runs out must say so: it gives way to another method, drops its certificate or refuses.
/// </summary>
internal struct WorkBudget(int steps)
{
    /// <summary>A minimum that is not flat takes a few cells for each of some 25 halvings.</summary>
    public const int ProofSteps = 4096;

    /// <summary>A shared span of an overlap takes about three.</summary>
    public const int ResultSteps = 500_000;

    private int left = steps;

    /// <summary>For a subdivision that proves one fact about one place.</summary>
    public static WorkBudget ForProof => new(ProofSteps);

    /// <summary>For steps that each keep something in memory until a pair of curves is done.</summary>
    public static WorkBudget ForResults => new(ResultSteps);

    /// <summary>True once a step has been refused.</summary>
    public readonly bool IsSpent => left < 0;

    /// <summary>False if less than <paramref name="cost"/> is left, and from then on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TrySpend(int cost = 1) => left >= 0 && (left -= cost) >= 0;
}
