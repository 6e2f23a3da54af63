namespace RootService.Domain.Certified;

/// <summary>
/// The part of [0, 1] from <c>Ratio·End</c> to <c>End</c>. Both numbers are multiples of 2^-53, so that de Casteljau's
/// weights are exact and the part's ends are known exactly.
/// </summary>
internal readonly record struct Zoom(double Ratio, double End)
{
    private const double Grid = 1L << 53;

    /// <summary>Holds <paramref name="wanted"/>, and reaches less than 2^-50 beyond it.</summary>
    public static Zoom Onto(Interval wanted)
    {
        double end = Math.Max(Math.Ceiling(wanted.End * Grid), 1) / Grid;
        return new Zoom(Math.Max(Math.Floor(wanted.Start / end * Grid) - 1, 0) / Grid, end);
    }

    /// <summary>Replaces Bézier coefficients by those of the part.</summary>
    public void Restrict(Span<Ball> values)
    {
        double end = End, ratio = Ratio;
        for (int level = 1; end < 1 && level < values.Length; level++)
        {
            for (int i = values.Length - 1; i >= level; i--)
                values[i] = Ball.Mix(in values[i - 1], 1 - end, in values[i], end);
        }

        for (int level = 1; ratio > 0 && level < values.Length; level++)
        {
            for (int i = 0; i < values.Length - level; i++)
                values[i] = Ball.Mix(in values[i], 1 - ratio, in values[i + 1], ratio);
        }
    }

    /// <summary>An interval of the part's own parameter, in the outer one, rounded outwards.</summary>
    public Interval Outward(Interval inner) => new(
        End * Math.FusedMultiplyAdd(1 - Ratio, inner.Start, Ratio) * (1 - (4 * ErrorFree.Unit)),
        Math.Min(End * Math.FusedMultiplyAdd(1 - Ratio, inner.End, Ratio) * (1 + (4 * ErrorFree.Unit)), 1));
}

/// <summary>Maps a parameter from 0 to 1 onto the x axis.</summary>
internal readonly record struct Frame(Ball Origin, Ball Width)
{
    public Ball At(double t) => Origin + (Width * Ball.From(t));

    public Frame Within(Zoom zoom)
    {
        Ball reach = Width * Ball.From(zoom.End);
        return new Frame(Origin + (reach * Ball.From(zoom.Ratio)), reach * Ball.From(1 - zoom.Ratio));
    }
}
