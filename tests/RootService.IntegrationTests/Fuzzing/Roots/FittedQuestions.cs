using System.Text.Json.Nodes;

namespace RootService.IntegrationTests.Fuzzing;

/// <summary>Questions about samples and piecewise polynomials, most with a root that is planted and then rounded once.</summary>
internal static class FittedQuestions
{
    private static readonly string[] Methods = ["cubic", "natural", "periodic", "pchip", "akima", "linear", "hermite"];

    public static Question Samples(Random random) => random.Next(4) switch
    {
        0 => SampledPolynomial(random, random.Breaks(random.Next(4, 9))),
        1 => PlantedInSpline(random),
        _ => PlainSamples(random),
    };

    public static Question Piecewise(Random random) =>
        random.OneIn(3) ? PlainPieces(random) : PlantedInPieces(random, random.Breaks(random.Next(2, 7)));

    /// <summary>A root that is planted in, or just beside, a few very short pieces.</summary>
    public static Question Crowded(Random random)
    {
        double[] breaks = random.CrowdedBreaks(out double[] crowd);
        Fraction aside = random.Pick(-1, 1) * Math.Pow(10, random.Between(-12, -2));
        Fraction root = random.OneIn(2) ? Planting.Place(random, crowd) : random.Pick(crowd[0], crowd[^1]) + aside;
        return random.OneIn(3) ? SampledPolynomial(random, breaks, root) : PlantedInPieces(random, breaks, root);
    }

    /// <summary>A constant, a line or a wave with an offset, perhaps read off coarsely, where some x nearly coincide.</summary>
    public static Question Paired(Random random)
    {
        double[] x = random.PairedBreaks(random.Next(2, 8));
        double offset = random.Pick(0, 0, 20, 293.15, 101325), pace = random.Between(1, 7) / (x[^1] - x[0]);
        double phase = random.Pick(0, 1);
        int digits = random.Pick(15, 15, 3);
        var signal = random.Pick<Func<double, double>>(_ => 0.1, at => at, at => Math.Sin(phase + pace * (at - x[0])));
        double[] y = [.. x.Select(at => offset + Math.Round(signal(at), digits))];
        string method = random.Pick(Methods[..^1]);
        y[^1] = method == "periodic" ? y[0] : y[^1];

        // A level some bands away from a sample meets the steps that the band has at breaks.
        int derivative = random.Pick(0, 0, 0, 0, 1, 1, 2, 3);
        double size = derivative == 0 ? random.Pick(y) : random.Pick(0, 0, 1);
        double level = size + random.Pick(0, 0.1, random.Between(-1, 1) * random.Pick(1, 1e-13, 1e-13 * size, 1e-13 * size));
        JsonObject request = method == "linear" || random.OneIn(2)
            ? Json.Of(new { samples = new { x, y, method } })
            : Converted(random, x, y, method);
        double? tolerance = random.OneIn(4) ? random.Tolerance(1) : null;
        return new(Question.Roots, request.With(new { level, derivative, tolerance, interval = random.Interval(x) }));
    }

    /// <summary>Sizes that underflow or overflow, side by side, in the forms whose slopes are not computed.</summary>
    public static Question Extreme(Random random)
    {
        int degree = random.Next(4), exponent = random.Pick(0, 0, 0, -1000, -300, 300, 1020), count = random.Next(2, 7);
        double[] x = [.. Enumerable.Range(-2, count).Select(i => Math.ScaleB(i * 3 + random.Pick(0, 0, 2.999), exponent))];
        double[] scales = Draws.Many(2, () => random.Pick(5e-324, 1e-310, 1e-290, 1, 1e290, 8e307));
        double[] Numbers(int length) => Draws.Many(length, () => random.Next(-2, 3) * random.Pick(scales));
        double[] y = Numbers(count);
        return random.Next(3) switch
        {
            0 => WithOptions(random, Json.Of(new { samples = new { x, y, method = "linear" } }), y, x, 1),
            1 => WithOptions(random, Json.Of(new { samples = new { x, y, slopes = Numbers(count) } }), y, x, 3),
            _ => WithOptions(random, Pieces(random, x, Draws.Many(count - 1, () => Numbers(degree + 1))), y, x, degree),
        };
    }

