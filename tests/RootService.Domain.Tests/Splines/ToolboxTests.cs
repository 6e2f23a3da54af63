using static RootService.Domain.Tests.Answers;
using static RootService.Domain.Tests.Splines.SplineReference;

namespace RootService.Domain.Tests.Splines;

public class ToolboxTests
{
    private static readonly BSpline Hat = new(1, [0, 0, 1, 2, 2], [0, 1, 0]);

    /// <summary>(1 − x²) / (1 + x²) on [0, 1].</summary>
    private static readonly RationalSpline Cosine = new(BSpline.FromBernstein([1, 1, 0]), weights: [1, 1, 2]);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_change_of_form_keeps_the_function(bool fullSupport)
    {
        var random = new Random(2);
        for (int trial = 0; trial < 500; trial++)
        {
            BSpline spline = Draw(random, fullSupport);
            double x = Inside(random, spline.Domain);
            int order = random.Next(spline.Degree + 2);
            AssertClose(Value(spline, x, order), spline.Tabulate([x], order)[order][0]);

            BSpline derivative = spline.Derivative(order);
            Assert.Equal((Math.Max(spline.Degree - order, 0), spline.Domain), (derivative.Degree, derivative.Domain));
            AssertClose(Value(spline, x, order), Value(derivative, x));

            double[] knots = spline.Knots.ToArray();
            double[] insert =
            [
                .. Enumerable.Repeat(Inside(random, spline.Domain), random.Next(spline.Degree + 2)),
                .. knots.Distinct().Where(spline.Domain.Contains)
                    .SelectMany(
                        knot => Enumerable.Repeat(knot, random.Next(spline.Degree + 2 - knots.Count(other => other == knot)))),
            ];
            random.Shuffle(insert);
            BSpline refined = spline.InsertKnots(insert);
            Assert.Equal(knots.Concat(insert).Order(), refined.Knots.ToArray());
            Assert.Equal(spline.Domain, refined.Domain);
            AssertClose(Value(spline, x), Value(refined, x));

            IReadOnlyList<BSpline> pieces = spline.ToBezier();
            Assert.Equal(
                knots.Distinct().Where(spline.Domain.Contains),
                [.. pieces.Select(piece => piece.Domain.Start), pieces[^1].Domain.End]);
            AssertClose(Value(spline, x), Value(pieces.Single(piece => piece.Domain.Contains(x)), x));
        }
    }

    [Fact]
    public void Limits_at_a_knot_and_extrapolation_follow_the_named_piece()
    {
        Assert.Equal([1, -1, -1], Hat.Tabulate([0, 1, 2], 1)[1]);
        Assert.Equal([1, 1, -1], Hat.Tabulate([0, 1, 2], 1, fromLeft: true)[1]);
        Assert.Equal([-2, -3], Hat.Tabulate([-2, 5], extrapolate: true)[0]);
    }

    [Fact]
    public void A_rational_spline_is_evaluated_refined_and_split_as_a_quotient()
    {
        const double X = 0.4, Q = 1 + (X * X);
        double[] expected =
            [(1 - (X * X)) / Q, -4 * X / (Q * Q), ((12 * X * X) - 4) / Math.Pow(Q, 3), 48 * X * (1 - (X * X)) / Math.Pow(Q, 4)];
        RationalSpline refined = Cosine.InsertKnots([0.75, 0.25]);
        foreach (RationalSpline form in new[] { Cosine, refined, refined.ToBezier()[1] })
            Assert.All(form.Tabulate([X], 3).Zip(expected), pair => AssertClose(pair.Second, pair.First[0]));
    }

    [Fact]
    public void Marsden_coefficients_of_a_shifted_power_are_products_of_knots()
    {
        // (x − 2^17)³ nearly cancels on these knots, and one coefficient is an exact zero.
        const double Tau = 1 << 17;
        double[] knots = [.. new[] { -3.1, -2.3, -1.7, 0, 0.1, 0.1, 1.3, 2.9, 3.3, 4.7 }.Select(offset => Tau + offset)];
        BSpline spline = SplineFactory.FromPolynomial([-Tau * Tau * Tau, 3 * Tau * Tau, -3 * Tau, 1], 3, knots);
        for (int i = 0; i < spline.Coefficients.Length; i++)
        {
            double product = (knots[i + 1] - Tau) * (knots[i + 2] - Tau) * (knots[i + 3] - Tau);
            Assert.Equal(product, spline.Coefficients[i], Math.Abs(product) * 5e-16);
        }
    }

    [Fact]
    public void The_geometric_sum_of_degree_256_has_its_known_Bernstein_coefficients()
    {
        // Σ C(i, k) / C(d, k) over k is (d + 1) / (d + 1 − i).
        double[] knots = [.. Enumerable.Repeat(0.0, 257), .. Enumerable.Repeat(1.0, 257)];
        BSpline spline = SplineFactory.FromPolynomial([.. Enumerable.Repeat(1.0, 257)], 256, knots);
        Assert.Equal(Enumerable.Range(0, 257).Select(i => 257.0 / (257 - i)), spline.Coefficients.ToArray());
    }

