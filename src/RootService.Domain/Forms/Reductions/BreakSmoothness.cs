using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Reductions;

/// <summary>
/// Which derivatives run on through a break up to rounding. One of those can be within its band on one side only, and that must
/// not turn a multiple root into a kink.
/// </summary>
internal static class BreakSmoothness
{
    /// <summary>Limits further apart than 2 to this power times the narrower band agree only in the wider one.</summary>
    private const int CloseExponent = 16;

    /// <summary>The highest derivative up to which the limits agree; 0 if the slopes do not.</summary>
    public static int At(BandedSpline chain, int index, CancellationToken cancellation)
    {
        EndPiece left = new(chain, index, -1), right = new(chain, index, 1);
        return Measure<Ball>(left, right, cancellation) ?? Measure<Rational>(left, right, cancellation)!.Value;
    }

    private static int? Measure<T>(EndPiece left, EndPiece right, CancellationToken cancellation)
        where T : struct, IScalar<T>
    {
        int degree = left.Spline.Degree, unitExponent = Scalars.Exponent(left.Width, right.Width);
        Banded<T>[] before = left.Taylor<T>(left.Load<T>(degree + 1), unitExponent, cancellation);
        Banded<T>[] after = right.Taylor<T>(right.Load<T>(degree + 1), unitExponent, cancellation);
        for (int order = 1; order <= degree; order++)
        {
            // The two sides' Taylor terms are in opposite directions.
            (Banded<T> one, Banded<T> other) = (before[order], after[order]);
            T gap = T.Abs(order % 2 == 0 ? one.Value - other.Value : one.Value + other.Value);
            T close = T.Scale(Scalars.Min(one.Rounding, other.Rounding), CloseExponent) - gap;
            T slight = Scalars.Min(Slightness<T>(before.AsSpan(order)), Slightness<T>(after.AsSpan(order)));
            int? agrees = T.SignOf(Scalars.Min(T.Scale(T.Max(one.Rounding, other.Rounding), 1) - gap, T.Max(close, slight)));
            if (!(agrees >= 0))
                return agrees is null ? null : order - 1;
        }

        return degree;
    }

    /// <summary>Not negative if the first term is within twice its band, or small beside a later one.</summary>
    private static T Slightness<T>(ReadOnlySpan<Banded<T>> terms)
        where T : struct, IScalar<T>
    {
        T most = T.Scale(terms[0].Rounding, 1);
        foreach (Banded<T> term in terms[1..])
            most = T.Max(most, T.Scale(T.Abs(term.Value), -2));
        return most - T.Abs(terms[0].Value);
    }
}