    private static double[] Grid(Random random, int count) => random.OneIn(3) ? random.PairedBreaks(count) : random.Breaks(count);

    /// <summary>The fit in powers, worked out in doubles as fitting routines do it.</summary>
    private static JsonObject Converted(Random random, double[] x, double[] y, string method)
    {
        double[] slopes = [.. ExactSlopes.Of(method, Fraction.Of(x), Fraction.Of(y)).Select(slope => slope.Rounded())];
        if (random.OneIn(5))
            (x, y, slopes) = ([.. x.Reverse()], [.. y.Reverse()], [.. slopes.Reverse()]);
        return Pieces(random, x, [.. Enumerable.Range(0, x.Length - 1).Select(i =>
        {
            double width = x[i + 1] - x[i], chord = (y[i + 1] - y[i]) / width;
            double excess = (slopes[i] + slopes[i + 1] - 2 * chord) / width;
            return new[] { excess / width, (chord - slopes[i]) / width - excess, slopes[i], y[i] };
        })]);
    }

    /// <summary>Small whole values put zeros, plateaus and straight runs on the samples.</summary>
    private static Question PlainSamples(Random random)
    {
        string method = random.Pick(Methods);
        double[] x = Grid(random, random.Next(2, 9)), y = random.Coefficients(x.Length, 1, 1, 1, 0.1, 1e-100, 1e100);
        double[]? slopes = method == "hermite" ? random.Coefficients(x.Length, y.Max(Math.Abs)) : null;
        if (method == "periodic")
            y[^1] = y[0];
        if (method == "linear" && x.Length > 3 && random.Next(1, 2 * x.Length) is var step && step < x.Length - 2)
            x[step + 1] = x[step];
        JsonObject request = Json.Of(new { samples = Json.Of(new { x, y, method, slopes }) });
        return WithOptions(random, request, y, x, method == "linear" ? 1 : 3);
    }

    /// <summary>The not-a-knot and the Hermite cubic both reproduce a cubic.</summary>
    private static Question SampledPolynomial(Random random, double[] x, Fraction? place = null)
    {
        int derivative = random.Pick(0, 0, 0, 1, 2), multiplicity = random.Next(1, 4 - derivative);
        Fraction root = place ?? Planting.Place(random, x);
        double level = derivative == 0 ? random.Pick(0, 0, 0, 1, 0.1) : 0;
        ExactPolynomial f = Planting.Polynomial(random, x, root, multiplicity + derivative, degree: 3) + level;
        if (derivative > 0)
            f += random.Pick(0, 1, -7.3);
        double[] Sampled(ExactPolynomial p) => [.. x.Select(at => p.At(at).Rounded())];
        JsonObject samples = Json.Of(new { x, y = Sampled(f), slopes = random.OneIn(3) ? Sampled(f.Slope) : null });
        return new(Question.Roots, Json.Of(new { samples, level, derivative })) { Planted = [(root, multiplicity)] };
    }

