namespace RootService.Domain;

/// <summary>
/// Lets the band reach across a break where two pieces meet near the level and differ only by rounding, so that both
/// limits lie well inside it. Otherwise one could fall inside and the other outside, and one root would become two.
/// </summary>
internal sealed class JoinedSpline : BandedSpline
{
    private readonly BandedSpline source;

    private JoinedSpline(BandedSpline source) => this.source = source;

    public override int Degree => source.Degree;

    public override ReadOnlySpan<double> Knots => source.Knots;

    /// <summary>Steps have no rounding of their own to bridge, and an exact search has no band.</summary>
    public static BandedSpline Of(BandedSpline source, double? tolerance) =>
        source.Degree == 0 || tolerance == 0 ? source : new JoinedSpline(source);

    public override void Load<T>(int first, Span<Banded<T>> destination)
    {
        int start = IsBreakBefore(first) ? first - 1 : first, end = first + destination.Length;
        var window = new Banded<T>[(IsBreakBefore(end) ? end + 1 : end) - start];
        source.Load<T>(start, window);
        for (int i = 1; i < window.Length; i++)
        {
            if (!IsBreakBefore(start + i))
                continue;
            (Banded<T> left, Banded<T> right) = (window[i - 1], window[i]);
            if ((Scalars.Sign(Slack(left, right)) ?? ExactSlack(start + i).Sign) < 0)
                continue;
            T rounding = T.Max(T.Max(left.Rounding, right.Rounding), T.From(2) * T.Max(Excess(left), Excess(right)));
            (window[i - 1], window[i]) = (left with { Rounding = rounding }, right with { Rounding = rounding });
        }

        window.AsSpan(first - start, destination.Length).CopyTo(destination);
    }

    /// <summary>Not negative if the limits are within two roundings of each other, and one is within four of the level.</summary>
    private static T Slack<T>(Banded<T> left, Banded<T> right)
        where T : struct, IScalar<T>
    {
        T rounding = T.Max(left.Rounding, right.Rounding), twice = rounding + rounding;
        return Scalars.Min(twice - T.Abs(left.Value - right.Value), twice + twice - Scalars.Min(Excess(left), Excess(right)));
    }

    private static T Excess<T>(Banded<T> limit)
        where T : struct, IScalar<T> => T.Abs(limit.Value) - limit.Allowance;

    private Rational ExactSlack(int index)
    {
        var limits = new Banded<Rational>[2];
        source.Load<Rational>(index - 1, limits);
        return Slack(limits[0], limits[1]);
    }

    private bool IsBreakBefore(int index) => index > 0 && index < Count && Knots[index] == Knots[index + Degree];
}
