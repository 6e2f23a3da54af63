using System.Text.Json.Nodes;

namespace RootService.Oracles;

/// <summary>A piece Σ a[i]·(x − origin)ⁱ of a piecewise polynomial or of an interpolant. The origin is one of its ends.</summary>
internal sealed record LocalPiece(double Start, double End, double Origin, Fraction[] Powers)
{
    public Fraction Width => field ??= (Fraction)End - Start;

    public int Degree => Powers.Length - 1;

    public ExactPolynomial Value => field ??= ExactPolynomial.Of(Powers).After(ExactPolynomial.X - Origin);

    /// <summary>Σ|a[i]|·sⁱ, for the distance s from the origin.</summary>
    public ExactPolynomial Terms => field ??= ExactPolynomial.Of(Powers.Select(power => power.Abs()));

    public Fraction Size => field ??= Terms.At(Width);

    /// <summary>The pieces of a request, from left to right. Samples must ascend.</summary>
    /// <param name="slopes">For samples whose slopes are computed, those that the certificate is about.</param>
    public static LocalPiece[] AllOf(JsonNode request, double[]? slopes) =>
        [.. (request["samples"] is { } samples ? OfSamples(samples, slopes) : OfPiecewise(request["piecewise"]!))
            .OrderBy(piece => piece.Start)];

    /// <summary>The cubic with these values and slopes at its two ends.</summary>
    public static LocalPiece Hermite(double start, double end, Fraction[] y, Fraction[] slopes)
    {
        Fraction width = (Fraction)end - start, chord = (y[1] - y[0]) / width;
        Fraction square = (chord * 3 - slopes[0] * 2 - slopes[1]) / width;
        return new(start, end, start, [y[0], slopes[0], square, (slopes[0] + slopes[1] - chord * 2) / width / width]);
    }

    private static IEnumerable<LocalPiece> OfPiecewise(JsonNode piecewise)
    {
        double[] breaks = piecewise["breaks"].Numbers();
        double[][] rows = piecewise["coefficients"].Rows();
        return
            from piece in ((string?)piecewise["layout"] == "columns" ? rows.Transposed() : rows).Index()
            let ends = breaks[piece.Index..(piece.Index + 2)]
            where ends[0] != ends[1]
            select new LocalPiece(ends.Min(), ends.Max(), ends[0], Fraction.Of(piece.Item.Reverse()));
    }

    private static IEnumerable<LocalPiece> OfSamples(JsonNode samples, double[]? computed)
    {
        double[] x = samples["x"].Numbers();
        Fraction[] y = Fraction.Of(samples["y"].Numbers()), slopes = Fraction.Of(samples["slopes"]?.Numbers() ?? computed ?? []);
        if ((string?)samples["method"] == "periodic")
            y[^1] = y[0];
        return Enumerable.Range(0, x.Length - 1).Where(i => x[i] != x[i + 1]).Select(i => (string?)samples["method"] == "linear"
            ? new(x[i], x[i + 1], x[i], [y[i], (y[i + 1] - y[i]) / ((Fraction)x[i + 1] - x[i])])
            : Hermite(x[i], x[i + 1], y[i..(i + 2)], slopes[i..(i + 2)]));
    }
}
