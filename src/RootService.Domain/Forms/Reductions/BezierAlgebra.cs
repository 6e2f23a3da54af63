namespace RootService.Domain;

/// <summary>
/// Changes of form for one polynomial piece, exact or with error bounds. A <em>scaled</em> piece of degree n holds its
/// Bézier coefficients times C(n, i), which are those of uⁱ(1 − u)ⁿ⁻ⁱ; products are then convolutions.
/// </summary>
internal static class BezierAlgebra
{
    /// <summary>
    /// Inserts <paramref name="x"/> until the piece starts there, which makes the first coefficient the value at x. The
    /// piece has d + 1 coefficients and 2d + 2 knots.
    /// </summary>
    public static void ClampStart<T>(ReadOnlySpan<double> knots, Span<T> piece, double x, CancellationToken cancellation)
        where T : struct, IScalar<T>
    {
        int degree = piece.Length - 1;
        for (int round = 1; round <= degree; round++)
        {
            for (int i = 0; i <= degree - round && knots[i + round] < x; i++)
                piece[i] = Blend(piece[i], piece[i + 1], knots[i + round], knots[i + degree + 1], x, cancellation);
        }
    }

    /// <summary>Inserts the span's end until the piece stops there. Knots below <paramref name="start"/> count as it.</summary>
    public static void ClampEnd<T>(ReadOnlySpan<double> knots, Span<T> piece, double start, CancellationToken cancellation)
        where T : struct, IScalar<T>
    {
        int degree = piece.Length - 1;
        double end = knots[degree + 1];
        for (int round = 1; round <= degree; round++)
        {
            for (int i = degree; i >= round && knots[degree + 1 + i - round] > end; i--)
            {
                piece[i] = Blend(
                    piece[i - 1], piece[i], Math.Max(knots[i], start), knots[degree + 1 + i - round], end, cancellation);
            }
        }
    }

    /// <summary>Turns the d + 1 B-spline coefficients of a span into its scaled piece, in place.</summary>
    public static T[] ScaledFromSpan<T>(ReadOnlySpan<double> knots, T[] piece, CancellationToken cancellation)
        where T : struct, IScalar<T>
    {
        int degree = piece.Length - 1;
        ClampStart<T>(knots, piece, knots[degree], cancellation);
        ClampEnd<T>(knots, piece, knots[degree], cancellation);
        T binomial = T.From(1);
        for (int i = 1; i < degree; i++)
        {
            binomial = NextBinomial(binomial, degree, i);
            piece[i] *= binomial;
        }

        return piece;
    }

    /// <summary>Turns a scaled piece into Bézier coefficients, in place.</summary>
    public static void Unscale<T>(Span<T> piece)
        where T : struct, IScalar<T>
    {
        T binomial = T.From(1);
        for (int i = 1; i < piece.Length - 1; i++)
        {
            binomial = NextBinomial(binomial, piece.Length - 1, i);
            piece[i] /= binomial;
        }
    }

    /// <summary>Turns Σ a[i]·sⁱ into its Bézier coefficients for s from 0 to <paramref name="width"/>, in place.</summary>
    public static void FromPowers<T>(Span<T> piece, T width, CancellationToken cancellation)
        where T : struct, IScalar<T>
    {
        T power = width;
        for (int i = 1; i < piece.Length; i++, power *= width)
            piece[i] *= power;
        Unscale(piece);
        for (int round = 1; round < piece.Length; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int i = piece.Length - 1; i >= round; i--)
                piece[i] += piece[i - 1];
        }
    }

    /// <summary>Rewrites Σ a[i]·sⁱ in powers of s − <paramref name="origin"/>, in place.</summary>
    public static void ShiftPowers<T>(Span<T> powers, T origin, CancellationToken cancellation)
        where T : struct, IScalar<T>
    {
        for (int round = 0; round < powers.Length - 1; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int i = powers.Length - 2; i >= round; i--)
                powers[i] += origin * powers[i + 1];
        }
    }

    /// <summary>Adds <paramref name="factor"/> times the product of two scaled pieces to a third.</summary>
    public static T[] AddProduct<T>(T[] sum, T factor, T[] left, T[] right, CancellationToken cancellation)
        where T : struct, IScalar<T>
    {
        for (int j = 0; j < right.Length; j++)
        {
            T multiple = factor * right[j];
            for (int i = 0; i < left.Length; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                sum[i + j] += left[i] * multiple;
            }
        }

        return sum;
    }

    /// <summary><paramref name="factor"/> times the product of two scaled pieces.</summary>
    public static T[] Product<T>(T factor, T[] left, T[] right, CancellationToken cancellation)
        where T : struct, IScalar<T> => AddProduct(new T[left.Length + right.Length - 1], factor, left, right, cancellation);

    /// <summary>The derivative in u of a scaled piece; for a band, with sums in place of differences.</summary>
    public static T[] Slope<T>(T[] piece, bool ofBand = false)
        where T : struct, IScalar<T>
    {
        var slope = new T[piece.Length - 1];
        for (int i = 0; i < slope.Length; i++)
            slope[i] = (T.From(i + 1) * piece[i + 1]) + (T.From(ofBand ? slope.Length - i : i - slope.Length) * piece[i]);
        return slope;
    }

    /// <summary>
    /// Small ones are exact in doubles. Beyond those the ratio comes first, since a division doubles a ball's radius.
    /// </summary>
    private static T NextBinomial<T>(T previous, int degree, int index)
        where T : struct, IScalar<T>
    {
        if (degree > 48)
            return previous * (T.From(degree - index + 1) / T.From(index));
        double binomial = 1;
        for (int i = 1; i <= index; i++)
            binomial = binomial * (degree - i + 1) / i;
        return T.From(binomial);
    }

    private static T Blend<T>(T left, T right, double start, double end, double x, CancellationToken cancellation)
        where T : struct, IScalar<T>
    {
        cancellation.ThrowIfCancellationRequested();
        T width = T.From(end) - T.From(start);
        return x == end ? right : ((T.From(end) - T.From(x)) / width * left) + ((T.From(x) - T.From(start)) / width * right);
    }
}