    /// <summary>A spline is linear in its samples, so a few of them can be solved for to give it a root.</summary>
    private static Question PlantedInSpline(Random random)
    {
        string method = random.Pick("cubic", "natural", "periodic");
        double[] x = random.Breaks(random.Next(5, 8));
        Fraction[] at = Fraction.Of(x), y = Fraction.Of(Draws.Many(x.Length, () => random.Between(-1, 1)));
        int derivative = random.Pick(0, 0, 0, 1), multiplicity = random.Next(1, 4 - derivative);
        Fraction root = Planting.Place(random, x);
        int span = Math.Min(Array.FindLastIndex(at, sample => sample <= root), x.Length - 2);
        int[] free = [.. Enumerable.Range(Math.Clamp(span, 1, x.Length - 1 - multiplicity), multiplicity)];
        y[^1] = method == "periodic" ? y[0] : y[^1];

        ExactPolynomial Piece(Fraction[] values, int i) =>
            LocalPiece.Hermite(x[i], x[i + 1], values[i..], ExactSlopes.Of(method, at, values)[i..]).Value;
        ExactPolynomial whole = Piece(y, span);
        ExactPolynomial[] units = [.. free.Select(i => Piece(LinearForm.Unknown(i, x.Length).Factors, span))];
        LinearForm Condition(int order) =>
            new([.. units.Select(unit => unit.Derivative(order).At(root))], whole.Derivative(order).At(root));
        if (LinearForm.Solve([.. Enumerable.Range(derivative, multiplicity).Select(Condition)]) is not { } changes)
            return PlantedInSpline(random);

        foreach ((int i, Fraction change) in free.Zip(changes))
            y[i] += change;
        var samples = new { x, y = y.Select(value => value.Rounded()), method };

        // With a natural end's own condition, the root's can make the whole piece constant.
        bool isPlateau = Piece(y, span).Degree < 1 || (span > 0 && root == at[span] && Piece(y, span - 1).Degree < 1);
        return new(Question.Roots, Json.Of(new { samples, derivative })) { Planted = isPlateau ? [] : [(root, multiplicity)] };
    }

    private static Question PlainPieces(Random random)
    {
        double[] breaks = Grid(random, random.Next(2, 6));
        int degree = random.Next(5);
        double[] all = random.Coefficients((breaks.Length - 1) * (degree + 1), 1, 1, 1, 0.1, 1e-100, 1e100);
        JsonObject request = Pieces(random, random.OneIn(5) ? [.. breaks.Reverse()] : breaks, [.. all.Chunk(degree + 1)]);
        return WithOptions(random, request, all, breaks, degree);
    }

    /// <summary>One polynomial, to which each break away from the root adds a truncated power, as in a spline.</summary>
    private static Question PlantedInPieces(Random random, double[] breaks, Fraction? place = null)
    {
        int degree = random.Next(1, 6), derivative = Math.Min(random.Pick(0, 0, 0, 1, 2), degree - 1);
        int multiplicity = random.Next(1, Math.Min(degree - derivative, 4) + 1);
        Fraction root = place ?? Planting.Place(random, breaks);
        ExactPolynomial f = Planting.Polynomial(random, breaks, root, multiplicity + derivative, degree);
        Fraction size = f[f.Degree] * random.Pick(0, 0, 0.5, -0.25);
        double offset = (f[f.Degree] * random.Pick(0, 0, 1)).Rounded();
        ExactPolynomial[] powers =
            [.. breaks.Select(at => ExactPolynomial.WithZeros(Fraction.Of(Enumerable.Repeat(at, f.Degree))))];

        double[] Row(int piece)
        {
            IEnumerable<ExactPolynomial> passed = powers.Where((_, i) => i <= piece ? breaks[i] > root : breaks[i] < root);
            ExactPolynomial local = (f + offset + ExactPolynomial.Sum(passed) * size).After(ExactPolynomial.X + breaks[piece]);
            return [.. Enumerable.Range(0, degree + 1).Reverse().Select(power => local[power].Rounded())];
        }

        JsonObject request = Pieces(random, breaks, [.. Enumerable.Range(0, breaks.Length - 1).Select(Row)]);
        double level = derivative == 0 ? offset : 0;
        return new(Question.Roots, request.With(new { level, derivative })) { Planted = [(root, multiplicity)] };
    }

    private static JsonObject Pieces(Random random, double[] breaks, double[][] rows)
    {
        string layout = random.Pick("rows", "columns");
        return Json.Of(new { piecewise = new { breaks, coefficients = layout == "rows" ? rows : rows.Transposed(), layout } });
    }

    private static Question WithOptions(Random random, JsonObject request, double[] values, double[] breaks, int degree) =>
        new(Question.Roots, request.With(new
        {
            level = random.OneIn(3) ? random.Pick(values) : 0,
            derivative = random.OneIn(3) ? random.Next(degree + 2) : 0,
            tolerance = random.Tolerance(random.Pick(values)),
            interval = random.Interval(breaks),
        }));
}
