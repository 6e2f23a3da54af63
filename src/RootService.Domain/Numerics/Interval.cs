using System.Globalization;

namespace RootService.Domain;

/// <summary>The closed interval from <paramref name="Start"/> to <paramref name="End"/>.</summary>
/// <param name="Start">The left end.</param>
/// <param name="End">The right end; equal to the left one for a single point.</param>
public readonly record struct Interval(double Start, double End)
{
    /// <summary>Tells whether <paramref name="x"/> lies in the interval, ends included.</summary>
    public bool Contains(double x) => Start <= x && x <= End;

    /// <summary>The interval as <c>[start, end]</c>, in every locale.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"[{Start}, {End}]");

    internal Interval Hull(Interval other) => new(Math.Min(Start, other.Start), Math.Max(End, other.End));
}
