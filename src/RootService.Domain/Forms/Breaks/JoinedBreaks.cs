using RootService.Domain.Forms.Reductions;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Breaks;

/// <summary>
/// Lets the band reach across a break where two pieces meet near the level and differ only by rounding, so that both
/// limits lie well inside it. Otherwise one could fall inside and the other outside, and one root would become two.
/// </summary>
internal sealed class JoinedBreaks : RebandedChain
{
    /// <summary>Any δ may grow by 2 to the first power, and up to 2 to the second times the size of its piece.</summary>
    private const int FreeGrowthExponent = 4, RoomExponent = -10;

    private JoinedBreaks(BandedSpline source)
        : base(source)
    {
    }

    /// <summary>Steps have no rounding of their own to bridge, and an exact search has no band.</summary>
    public static BandedSpline Of(BandedSpline source, double? tolerance) =>
        source.Degree == 0 || tolerance == 0 ? source : new JoinedBreaks(source);

    /// <summary>The sieve clears only what lies too far from the level to be joined.</summary>
    public override List<CoefficientRange> Sift(CancellationToken cancellation) => Source.Sift(cancellation);

    /// <summary>Where a break may be joined, the band gets no upper bound, which leaves both pieces to the finer tiers.</summary>
    public override void Approximate(
        CoefficientRange range, CoefficientRows rows, bool roughly, CancellationToken cancellation)
    {
        Source.Approximate(range, rows, roughly, cancellation);
        ReadOnlySpan<double> values = rows.High, radii = rows.Radius;
        Span<double> bands = rows.Band;
        double before = bands[Math.Min(Degree, range.Length - 1)];
        for (int order = Degree + 1, index = order; index < range.Length; index += order)
        {
            double band = double.MaxNative(before, bands[index]);
            double left = Math.Abs(values[index - 1]) - radii[index - 1];
            double right = Math.Abs(values[index]) - radii[index];
            before = bands[index + order - 1];
            if (!(left > 5 * band && right > 5 * band))
                bands.Slice(index - order, 2 * order).Fill(double.PositiveInfinity);
        }
    }

    public override void Load<T>(int first, Span<Banded<T>> destination)
    {
        // Whole pieces, and the limit beyond each end.
        int order = Degree + 1, from = first / order * order, to = (first + destination.Length + Degree) / order * order;
        int start = Math.Max(from - 1, 0);
        var window = new Banded<T>[Math.Min(to + 1, Count) - start];
        Source.Load<T>(start, window);
        window.AsSpan(first - start, destination.Length).CopyTo(destination);
        for (int index = Math.Max(from, order); index <= to && index < Count; index += order)
        {
            if (T.SignOf(Slack(window[index - start - 1], window[index - start])) < 0)
                continue;
            EndPiece left = new(Source, index, -1), right = new(Source, index, 1);
            Banded<T>[] before = left.Load<T>(order), after = right.Load<T>(order);

            // Zeros need no more band. Theirs may be too small for balls, and a long run of them would go to fractions.
            if (before.Concat(after).All(static coefficient => T.SignOf(coefficient.Value) == 0))
                continue;
            if ((T.SignOf(Spare(before, after)) ?? Spare(left.Load<Rational>(order), right.Load<Rational>(order)).Sign) < 0)
                continue;
            T larger = T.Max(Excess(before[0]), Excess(after[0]));
            Widen(destination, first, left, before, Scalars.Min(larger + larger, Room(before)));
            Widen(destination, first, right, after, Scalars.Min(larger + larger, Room(after)));
        }
    }

    /// <summary>Not negative if the limits are within two roundings of each other, and one is within four of the level.</summary>
    private static T Slack<T>(Banded<T> left, Banded<T> right)
        where T : struct, IScalar<T>
    {
        T twice = T.Scale(T.Max(left.Rounding, right.Rounding), 1);
        return Scalars.Min(twice - T.Abs(left.Value - right.Value), twice + twice - Scalars.Min(Excess(left), Excess(right)));
    }

    /// <summary>Not negative if, besides, each piece has room for twice its own limit.</summary>
    private static T Spare<T>(Banded<T>[] before, Banded<T>[] after)
        where T : struct, IScalar<T> => Scalars.Min(
        Slack(before[0], after[0]),
        Scalars.Min(Room(before) - T.Scale(Excess(before[0]), 1), Room(after) - T.Scale(Excess(after[0]), 1)));

    private static T Excess<T>(Banded<T> limit)
        where T : struct, IScalar<T> => T.Abs(limit.Value) - limit.Allowance;

    /// <summary>The most that a δ may become, so that a neighbour's doubt swallows no root well inside the piece.</summary>
    private static T Room<T>(Banded<T>[] piece)
        where T : struct, IScalar<T>
    {
        T size = piece.Aggregate(default(T), static (largest, next) => T.Max(largest, T.Abs(next.Value)));
        return T.Max(T.Scale(piece[0].Rounding, FreeGrowthExponent), T.Scale(size, RoomExponent));
    }

    /// <summary>
    /// Raises δ from the break on, while the piece stays that near the level. A band that fell away sooner could let a slow
    /// function out again.
    /// </summary>
    private static void Widen<T>(Span<Banded<T>> coefficients, int first, EndPiece piece, Banded<T>[] fromBreak, T rounding)
        where T : struct, IScalar<T>
    {
        T twice = rounding + rounding;
        for (int steps = 0; steps < fromBreak.Length; steps++)
        {
            rounding = Scalars.Min(rounding, twice - Excess(fromBreak[steps]));
            if (piece.IndexOf(steps) - first is not (>= 0 and var index) || index >= coefficients.Length)
                continue;

            // With weights, the scale of δ can differ by far more along the piece.
            T raised = steps == 0 ? rounding : Scalars.Min(rounding, T.Scale(fromBreak[steps].Rounding, FreeGrowthExponent));
            coefficients[index] = coefficients[index] with { Rounding = T.Max(coefficients[index].Rounding, raised) };
        }
    }
}
