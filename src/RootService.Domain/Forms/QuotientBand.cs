using RootService.Domain.Beziers;
using RootService.Domain.Numerics;
using static RootService.Domain.Beziers.BezierAlgebra;

namespace RootService.Domain.Forms;

/// <summary>
/// The band of derivative k of N / W on a span, times W^(k+1), by Leibniz's rule (docs/internals/proofs.md). N's band is
/// differentiated as a spline. Its Bézier piece would not do: on a short span, that has forgotten how little its coefficients can
/// differ.
/// </summary>
internal static class QuotientBand
{
    /// <summary>Takes a span's B-spline coefficients, and gives a scaled piece of degree (k + 1)·d − k.</summary>
    public static T[] Of<T>(int derivative, ReadOnlySpan<double> knots, T[] band, T[] weights, CancellationToken cancellation)
        where T : struct, IScalar<T>
    {
        int degree = band.Length - 1, most = Math.Min(derivative, degree);
        int Length(int order) => ((order + 1) * degree) - order + 1;
        if (Array.TrueForAll(band, static rounding => T.SignOf(rounding) == 0))
            return new T[Length(derivative)];
        T[][] ofBand = Derivatives(most, knots, band, sign: 1, cancellation);
        T[][] ofWeight = Derivatives(most, knots, weights, sign: -1, cancellation);
        List<T[]> bands = [ofBand[0]];
        T one = T.From(1);
        T[] weight = ofWeight[0], power = weight;
        for (int order = 1; order <= derivative; order++, power = Product(one, power, weight, cancellation))
        {
            // Horner's rule in W.
            int top = Math.Min(order, degree);
            var sum = new T[Length(order) - ((top - 1) * degree)];
            for (int j = top; j >= 1; j--)
            {
                AddProduct(sum, Binomials.Row<T>(order)[j], bands[order - j], ofWeight[j], cancellation);
                sum = j > 1 ? Product(one, sum, weight, cancellation) : sum;
            }

            bands.Add(order > degree ? sum : AddProduct(sum, one, ofBand[order], power, cancellation));
        }

        return bands[^1];
    }

    /// <summary>The sizes of a spline's derivatives, as scaled pieces. The sign is 1 for sums in place of differences.</summary>
    private static T[][] Derivatives<T>(int most, ReadOnlySpan<double> knots, T[] row, int sign, CancellationToken cancellation)
        where T : struct, IScalar<T>
    {
        var pieces = new T[most + 1][];
        for (int order = 0; order <= most; order++, knots = knots[1..^1])
        {
            pieces[order] = Array.ConvertAll(ScaledFromSpan<T>(knots, [.. row], cancellation), T.Abs);
            var next = new T[row.Length - 1];
            for (int i = 0; i < next.Length; i++)
            {
                T rate = T.From(next.Length) / (T.From(knots[i + row.Length]) - T.From(knots[i + 1]));
                next[i] = (sign > 0 ? row[i + 1] + row[i] : row[i + 1] - row[i]) * rate;
            }

            row = next;
        }

        return pieces;
    }
}
