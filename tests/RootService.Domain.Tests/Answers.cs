namespace RootService.Domain.Tests;

/// <summary>Assertions and readings of an answer that several folders of tests share.</summary>
internal static class Answers
{
    public static readonly Interval WholeLine = new(double.NegativeInfinity, double.PositiveInfinity);

    public static (double X, int Multiplicity, RootKind Kind)[] Summary(RootResult result) =>
        [.. result.Roots.Select(root => (root.X, root.Multiplicity, root.Kind))];

    /// <summary>The answer is certified, and holds these roots, each to 1e-12 of its size, and nothing else.</summary>
    public static void AssertRoots(RootResult result, params (double X, int Multiplicity, RootKind Kind)[] expected)
    {
        AssertPlaces(result, [.. expected.Select(root => root.X)]);
        Assert.Equal(
            expected.Select(root => (root.Multiplicity, root.Kind)), result.Roots.Select(root => (root.Multiplicity, root.Kind)));
    }

    public static void AssertPlaces(RootResult result, params double[] expected)
    {
        Assert.True(result.Diagnostics.Certified);
        Assert.Empty(result.ZeroIntervals);
        Assert.Empty(result.Jumps);
        Assert.Equal(
            expected,
            result.Roots.Select(root => root.X),
            (want, got) => Math.Abs(want - got) <= 1e-12 * (want == 0 ? 1 : Math.Abs(want)));
    }

    /// <summary>The input is refused for this field; returns the message.</summary>
    public static string Refusal(string field, Func<object> build)
    {
        InvalidInputException refusal = Assert.Throws<InvalidInputException>(build);
        Assert.Equal(field, refusal.Field);
        return refusal.Message;
    }

    /// <summary>The ascending coefficients of the product of x − root.</summary>
    public static double[] WithRoots(params double[] roots)
    {
        double[] product = [1];
        foreach (double root in roots)
            product = [.. product.Append(0).Zip(product.Prepend(0), (own, lower) => lower - (root * own))];
        return product;
    }

    /// <summary>
    /// Between the listed roots and jumps <paramref name="function"/> keeps its sign, and at each root it is zero.
    /// </summary>
    public static void AssertMatchesSamples(RootResult result, Interval range, Func<double, double> function, double noise)
    {
        double[] crossings =
        [
            .. result.Roots.Where(root => root.Kind is RootKind.Rising or RootKind.Falling).Select(root => root.X),
            .. result.Jumps,
        ];
        foreach (Root root in result.Roots)
            Assert.Equal(0, function(root.X), noise);
        double[] samples = [.. Enumerable.Range(0, 60).Select(i => range.Start + ((i + 0.37) / 60 * (range.End - range.Start)))];
        double[] values = Array.ConvertAll(samples, x => function(x));
        for (int i = 1; i < samples.Length; i++)
        {
            int between = crossings.Count(x => samples[i - 1] < x && x < samples[i]);
            if (Math.Min(Math.Abs(values[i - 1]), Math.Abs(values[i])) > noise)
                Assert.Equal(values[i - 1] > 0 != values[i] > 0, between % 2 == 1);
        }
    }
}
