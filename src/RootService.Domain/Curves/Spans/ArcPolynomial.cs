using RootService.Domain.Beziers;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Spans;

/// <summary>What Descartes' rule tells of a polynomial on an open interval.</summary>
/// <param name="First">Its sign just after the start; 0 if it is zero throughout.</param>
/// <param name="Last">Its sign just before the end.</param>
/// <param name="Changes">No fewer than its zeros. One means exactly one, which is simple.</param>
internal readonly record struct DescartesSigns(int First, int Last, int Changes)
{
    /// <summary>Null if a coefficient is in doubt, unless it stands alone between two of opposite signs.</summary>
    public static DescartesSigns? Of<T>(T[] bezier)
        where T : struct, IScalar<T>
    {
        int first = 0, last = 0, changes = 0;
        bool doubt = false;
        foreach (T coefficient in bezier)
        {
            int? sign = T.SignOf(coefficient);
            if (sign == 0)
                continue;
            if (doubt ? sign != -last : sign is null && last == 0)
                return null;
            doubt = sign is null;
            changes += sign == -last ? 1 : 0;
            last = sign ?? last;
            first = first == 0 ? last : first;
        }

        return doubt ? null : new DescartesSigns(first, last, changes);
    }
}

/// <summary>A zero along an arc, and the curve's point there.</summary>
/// <param name="Share">Where it lies in the arc that was constructed.</param>
/// <param name="Point">Holds the point at the exact zero.</param>
internal readonly record struct EnclosedZero(Ball Share, PointBall Point);

/// <summary>An arc, and the Bézier coefficients of a polynomial over it whose zeros are wanted.</summary>
internal readonly record struct ArcPolynomial<T>(CurveArc<T> Arc, T[] Coefficients)
    where T : struct, IScalar<T>
{
    private const double WidestReach = 0.25, NarrowestReach = 1.0 / (1 << 24);

    public ArcPolynomial<T> Part(Interval part) => new(Arc.Part(part), CoefficientsOn(part));

    /// <summary>
    /// Closes in on the only zero inside the arc, until each coordinate is known within <paramref name="tolerance"/>.
    /// A guess from the control polygon is tried with a reach that is squared after each success. Only proven signs move an
    /// end. Null if the arithmetic cannot tell them.
    /// </summary>
    /// <param name="signBefore">The polynomial's sign before the zero.</param>
    /// <param name="tolerance">In scaled coordinates.</param>
    /// <param name="widestShare">How well the zero's place in the arc must be known.</param>
    public EnclosedZero? EncloseZero(int signBefore, double tolerance, double widestShare = 1.0 / (1L << 52))
    {
        ArcPolynomial<T> bracket = this;
        for (double reach = WidestReach; ;)
        {
            double guess = bracket.Guess(signBefore);
            Ball width = bracket.Arc.End - bracket.Arc.Start;
            if (width.High <= widestShare && bracket.Arc.Enclose(guess) is var point && point.Error.Largest <= tolerance)
                return new EnclosedZero(bracket.Arc.Start + (Ball.From(guess) * width), point);

            var around = new Interval(Math.Max(guess - reach, 0), Math.Min(guess + reach, 1));
            T[] coefficients = bracket.CoefficientsOn(around);
            int? before = around.Start == 0 ? 1 : signBefore * T.SignOf(coefficients[0]);
            int? after = around.End == 1 ? -1 : signBefore * T.SignOf(coefficients[^1]);
            if (before >= 0 && after <= 0)
            {
                bracket = new ArcPolynomial<T>(bracket.Arc.Part(around), coefficients);
                reach = Math.Max(reach * reach, NarrowestReach);
                continue;
            }

            if (before < 0 || after > 0)
                bracket = bracket.Part(before < 0 ? new Interval(0, around.Start) : new Interval(around.End, 1));
            else if (reach == WidestReach)
                return null;
            reach = Math.Min(Math.Sqrt(reach), WidestReach);
        }
    }

    private T[] CoefficientsOn(Interval part) =>
        BezierRows.Restrict(CurveArc.Whole, part, Coefficients, [], Arc.Cancellation).First;

    /// <summary>Where the control polygon first passes to the other side.</summary>
    private double Guess(int signBefore)
    {
        int degree = Coefficients.Length - 1, next = Array.FindIndex(Coefficients, value => T.SignOf(value) == -signBefore);
        if (next <= 0)
            return next == 0 ? 0 : 1;
        T here = Coefficients[next - 1];
        double share = T.SignOf(here) == signBefore ? T.ToBall(here / (here - Coefficients[next])).High : 0;
        return (next - 1 + (share is >= 0 and <= 1 ? share : 0)) / degree;
    }
}
