using RootService.Domain.Forms.Breaks;
using RootService.Domain.Splines;
using static RootService.Domain.Beziers.BezierAlgebra;

namespace RootService.Domain.Forms;

/// <summary>
/// Derivative k of N / W is P[k] / W^(k+1), where P[0] = N and P[j+1] = P[j]′·W − (j + 1)·P[j]·W′. This is the spline
/// P[k] − level·W^(k+1), of degree (k + 1)·d. Its band is that of <see cref="QuotientBand"/>.
/// </summary>
internal sealed class RationalDerivative(
    RationalSpline function, int weightExponent, RootOptions options, CancellationToken cancellation)
    : GridChain(CheckedDegree(function, options.Derivative), function.Grid, options, cancellation)
{
    /// <summary>Bounds the memory that a short request can ask for.</summary>
    private const int MaxCoefficients = 10_000_000;

    /// <summary>H stands for the span's width. Sums over its own would blur every derivative on a narrow span.</summary>
    public override void RestateBand<T>(double start, int order, Span<T> band)
    {
        int piece = PieceFrom(start);
        T share = Grid.Width<T>(piece) / T.Max(Grid.WidestAt<T>(piece), Grid.WidestAt<T>(piece + 1)), power = share;
        for (int round = 1; round < order; round++)
            power *= share;
        foreach (ref T rounding in band)
            rounding *= power;
    }

    protected override void LoadPiece<T>(int piece, Span<Banded<T>> bezier)
    {
        BSpline spline = function.Unweighted;
        int order = spline.Degree + 1, first = KnotSpans.Find(spline.Knots, spline.Degree, Ends(piece).Start) - spline.Degree;
        T[] value = new T[order], band = new T[order], weight = new T[order];
        for (int i = 0; i < order; i++)
        {
            // No derivative sees a constant, and taking one off leaves a constant piece exactly zero.
            Banded<T> plain = Banded.Of<T>(spline.Coefficients, first + i, spline.Coefficients[first], Options.Tolerance);
            weight[i] = T.Scale(T.From(function.Weights[first + i]), -weightExponent);
            (value[i], band[i]) = (weight[i] * plain.Value, weight[i] * plain.Rounding);
        }

        ReadOnlySpan<double> knots = spline.Knots.Slice(first, 2 * order);
        band = QuotientBand.Of(Options.Derivative, knots, band, weight, Cancellation);
        ScaledFromSpan(knots, value, Cancellation);
        ScaledFromSpan(knots, weight, Cancellation);
        T one = T.From(1), rate = one / (T.From(Ends(piece).End) - T.From(Ends(piece).Start));
        T[] power = weight, weightSlope = Slope(weight);
        for (int step = 1; step <= Options.Derivative; step++)
        {
            T multiple = T.From(step) * rate;
            value = AddProduct(Product(rate, Slope(value), weight, Cancellation), -multiple, value, weightSlope, Cancellation);
            power = Product(one, power, weight, Cancellation);
        }

        // Multiplying by u + (1 − u) raises the degree.
        while (value.Length < power.Length)
            (value, band) = (Product(one, value, [one, one], Cancellation), Product(one, band, [one, one], Cancellation));
        foreach (T[] part in (ReadOnlySpan<T[]>)[value, band, power])
            Unscale(part.AsSpan());
        for (int i = 0; i < bezier.Length; i++)
        {
            bezier[i] = new Banded<T>(
                value[i] - (T.From(Options.Level) * power[i]), band[i], T.From(Options.Tolerance ?? 0) * power[i]);
        }
    }

    private static int CheckedDegree(RationalSpline function, int derivative)
    {
        long degree = (derivative + 1L) * function.Unweighted.Degree, pieces = function.Grid.Count;
        return degree <= BSpline.MaxDegree && pieces * (degree + 1) <= MaxCoefficients
            ? (int)degree
            : throw new InvalidInputException(
                "derivative",
                $"With weights, derivative {derivative} takes {pieces} pieces of degree {degree}; "
                + $"expected degree {BSpline.MaxDegree} and {MaxCoefficients} coefficients at most.");
    }
}
