using static RootService.Domain.InterpolationMethod;
using static RootService.Domain.RootKind;
using static RootService.Domain.Tests.Answers;

namespace RootService.Domain.Tests.Forms;

public class SampleMethodTests
{
    private static readonly double[] X = [-1.5, -1.4, 0.25, 0.3, 2, 7, 7.5], Y = [2, -1, 0.5, 0.75, 3, -4, -3.9];

    /// <summary>SciPy 1.10's CubicSpline and Akima1DInterpolator on the first samples, at three places.</summary>
    [Theory]
    [InlineData(Periodic, 3, 1.749476562499999, -3.0330578512396666, 3.3323935950413244)]
    [InlineData(Periodic, 4, 2.0399152025202523, -17.91438736600932, 0.341590879960723)]
    [InlineData(Periodic, 7, 0.7504810672480657, 2.5289782513289394, 1.815618552412373)]
    [InlineData(Akima, 3, 1.6141051136363624, -6.355371900826441, -0.33327479338842547)]
    [InlineData(Akima, 4, 1.594698685950418, -1.8346077063432435, 0.48194766555758334)]
    [InlineData(Akima, 7, 0.13561201298701708, 2.9373405110367887, -4.039417155918367)]
    public void Values_match_SciPy(InterpolationMethod method, int count, double early, double middle, double late)
    {
        double[] y = method == Periodic ? [.. Y[..(count - 1)], Y[0]] : Y[..count];
        var function = new Interpolant(X.AsSpan(0, count), y, method);
        foreach ((double share, double expected) in new[] { (0.005, early), (0.4, middle), (0.97, late) })
            Assert.Equal(expected, function.Evaluate(X[0] + (share * (X[count - 1] - X[0]))), 1e-13);
    }

    [Fact]
    public void Akima_stays_straight_where_the_data_are()
    {
        RootResult result = new Interpolant([0, 1, 2, 3, 4, 5, 6], [0, 0, 0, 0, 1, 2, 3], Akima).FindRoots();
        Assert.Equal([new Interval(0, 2)], result.ZeroIntervals);
        Assert.Equal(0.5, new Interpolant([0, 1, 2, 3, 4, 5, 6], [0, 0, 0, 0, 1, 2, 3], Akima).Evaluate(3, derivative: 1), 1e-15);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e10)]
    [InlineData(-1e100)]
    public void A_far_sample_never_changes_akimas_fit(double far)
    {
        var fit = new Interpolant([0, 1, 2, 3, 4], [0, 0, 0, 1, far], Akima);
        RootResult result = fit.FindRoots(new() { Interval = new(0, 2.9) });
        Assert.Equal([new Interval(0, 2)], result.ZeroIntervals);
        Assert.Empty(result.Roots);
        double[] x = [.. X, 8, 9, 10], near = [.. Y, 1, 2, 4];
        Assert.Equal(
            new Interpolant(x, near, Akima).Slopes.Take(7), new Interpolant(x, [.. near[..^1], far], Akima).Slopes.Take(7));
    }

    [Fact]
    public void Two_lines_meet_at_their_mean_slope_however_their_samples_are_rounded()
    {
        double[] x = [-1.9, -1.3, -0.2, 0.1, 0.3, 1.3, 1.8];
        Assert.Equal(0.9, new Interpolant(x, [.. x.Select(at => (at - 0.1) * (at < 0.1 ? 0.7 : 1.1))], Akima).Slopes[3], 1e-14);
    }

    [Fact]
    public void A_period_must_close_within_rounding()
    {
        double[] x = [.. Enumerable.Range(0, 9).Select(i => i * Math.PI / 4)];
        RootResult sine = new Interpolant(x, Array.ConvertAll(x, Math.Sin), Periodic).FindRoots();
        AssertRoots(sine, (0, 1, Endpoint), (Math.PI, 1, Falling), (2 * Math.PI, 1, Endpoint));
        string open = Refusal("y[0]", () => new Interpolant([2, 0, 1], [1.001, 1, 5], Periodic));
        Assert.Contains("y[1]", open, StringComparison.Ordinal);
    }

    [Fact]
    public void Under_linear_a_repeated_x_is_a_step_in_the_order_given()
    {
        double[] x = [0, 1, 1, 2, 2, 3], y = [-1, 4, 5, 1, -1, 4];
        Interpolant[] orders =
        [
            new(x, y, Linear),
            new([.. x.Reverse()], [.. y.Reverse()], Linear),
            new([2, 1, 3, 0, 2, 1], [1, 4, 4, -1, -1, 5], Linear),
        ];
        foreach (Interpolant steps in orders)
        {
            RootResult result = steps.FindRoots();
            Assert.Equal([0.2, 2.2], result.Roots.Select(root => Math.Round(root.X, 14)));
            Assert.Equal([2.0], result.Jumps);
            Assert.Equal([1.0, 2.0], steps.FindRoots(new() { Derivative = 1 }).Jumps);
        }

        Refusal("x[3]", () => new Interpolant([0, 1, 1, 1, 2], [1, 2, 3, 4, 5], Linear));
        Refusal("x[1]", () => new Interpolant([1, 1], [1, 2], Linear));
        Assert.Contains("linear", Refusal("x[2]", () => new Interpolant(x, y)), StringComparison.Ordinal);
    }

    [Fact]
    public void A_step_at_an_end_is_left_out_with_a_warning()
    {
        var distribution = new Interpolant([1, 1, 2, 2, 3, 3], [0, 0.25, 0.25, 0.75, 0.75, 1], Linear);
        RootResult median = distribution.FindRoots(new() { Level = 0.5 });
        Assert.Equal([2.0], median.Jumps);
        Assert.Contains("step at an end", Assert.Single(median.Diagnostics.Warnings), StringComparison.Ordinal);
    }
}
