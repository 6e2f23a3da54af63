namespace RootService.Domain.Tests.Splines;

/// <summary>Random splines, and their values from the definition of a B-spline, which shares no code with the library.</summary>
internal static class SplineReference
{
    /// <summary>Uneven knots, often repeated (up to a jump) and often unclamped.</summary>
    public static BSpline Draw(Random random, bool fullSupport = false)
    {
        while (true)
        {
            int degree = random.Next(6), count = (fullSupport ? 1 : degree + 1) + random.Next(8);
            var knots = new List<double>();
            for (double knot = -2; knots.Count <= count + degree; knot += 0.25 + random.NextDouble())
                knots.AddRange(Enumerable.Repeat(knot, random.Next(3) == 0 ? random.Next(1, degree + 2) : 1));
            double[] coefficients = [.. Enumerable.Range(0, count).Select(_ => (2 * random.NextDouble()) - 1)];
            if (fullSupport || knots[degree] < knots[count])
                return new BSpline(degree, [.. knots.Take(count + degree + 1)], coefficients, fullSupport);
        }
    }

    public static double Inside(Random random, Interval interval) =>
        interval.Start + (random.NextDouble() * (interval.End - interval.Start));

    public static double Value(BSpline spline, double x, int derivative = 0) =>
        Value(spline.Knots, spline.Coefficients, spline.Degree, x, derivative);

    public static double Value(
        ReadOnlySpan<double> knots, ReadOnlySpan<double> coefficients, int degree, double x, int derivative = 0)
    {
        double sum = 0;
        for (int i = 0; i < coefficients.Length; i++)
            sum += coefficients[i] * Basis(knots.Slice(i, degree + 2), x, derivative);
        return sum;
    }

    public static void AssertClose(double expected, double actual) =>
        Assert.Equal(expected, actual, 1e-10 * (1 + Math.Abs(expected)));

    private static double Basis(ReadOnlySpan<double> knots, double x, int derivative)
    {
        int degree = knots.Length - 2;
        if (x < knots[0] || x >= knots[^1] || derivative > degree)
            return 0;
        if (degree == 0)
            return 1;
        int next = Math.Max(derivative - 1, 0);
        double left = knots[^2] > knots[0] ? Basis(knots[..^1], x, next) / (knots[^2] - knots[0]) : 0;
        double right = knots[^1] > knots[1] ? Basis(knots[1..], x, next) / (knots[^1] - knots[1]) : 0;
        return derivative > 0 ? degree * (left - right) : ((x - knots[0]) * left) + ((knots[^1] - x) * right);
    }
}
