using RootService.Domain.Beziers;
using RootService.Domain.Curves.Extrema;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Tests.Curves;

/// <summary>The derived error bounds, against de Boor's algorithm in fractions.</summary>
public class CurveBoundsTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(8)]
    [InlineData(9)]
    public void A_jet_and_its_point_are_within_their_bounds(int degree)
    {
        var random = new Random(degree);
        for (int round = 0; round < (degree < 8 ? 20 : 2); round++)
        {
            CurveCore curve = Draw(random, degree);
            BezierSpan span = curve.LocalSpan(degree)!;
            double s = random.NextDouble();
            Jet jet = span.JetAt(s);
            Assert.True(span.TryPoint(in jet, 0, 0, out PointBall point));
            Rational[] weight = Derivatives(curve, 3, s);
            for (int lane = 0; lane < 4; lane++)
            {
                Rational[] exact = Derivatives(curve, lane, s);
                double size = lane < 3 ? span.Extent[lane] : 1;
                AssertHolds(exact[0], new Ball(jet.Value.High[lane], jet.Value.Low[lane], span.JetError * size));
                AssertHolds(exact[1], new Ball(jet.Derivative.High[lane], jet.Derivative.Low[lane], span.JetError * size));
                AssertHolds(exact[2], new Ball(jet.SecondDerivative[lane], 0, span.RoughJetError * size));
                if (lane < 3)
                    AssertHolds(Rational.From(span.Origin[lane]) + (exact[0] / weight[0]), point[lane]);
            }
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(5)]
    public void The_slope_and_its_band_are_within_their_bounds(int degree)
    {
        var random = new Random(degree);
        for (int round = 0; round < 10; round++)
        {
            CurveCore curve = Draw(random, degree);
            var chain = new DerivativeSpline(curve, 0, default);
            var tangent = new Hodograph(curve);
            chain.Add(tangent.Of(degree)!, tangent.Coefficients, Legs.Read(curve, degree).WidestBand[0]);
            var exact = new Banded<Rational>[chain.Degree + 1];
            chain.Load<Rational>(0, exact);
            for (int i = 0; i < exact.Length; i++)
            {
                AssertHolds(exact[i].Value, chain.Stored(i).Value);
                Assert.InRange((exact[i].Rounding + exact[i].Allowance).ToDouble(), double.Epsilon, chain.Stored(i).Band);
            }

            (Rational[] top, Rational[] bottom) = (Derivatives(curve, 0, 1), Derivatives(curve, 3, 1));
            Assert.Equal(0, exact[^1].Value.CompareTo((top[1] * bottom[0]) - (top[0] * bottom[1])));
        }
    }

    [Fact]
    public void A_wide_ball_holds_the_exact_result_through_cancellation_and_any_range()
    {
        var random = new Random(31);
        for (int round = 0; round < 200; round++)
        {
            double Next() => Math.ScaleB(random.NextDouble() - 0.5, random.Next(-1000, 1000) * (round % 2));
            double[] numbers = [Next(), Next(), Next(), Next()];
            (WideBall wide, Rational exact) = (Formula<WideBall>(numbers), Formula<Rational>(numbers));
            int exponent = (int)(exact.Denominator.GetBitLength() - exact.Numerator.GetBitLength());
            AssertHolds(Rational.Scale(exact, exponent), WideBall.ToBall(WideBall.Scale(wide, exponent)));

            // Only the error is left, and the radius must cover it: 2^-250 to either side has a sign.
            Rational nudge = Rational.Scale(Rational.Abs(exact), -250);
            Assert.True(WideBall.SignOf(wide - WideBall.From(exact)) is null or 0);
            Assert.Equal(1, WideBall.SignOf(wide - WideBall.From(exact - nudge)));
            Assert.Equal(-1, WideBall.SignOf(wide - WideBall.From(exact + nudge)));
        }

        static T Formula<T>(double[] x)
            where T : struct, IScalar<T> =>
            (T.Ratio(x[0], x[1], x[2], x[3]) * T.Max(T.From(x[0]) / T.From(3), T.From(x[0]) / T.From(5)))
            - (T.Abs(T.From(x[1])) / T.From(x[2]));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void A_trimmed_box_holds_the_bezier_points(int degree)
    {
        var random = new Random(degree);
        for (int round = 0; round < 60; round++)
        {
            // Odd rounds have knots and weights of very different sizes, whose products can underflow or overflow.
            double Size(int spread) => Math.ScaleB(0.5 + random.NextDouble(), random.Next(-spread, spread) * (round % 2));
            double[] knots = [.. Enumerable.Range(0, (2 * degree) + 2).Select(_ => Size(700)).Order()];
            double[][] points = [.. knots[..(degree + 1)].Select(_ => new[] { (2 * random.NextDouble()) - 1, 1 })];
            CurveCore curve = new NurbsCurve(degree, knots, points, [.. points.Select(_ => Size(500))]).Core;
            Box box = TrimmedHull.Around(curve, degree);
            double room = 16 * ErrorFree.Unit;
            for (int ends = 0; ends <= degree; ends++)
                Assert.InRange(BezierX(curve, ends).ToDouble(), box.Min.X - room, box.Max.X + room);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(6)]
    public void A_bezier_point_is_within_its_bound_however_uneven_the_weights(int degree)
    {
        var random = new Random(degree);
        for (int round = 0; round < 120 / degree; round++)
        {
            // Knots far from 1 take the conversion's other way to its ratios.
            double Size(int spread) => Math.ScaleB(0.5 + random.NextDouble(), random.Next(-spread, spread));
            int knotSpread = new[] { 1, 40, 1000 }[round % 3], weightSpread = round % 2 == 0 ? 1 : 140;
            double[] knots = [.. Enumerable.Range(0, (2 * degree) + 2).Select(_ => Size(knotSpread)).Order()];
            double[][] points = [.. knots[..(degree + 1)].Select(_ => new[] { (2 * random.NextDouble()) - 1, 1 })];
            CurveCore curve = new NurbsCurve(degree, knots, points, [.. points.Select(_ => Size(weightSpread))]).Core;
            var span = BezierSpan.Global(curve, degree, 0, default);
            Assert.InRange(span.Error, 0, 1e-28);
            for (int ends = 0; ends <= degree; ends++)
            {
                (Double4 high, Double4 low) = span.Coordinates[ends];
                Rational x = (Rational.From(high.X) + Rational.From(low.X)) / (Rational.From(high.W) + Rational.From(low.W));
                Assert.InRange((x - BezierX(curve, ends)).ToDouble(), -span.Error, span.Error);
            }
        }
    }

    /// <summary>The uniform cubic 0, 6, 12, 24 has the Bézier points 6, 8, 10, 13.</summary>
    [Fact]
    public void A_column_of_a_net_is_converted_in_place()
    {
        DoubleDouble4[] net = [.. new[] { -1, 0, -1, 6, -1, 12, -1, 24 }.Select(x => new DoubleDouble4(new Double4(x), default))];

        PointRows.ToBezier([0, 1, 2, 3, 4, 5, 6, 7], new Interval(3, 4), new(net.AsSpan(1), stride: 2), default);

        Assert.Equal([-1, 6, -1, 8, -1, 10, -1, 13], net.Select(point => point.High.X));
    }

    [Fact]
    public void A_uniform_cubic_keeps_a_third_of_its_outer_legs()
    {
        CurveCore curve = new NurbsCurve(3, [0, 1, 2, 3, 4, 5, 6, 7], [[0, 0], [3, 0], [6, 0], [9, 0]]).Core;
        Box box = TrimmedHull.Around(curve, 3);
        Assert.Equal(2, box.Min.X, 1e-14);
        Assert.Equal(7, box.Max.X, 1e-14);
    }

    /// <summary>A Bézier point of the only span: the blossom with the span's end that often, and else its start.</summary>
    private static Rational BezierX(CurveCore curve, int ends)
    {
        Rational[] knots = Array.ConvertAll(curve.Knots.ToArray(), Rational.From);
        int degree = curve.Degree;
        Rational Blossom(Func<int, double> value)
        {
            Rational[] row = [.. curve.Weights.ToArray().Select((weight, i) => Rational.From(weight) * Rational.From(value(i)))];
            for (int round = 1; round <= degree; round++)
            {
                Rational t = knots[round <= ends ? degree + 1 : degree];
                for (int i = 0; i <= degree - round; i++)
                    row[i] += (row[i + 1] - row[i]) * (t - knots[i + round]) / (knots[i + degree + 1] - knots[i + round]);
            }

            return row[0];
        }

        return Blossom(i => curve.Points[i].X) / Blossom(_ => 1);
    }

    private static CurveCore Draw(Random random, int degree)
    {
        double[] knots = [.. Enumerable.Range(0, (2 * degree) + 2).Select(i => 1000 + i + (0.9 * random.NextDouble()))];
        double[][] points = [.. knots[..(degree + 1)].Select(_ => new[] { random.NextDouble(), 50 + random.NextDouble(), 0.1 })];
        return new NurbsCurve(degree, knots, points, [.. points.Select(_ => 0.3 + random.NextDouble())]).Core;
    }

    /// <summary>One lane of Y and its first two derivatives on the curve's only span, in that span's parameter.</summary>
    private static Rational[] Derivatives(CurveCore curve, int lane, double s)
    {
        Rational[] knots = Array.ConvertAll(curve.Knots.ToArray(), Rational.From);
        int degree = curve.Degree;
        Rational width = knots[degree + 1] - knots[degree], t = knots[degree] + (Rational.From(s) * width);
        Rational Offset(int i) =>
            lane == 3 ? Rational.From(1) : Rational.From(curve.Points[i][lane]) - Rational.From(curve.Points[0][lane]);
        Rational Weight(int i) => Rational.Scale(Rational.From(curve.Weights[i]), -curve.WeightExponent(degree));
        var derivatives = new Rational[3];
        for (int order = 0; order <= Math.Min(degree, 2); order++)
        {
            Rational[] row = [.. Enumerable.Range(0, degree + 1).Select(i => Weight(i) * Offset(i))];
            for (int round = 1; round <= degree; round++)
            {
                for (int i = 0; i <= degree - round; i++)
                {
                    Rational rate = (row[i + 1] - row[i]) / (knots[i + degree + 1] - knots[i + round]);
                    row[i] = round <= order
                        ? rate * width * Rational.From(degree - round + 1)
                        : row[i] + (rate * (t - knots[i + round]));
                }
            }

            derivatives[order] = row[0];
        }

        return derivatives;
    }

    private static void AssertHolds(Rational exact, Ball ball) =>
        Assert.InRange((exact - Rational.From(ball.High) - Rational.From(ball.Low)).ToDouble(), -ball.Radius, ball.Radius);
}