    [Fact]
    public void A_polynomial_of_lower_degree_is_reproduced()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 100; trial++)
        {
            BSpline shape = Draw(random);
            double[] polynomial =
                [.. Enumerable.Range(0, random.Next(shape.Degree + 1) + 1).Select(_ => random.NextDouble()), 0, -0.0];
            double x = Inside(random, shape.Domain);
            BSpline spline = SplineFactory.FromPolynomial(polynomial, shape.Degree, shape.Knots);
            AssertClose(polynomial.Select((a, k) => a * Math.Pow(x, k)).Sum(), Value(spline, x));
        }
    }

    [Fact]
    public void Schoenbergs_operator_on_one_piece_is_Bernsteins()
    {
        // B_n(x²) = x² + x(1 − x)/n.
        BSpline spline = SplineFactory.Schoenberg(x => x * x, 4, [0, 0, 0, 0, 0, 1, 1, 1, 1, 1]);
        AssertClose(0.09 + (0.21 / 4), Value(spline, 0.3));
        AssertClose(2.4, Value(SplineFactory.Schoenberg(x => (2 * x) - 1, 2, [-1, 0, 0.5, 2, 2, 3, 7, 8]), 1.7));
    }

    [Fact]
    public void Analysis_reads_signs_against_the_level()
    {
        SplineAnalysis analysis = new BSpline(1, [1, 1, 2, 3, 4, 5, 6, 7, 7], [3, 2, 3, 1, 2, 2, 3]).Analyze(level: 2);
        Assert.Equal(2, analysis.SignChanges);
        Assert.Equal([new(2, 2), new(5, 6)], analysis.Disconnections);
        Assert.Equal([new Interval(3, 4)], analysis.FeasibleIntervals);
        Assert.Equal([1, 2, 3, 4, 5, 6, 7], analysis.ControlPolygon.Select(point => point.X));
        Assert.Equal([2, 3, 4, 5, 6], analysis.InteriorKnots.Select(knot => knot.X));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1e200, 1e-200)]
    [InlineData(1e-200, 1e200)]
    public void Inserted_knots_lower_the_guaranteed_continuity_but_not_the_observed(double width, double height)
    {
        double[] knots = [0, 0, 0, 0, 1, 2, 2, 3, 3, 3, 3], coefficients = [0.3, -1, 2, 0.7, -0.2, 1.1, 5];
        var spline = new BSpline(3, [.. knots.Select(t => t * width)], [.. coefficients.Select(c => c * height)]);
        BSpline refined = spline.InsertKnots([0.3 * width, width, width, width, 2.5 * width, 2.5 * width]);
        Assert.Equal(
            [(1, 2, 3), (4, -1, 2), (2, 1, 1), (2, 1, 3)],
            refined.Analyze().InteriorKnots.Select(knot => (knot.Multiplicity, knot.Continuity, knot.ObservedContinuity!.Value)));
    }

    [Fact]
    public void Bad_input_and_overflow_are_refused_by_field()
    {
        var steep = new BSpline(1, [0, 0, 1e-300, 1e-300], [0, 1e300]);
        var lopsided = new RationalSpline(BSpline.FromBernstein([1, 2]), [1e-300, 1e300]);
        Refusal("x[1]", () => Hat.Tabulate([1, 3]));
        Refusal("x[0]", () => Hat.Tabulate([double.NaN], extrapolate: true));
        Refusal("x[0]", () => steep.Tabulate([0], 1));
        Refusal("derivatives", () => Hat.Tabulate([1], -1));
        Refusal("order", () => steep.Derivative());
        Refusal("weights", () => lopsided.ToBezier());
        Refusal("weights", () => lopsided.Tabulate([0]));
        Refusal("insert[1]", () => Hat.InsertKnots([0.5, 1, 1]));
        Refusal("insert[0]", () => Hat.InsertKnots([-1]));
        Refusal("level", () => Hat.Analyze(double.NaN));
        Refusal("degree", () => SplineFactory.FromPolynomial([1, 2, 3], 1, [0, 0, 1, 1]));
        Refusal("knots", () => SplineFactory.FromPolynomial([1], 2, [0, 0, 1, 1]));
        Refusal("coefficients", () => SplineFactory.FromPolynomial([0, 1e300], 1, [0, 0, 1e300, 1e300]));
        Refusal("function", () => SplineFactory.Schoenberg(Math.Log, 1, [0, 0, 1, 1]));
    }

    [Fact]
    public void Every_long_loop_can_be_cancelled()
    {
        var cancelled = new CancellationToken(canceled: true);
        Func<object>[] calls =
        [
            () => Hat.Tabulate([1], cancellation: cancelled),
            () => Hat.Derivative(1, cancelled),
            () => Hat.InsertKnots([0.5], cancelled),
            () => Hat.ToBezier(cancelled),
            () => Hat.Analyze(0, cancelled),
            () => SplineFactory.FromPolynomial([1, 2], 1, [0, 0, 1, 1], cancelled),
            () => SplineFactory.Schoenberg(Math.Sin, 1, [0, 0, 1, 1], cancelled),
        ];
        Assert.All(calls, call => Assert.Throws<OperationCanceledException>(call));
    }
}
