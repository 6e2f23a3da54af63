using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Reductions;

/// <summary>One side of a knot of multiplicity d + 1. Its coefficients and knots are counted from that knot away.</summary>
/// <param name="Spline">The spline.</param>
/// <param name="Index">Where the knot's d + 1 copies start.</param>
/// <param name="Side">−1 for the piece on the knot's left, 1 for the one on its right.</param>
internal readonly record struct EndPiece(BandedSpline Spline, int Index, int Side)
{
    public double Knot => Spline.Knot(Index);

    public double Width => Math.Abs(Away(0) - Knot);

    /// <summary>The piece's other end for 0, and then the knots beyond it.</summary>
    public double Away(int steps) => Spline.Knot(Side > 0 ? Index + Spline.Degree + 1 + steps : Index - 1 - steps);

    public Banded<T>[] Load<T>(int count)
        where T : struct, IScalar<T>
    {
        var coefficients = new Banded<T>[count];
        Spline.Load<T>(Side > 0 ? Index : Index - count, coefficients);
        if (Side < 0)
            Array.Reverse(coefficients);
        return coefficients;
    }

    /// <summary>
    /// Turns coefficients into as many Taylor terms, in the distance past the knot in units of 2^<paramref name="unitExponent"/>.
    /// Each has its derivative's band.
    /// </summary>
    public Banded<T>[] Taylor<T>(ReadOnlySpan<Banded<T>> coefficients, int unitExponent, CancellationToken cancellation)
        where T : struct, IScalar<T>
    {
        Banded<T>[] terms = coefficients.ToArray();
        for (int order = 1; order < terms.Length; order++)
        {
            for (int i = terms.Length - 1; i >= order; i--)
            {
                cancellation.ThrowIfCancellationRequested();
                T rate = Rate<T>(order, i - order, unitExponent);
                (Banded<T> nearer, Banded<T> further) = (terms[i - 1], terms[i]);
                terms[i] = new Banded<T>(
                    (nearer.Value - further.Value) * rate, (nearer.Rounding + further.Rounding) * rate, default);
            }
        }

        return terms;
    }

    /// <summary>The factor of the differentiation formula, over the order so that the factorial builds up.</summary>
    private T Rate<T>(int order, int steps, int unitExponent)
        where T : struct, IScalar<T> =>
        T.From(Spline.Degree - order + 1)
        / (T.From(order) * T.Scale(T.Abs(T.From(Away(steps)) - T.From(Knot)), -unitExponent));
}
