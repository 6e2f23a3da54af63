using static RootService.Workloads.Draws;

namespace RootService.Workloads;

/// <summary>Functions in the forms that users hold. An answer lists the roots, unless it says otherwise.</summary>
public static class FormCatalog
{
    public const int Levels = 1000;

    private const int LongSpans = 100_000, LongRoots = 100, ShortSpans = 1000, ShortCount = 40;
    private const string Long = "100,000 spans, 100 roots", Short = "1,000 spans, random";

    /// <summary>The knots and coefficients of a quartic.</summary>
    public static Questions LongDerivative { get; } = new("derivative-100000", $"derivative of a quartic, {Long}", 1,
        _ => Derivative(SineWave(4, LongSpans + 4, LongRoots)));

    public static Questions ShortDerivative { get; } = new("derivative-1000", $"derivative of a quartic, {Short}", ShortCount,
        random => Derivative(RandomSpline(random, 4, ShortSpans)));

    /// <summary>The samples' x and y.</summary>
    public static Questions LongSamples { get; } = new("samples-100000", $"samples, {Long}", 1, random =>
    {
        double[] x = UnevenBreaks(random, LongSpans);
        return Samples(x, [.. x.Select(place => Math.Sin(1 + Math.PI * LongRoots * place / LongSpans))]);
    });

    public static Questions ShortSamples { get; } = new("samples-1000", $"samples, {Short}", ShortCount,
        random => Samples(UnevenBreaks(random, ShortSpans), Uniform(random, ShortSpans + 1, -1, 1)));

    /// <summary>The breaks, and then an array for each power from the third down, as SciPy's PPoly holds them.</summary>
    public static Questions LongPiecewise { get; } = new("piecewise-100000", $"piecewise cubic, {Long}", 1,
        random => Piecewise(Catalog.LongSpline.Draw(random)));

    public static Questions ShortPiecewise { get; } = new("piecewise-1000", $"piecewise cubic, {Short}", ShortCount,
        random => Piecewise(Catalog.RandomSpline.Draw(random)));

    /// <summary>The coefficients, highest power first.</summary>
    public static Questions PowerCubics { get; } = Power(3, 4000);

    public static Questions PowerDegree10 { get; } = Power(10, 2000);

    /// <summary>Rising samples' x and y, and the levels. The answer has a root for each level.</summary>
    public static Questions FewSamplesLevels { get; } = RisingSamples("levels-1000", 1000, Levels);

    public static Questions ManySamplesLevels { get; } = RisingSamples("levels-100000", 100_000, Levels);

    public static Questions ManySamplesOneLevel { get; } = RisingSamples("levels-one", 100_000, 1);

    /// <summary>The samples' x and y, and the level. The answer has both ends of every root and zero interval.</summary>
    public static Questions BellCurve { get; } = new("hard-bell", "100,000 samples of a bell curve whose tails underflow", 1, _ =>
    {
        // exp(−x²) is a normal double up to 26.6, and zero from 27.3 on.
        const double End = 50, StillNormal = 26.5, LongZero = 27.5;
        double[] x = [.. Enumerable.Range(0, 100_000).Select(i => double.Lerp(-End, End, i / 99_999.0))];
        return new([x, [.. x.Select(place => Math.Exp(-place * place))], [0]], ends =>
            ends.Chunk(2).All(range => range[0] > StillNormal || range[^1] < -StillNormal)
            && ends.Chunk(2).Any(range => range[0] == -End && range[^1] > -LongZero)
            && ends.Chunk(2).Any(range => range[0] < LongZero && range[^1] == End));
    });

    /// <summary>As <see cref="BellCurve"/>. The samples are off the level by up to two doubles.</summary>
    public static Questions NoisyConstant { get; } = new("hard-constant", "100,000 samples of a constant, rounded", 1, random =>
    {
        const double Level = 20.3;
        double[] x = UnevenBreaks(random, LongSpans - 1);
        double[] y = [.. x.Select(_ => Level + random.Next(-2, 3) * (Math.BitIncrement(Level) - Level))];
        return new([x, y, [Level]], ends => ends.SequenceEqual([x[0], x[^1]]));
    });

    /// <summary>The samples' x and y. The answer is the first root.</summary>
    public static Questions EvenSamples { get; } = FirstOfWave("first-even", gap: 0.5);

    public static Questions PairedSamples { get; } = FirstOfWave("first-paired", gap: 1e-9);

    /// <summary>As <see cref="BellCurve"/>, for the second derivative.</summary>
    public static Questions Collinear { get; } = new("hard-collinear", "second derivative of 300,000 collinear samples", 1, _ =>
    {
        double[] x = [.. Enumerable.Range(0, 300_000)];
        return new([x, [.. x.Select(place => 2 * place + 1)]], ends => ends.SequenceEqual([x[0], x[^1]]));
    });

    private static Question Derivative(Problem spline)
    {
        (int degree, double[] knots, double[] coefficients) = spline;
        double[] slopes = [.. Enumerable.Range(1, coefficients.Length - 1)
            .Select(i => degree * (coefficients[i] - coefficients[i - 1]) / (knots[i + degree] - knots[i]))];
        return Question.ForRoots(spline.ToArrays(), Halving.Roots(new(degree - 1, knots[1..^1], slopes)));
    }

    private static Question Samples(double[] x, double[] y) => Question.ForRoots([x, y], new PlainFit(x, y).Roots(0));

    private static Question Piecewise(Problem cubic)
    {
        double[] breaks = cubic.Knots[3..^3];
        double[][] powers = [.. Enumerable.Range(0, 4).Select(_ => new double[breaks.Length - 1])];
        for (int i = 0; i + 1 < breaks.Length; i++)
        {
            double[] b = Halving.Piece(cubic, i + 3);
            double width = breaks[i + 1] - breaks[i];
            powers[0][i] = (b[3] - 3 * b[2] + 3 * b[1] - b[0]) / (width * width * width);
            powers[1][i] = 3 * (b[2] - 2 * b[1] + b[0]) / (width * width);
            powers[2][i] = 3 * (b[1] - b[0]) / width;
            powers[3][i] = b[0];
        }
        return Question.ForRoots([breaks, .. powers], Halving.Roots(cubic));
    }

    /// <summary>Each whole x has a second sample that far after it. The wave's first zero is the sample at 20.</summary>
    private static Questions FirstOfWave(string name, double gap) => new(name, $"20,000 samples in pairs {gap} apart", 1, _ =>
    {
        double[] x = [.. Enumerable.Range(0, 20_000).Select(i => i / 2 + i % 2 * gap)];
        return Question.ForRoots([x, [.. x.Select(place => Math.Sin((place - 20) / 7))]], [20]);
    });

    private static Questions Power(int degree, int count) =>
        new($"power-{degree}", $"power form, degree {degree}", count, random =>
        {
            double[] coefficients = Uniform(random, degree + 1, -1, 1);
            return Question.ForRoots([coefficients], Halving.PowerRoots(coefficients));
        });

    private static Questions RisingSamples(string name, int samples, int levelCount) =>
        new(name, $"{samples:N0} rising samples", 1, random =>
        {
            double[] x = UnevenBreaks(random, samples - 1);
            double[] y = [.. x.Select(place => place + 10 * Math.Sin(place / 20))];
            double[] levels = Uniform(random, levelCount, y[0], y[^1]);
            var fit = new PlainFit(x, y);
            double[] roots = [.. levels.Select(fit.Inverse)];
            return new([x, y, levels], answer => AnswerKey.AreInOrder(roots, answer), roots.Length);
        });
}
