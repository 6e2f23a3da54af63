using RootService.Domain.Numerics;
using static RootService.Domain.InterpolationMethod;
using static RootService.Domain.RootKind;
using static RootService.Domain.Tests.Answers;

namespace RootService.Domain.Tests.Forms;

/// <summary>Not-a-knot and Hermite pieces reproduce a cubic, so the roots planted in one must come back whole.</summary>
public class FittedRootTests
{
    [Fact]
    public void Samples_of_a_cube_have_one_triple_root()
    {
        var cube = new Interpolant([-1, 0, 1, 2], [-1, 0, 1, 8]);
        AssertRoots(cube.FindRoots(), (0, 3, Rising));
        AssertRoots(cube.FindRoots(new() { Derivative = 1 }), (0, 2, Touching));
        AssertRoots(cube.FindRoots(new() { Derivative = 2 }), (0, 1, Rising));
        Assert.Contains("slopes", cube.FindRoots(new() { Tolerance = 0 }).Diagnostics.Warnings[0], StringComparison.Ordinal);
    }

    [Fact]
    public void A_sampled_period_of_a_sine_has_its_zero_at_both_ends()
    {
        double[] x = [.. Enumerable.Range(0, 101).Select(i => Math.Tau * i / 100)];
        var sine = new Interpolant(x, Array.ConvertAll(x, Math.Sin), Periodic);
        AssertRoots(sine.FindRoots(), (0, 1, Endpoint), (Math.PI, 1, Falling), (x[^1], 1, Endpoint));
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(3, 0)]
    [InlineData(2, 1)]
    [InlineData(3, 1)]
    [InlineData(3, 2)]
    public void A_multiple_root_on_or_off_any_sample_comes_once_while_widths_differ_less_than_16_fold(int power, int derivative)
    {
        var random = new Random((10 * power) + derivative);
        for (int round = 0; round < 150; round++)
        {
            double[] x = Uneven(random, random.Next(4, 12), decades: 1.2);
            int sample = random.Next(x.Length);
            double root = round % 3 > 0 || sample == 0 ? x[sample] : double.Lerp(x[sample - 1], x[sample], 0.3);
            double[] y = Array.ConvertAll(x, at => 1.7 * Math.Pow(at - root, power));
            double[] slopes = Array.ConvertAll(x, at => 1.7 * power * Math.Pow(at - root, power - 1));
            RootKind kind = root == x[0] || root == x[^1] ? Endpoint : (power - derivative) % 2 == 0 ? Touching : Rising;
            var fit = new Interpolant(x, y);
            foreach (RealFunction function in (RealFunction[])[fit, new Interpolant(x, y, slopes: slopes), AsPieces(x, y)])
            {
                RootResult result = function.FindRoots(new() { Derivative = derivative });
                string label = $"round {round}, {function.GetType().Name}: {string.Join("; ", result.Roots)}";
                Assert.True(result is { Roots.Count: 1, Jumps.Count: 0, ZeroIntervals.Count: 0 }, label);
                Assert.True((result.Roots[0].Multiplicity, result.Roots[0].Kind) == (power - derivative, kind), label);
                Assert.Equal(root, result.Roots[0].X, 1e-6);
            }
        }
    }

    /// <summary>By symmetry, the exact slope at the middle sample is zero.</summary>
    [Theory]
    [InlineData(Natural)]
    [InlineData(Periodic)]
    [InlineData(Pchip)]
    [InlineData(Akima)]
    public void Even_data_touch_the_level_once_under_every_method(InterpolationMethod method)
    {
        var random = new Random(3);
        for (int round = 0; round < 100; round++)
        {
            double[] right = Uneven(random, 5, decades: 0.3), x = [.. right.Reverse().Select(at => -at), 0, .. right];
            RootResult result = new Interpolant(x, Array.ConvertAll(x, at => 0.3 * at * at), method).FindRoots();
            AssertRoots(result, (0, 2, Touching));
        }
    }

    [Theory]
    [InlineData(Cubic)]
    [InlineData(Natural)]
    [InlineData(Pchip)]
    [InlineData(Akima)]
    public void Two_samples_close_together_do_not_blur_the_rest(InterpolationMethod method)
    {
        double[] x = [0, 1, 1 + 1e-9, 2, 3, 4];
        AssertPlaces(new Interpolant(x, Array.ConvertAll(x, at => at - 0.25), method).FindRoots(new() { Level = 0.75 }), 1);
        RootResult result = new Interpolant(x, Array.ConvertAll(x, at => at - 0.25), method).FindRoots();
        Assert.Empty(result.ZeroIntervals);
        Root root = Assert.Single(result.Roots);
        Assert.Equal(1, root.Multiplicity);
        Assert.Equal(0.25, root.X, 1e-6);
    }

