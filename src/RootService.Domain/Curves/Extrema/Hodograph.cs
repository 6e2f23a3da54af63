using System.Diagnostics;
using System.Runtime.CompilerServices;
using RootService.Domain.Beziers;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Extrema;

/// <summary>The Bézier coefficients of H on all axes at once, for the span that was last asked for.</summary>
internal struct Hodograph(CurveCore curve)
{
    private readonly DoubleDouble4[] coefficients =
        new DoubleDouble4[curve.Degree <= BezierSpan.MaxProductDegree ? DerivativeSpline.DegreeFor(curve) + 1 : 0];

    private int known = -1;
    private BezierSpan? piece;

    public readonly ReadOnlySpan<DoubleDouble4> Coefficients => coefficients;

    /// <summary>Turns to a span. Null if it does not suit the short cuts.</summary>
    public BezierSpan? Of(int span)
    {
        if (span != known)
        {
            (known, piece) = (span, curve.Degree <= BezierSpan.MaxProductDegree ? curve.LocalSpan(span) : null);
            if (piece is not null)
                Fill(piece.Coordinates);
        }

        return piece;
    }

    /// <summary>The formula of <see cref="BezierRows.QuotientSlope"/>.</summary>
    [SkipLocalsInit]
    private readonly unsafe void Fill(ReadOnlySpan<DoubleDouble4> control)
    {
        int degree = control.Length - 1;
        double* ofDegree = Binomials.Row(degree);
        Span<DoubleDouble4> scaled = stackalloc DoubleDouble4[BezierSpan.MaxProductDegree + 1];
        for (int i = 0; i <= degree; i++)
            scaled[i] = i == 0 || i == degree ? control[i] : control[i] * ofDegree[2 * i];
        Span<DoubleDouble4> tangent = coefficients;
        Debug.Assert(tangent.Length - 1 <= Binomials.MaxFloatingDegree, "The table has a binomial for each coefficient.");
        double* binomials = Binomials.Row(tangent.Length - 1);
        for (int k = 0; k < tangent.Length; k++)
        {
            DoubleDouble4 sum;
            if (curve.IsRational)
            {
                int i = Math.Max(k + 1 - degree, 0), j = k + 1 - i;
                for (sum = Term(scaled, i++, j--); i < j; i++, j--)
                    sum += Term(scaled, i, j);
            }
            else
            {
                sum = (scaled[k + 1] * (k + 1)) - (scaled[k] * (degree - k));
            }

            tangent[k] = k == 0 || k == tangent.Length - 1 ? sum : sum * Inverse(binomials[2 * k]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble4 Term(ReadOnlySpan<DoubleDouble4> scaled, int i, int j)
    {
        DoubleDouble4 difference = (scaled[j] * scaled[i].Last) - (scaled[i] * scaled[j].Last);
        return j - i == 1 ? difference : difference * (j - i);
    }

    /// <summary>Within 4u² of itself. Up to the highest degree here, a binomial is a double.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble4 Inverse(double binomial)
    {
        double inverse = 1 / binomial, rest = Math.FusedMultiplyAdd(-inverse, binomial, 1) * inverse;
        return new DoubleDouble4(new Double4(inverse), new Double4(rest));
    }
}
