namespace RootService.Oracles;

/// <summary>A closed interval, which may be one point.</summary>
internal sealed record RealRange(RealNumber Low, RealNumber High)
{
    /// <summary>The numbers that x can stand for: those from the double before it to the double after it.</summary>
    public static RealRange Around(double x) => new(Math.BitDecrement(x), Math.BitIncrement(x));

    public bool Holds(RealNumber x) => Low <= x && x <= High;

    public bool Holds(RealRange other) => Low <= other.Low && other.High <= High;

    public bool Meets(RealRange other) => Low <= other.High && other.Low <= High;

    public RealRange Overlap(RealRange other) => new(Low < other.Low ? other.Low : Low, High > other.High ? other.High : High);

    public override string ToString() => $"[{Low}, {High}]";
}