    [Fact]
    public void A_bell_curve_is_flat_where_its_tails_underflow_and_has_no_root()
    {
        double[] x = [.. Enumerable.Range(0, 3001).Select(i => i / 100.0)];
        RootResult result = new Interpolant(x, Array.ConvertAll(x, at => Math.Exp(-at * at))).FindRoots();
        Assert.Empty(result.Roots);
        Interval tail = Assert.Single(result.ZeroIntervals);
        Assert.Equal(x.First(at => Math.Exp(-at * at) == 0), tail.Start);
        Assert.Equal(30, tail.End);
    }

    [Fact]
    public void The_slopes_are_those_of_the_exact_spline()
    {
        var random = new Random(4);
        for (int round = 0; round < 200; round++)
        {
            double[] x = Uneven(random, random.Next(4, 9), decades: round % 7);
            double[] y = Array.ConvertAll(x, _ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(round % 5 * 3)));
            InterpolationMethod method = ((InterpolationMethod[])[Cubic, Natural, Periodic])[round % 3];
            y[^1] = method == Periodic ? y[0] : y[^1];
            IReadOnlyList<double> slopes = new Interpolant(x, y, method).Slopes;
            Rational[] exact = ExactSlopes(x, y, method);
            double steepest = exact.Max(slope => Math.Abs(slope.ToDouble()));
            Assert.All(exact.Zip(slopes), pair => Assert.Equal(pair.First.ToDouble(), pair.Second, 1e-14 * steepest));
        }
    }

    private static double[] Uneven(Random random, int count, double decades)
    {
        double at = 0;
        return [.. Enumerable.Range(0, count).Select(_ => at += Math.Pow(10, -decades * random.NextDouble()))];
    }

    /// <summary>The local power form, computed in doubles from the slopes as fitting routines do it.</summary>
    private static PiecewisePolynomial AsPieces(double[] x, double[] y)
    {
        IReadOnlyList<double> slopes = new Interpolant(x, y).Slopes;
        double[][] rows = new double[x.Length - 1][];
        for (int i = 0; i < rows.Length; i++)
        {
            double width = x[i + 1] - x[i], chord = (y[i + 1] - y[i]) / width;
            double excess = (slopes[i] + slopes[i + 1] - (2 * chord)) / width;
            rows[i] = [excess / width, ((chord - slopes[i]) / width) - excess, slopes[i], y[i]];
        }

        return new PiecewisePolynomial(x, rows, PieceLayout.Rows);
    }

    /// <summary>Gauss–Jordan elimination in fractions, on the textbook equations for the slopes.</summary>
    private static Rational[] ExactSlopes(double[] x, double[] y, InterpolationMethod method)
    {
        int n = x.Length;
        Rational[][] rows = [.. Enumerable.Range(0, n).Select(_ => new Rational[n + 1])];
        for (int i = 1; i < n - 1; i++)
        {
            Add(rows[i], i - 1, 1, 2, 3, 1);
            Add(rows[i], i, 2, 1, 3, 1);
        }

        if (method == Cubic)
        {
            foreach ((int row, int piece) in new[] { (0, 0), (n - 1, n - 3) })
            {
                Add(rows[row], piece, 1, 1, 2, 2);
                Add(rows[row], piece + 1, -1, -1, -2, 2);
            }
        }
        else
        {
            Add(rows[0], 0, 2, 1, 3, 1);
            Add(rows[method == Natural ? n - 1 : 0], n - 2, 1, 2, 3, 1);
            if (method == Periodic)
                (rows[n - 1][0], rows[n - 1][n - 1]) = (Rational.From(1), Rational.From(-1));
        }

        for (int column = 0; column < n; column++)
        {
            int found = Array.FindIndex(rows, column, row => row[column].Sign != 0);
            (rows[column], rows[found]) = (rows[found], rows[column]);
            Rational[] pivot = rows[column] = [.. rows[column].Select(entry => entry / rows[column][column])];
            rows = [.. rows.Select(row => row == pivot ? row : [.. row.Zip(pivot, (own, top) => own - (row[column] * top))])];
        }

        return [.. rows.Select(row => row[n])];

        // Adds (left·s[piece] + right·s[piece + 1] = chords·chord) / width^power.
        void Add(Rational[] row, int piece, int left, int right, int chords, int power)
        {
            Rational width = Rational.From(x[piece + 1]) - Rational.From(x[piece]), divisor = power == 1 ? width : width * width;
            row[piece] += Rational.From(left) / divisor;
            row[piece + 1] += Rational.From(right) / divisor;
            row[n] += Rational.From(chords) * (Rational.From(y[piece + 1]) - Rational.From(y[piece])) / width / divisor;
        }
    }
}
