using static RootService.Domain.RootKind;
using static RootService.Domain.Tests.Answers;

namespace RootService.Domain.Tests.Forms;

public class InterpolantTests
{
    private static readonly double[] X =
        [-1.5, -1.4, 0.25, 0.3, 2, 7, 7.5], Y = [2, -1, 0.5, 0.75, 3, -4, -3.9], Slopes = [0, 1, -2, 0.5, 3, -1, 4];

    /// <summary>
    /// SciPy 1.10's CubicSpline, PchipInterpolator and CubicHermiteSpline on the first samples, at three places.
    /// </summary>
    [Theory]
    [InlineData(InterpolationMethod.Cubic, 2, 1.9850000000000017, 0.7999999999999998, -0.909999999999997)]
    [InlineData(InterpolationMethod.Natural, 2, 1.9850000000000017, 0.7999999999999998, -0.909999999999997)]
    [InlineData(InterpolationMethod.Pchip, 2, 1.9850000000000017, 0.7999999999999998, -0.909999999999997)]
    [InlineData(InterpolationMethod.Hermite, 2, 1.9997732625, 0.9343999999999999, -0.9948846999999992)]
    [InlineData(InterpolationMethod.Cubic, 3, 1.7233977272727266, -11.581818181818171, -1.0290454545454528)]
    [InlineData(InterpolationMethod.Natural, 3, 1.7298318892045443, -9.558677685950402, -0.31195278925619974)]
    [InlineData(InterpolationMethod.Pchip, 3, 1.7036726917613625, -0.9278737791134485, 0.3613256480090159)]
    [InlineData(InterpolationMethod.Hermite, 3, 1.9344146484374996, -0.02854996243425989, 0.595582639932382)]
    [InlineData(InterpolationMethod.Cubic, 4, 1.7034494917112335, -7.818560122230702, 0.47750643666922343)]
    [InlineData(InterpolationMethod.Natural, 4, 1.7204342235952585, -8.039317602863022, 0.47820994635792147)]
    [InlineData(InterpolationMethod.Pchip, 4, 1.6947234363636405, -0.8096073060418353, 0.4921503938404736)]
    [InlineData(InterpolationMethod.Hermite, 4, 1.9307369000000016, 0.00866790216211713, 0.5079445290591869)]
    [InlineData(InterpolationMethod.Cubic, 7, 0.5702933133477092, 2.915579511368368, -3.9963842832697134)]
    [InlineData(InterpolationMethod.Natural, 7, 0.6115743543632022, 2.914370044358332, -3.9753444789055483)]
    [InlineData(InterpolationMethod.Pchip, 7, 0.2918321428571469, 2.991712, -3.975723709090909)]
    [InlineData(InterpolationMethod.Hermite, 7, 0.7131125000000047, 3.2817920000000003, -4.2515832)]
    public void Values_match_SciPy(InterpolationMethod method, int count, double early, double middle, double late)
    {
        var function = new Interpolant(
            X.AsSpan(0, count), Y.AsSpan(0, count), method, method == InterpolationMethod.Hermite ? Slopes.AsSpan(0, count) : []);
        foreach ((double share, double expected) in new[] { (0.005, early), (0.4, middle), (0.97, late) })
        {
            double x = X[0] + (share * (X[count - 1] - X[0]));
            Assert.Equal(expected, function.Evaluate(x), 1e-13);
            Assert.Contains(function.FindRoots(new() { Level = expected }).Roots, root => Math.Abs(root.X - x) < 1e-12);
        }
    }

    [Fact]
    public void Roots_extrema_and_inflections_match_SciPy()
    {
        var spline = new Interpolant(X, Y);
        AssertPlaces(
            spline.FindRoots(new() { Extrapolate = true }),
            -1.4357876732591628, 0.1702952901501389, 4.014353084180335, 9.318336050139884);
        AssertPlaces(spline.FindRoots(new() { Derivative = 1 }), -0.8320325406449921, 1.513604044441305, 7.103711080052378);
        AssertPlaces(spline.FindRoots(new() { Derivative = 2 }), -0.19306858114087322, 4.204949590787954);
    }

    [Theory]
    [InlineData(InterpolationMethod.Cubic)]
    [InlineData(InterpolationMethod.Natural)]
    [InlineData(InterpolationMethod.Pchip)]
    [InlineData(InterpolationMethod.Linear)]
    public void A_sample_at_the_level_is_exactly_one_root(InterpolationMethod method)
    {
        RootResult result = new Interpolant(
            [0.1, 0.3, 0.7, 1.3], [-2, -1.1, 0, 3], method).FindRoots(new() { RequireConnected = true });
        AssertRoots(result, (0.7, 1, Rising));
        Assert.Equal(0.7, result.Roots[0].X);
    }

    [Theory]
    [InlineData(0, 0.0)]
    [InlineData(1, 0.5)]
    [InlineData(2, 0.0)]
    public void A_sampled_sine_has_each_zero_extremum_and_inflection_once(int derivative, double phase)
    {
        double[] x = [.. Enumerable.Range(0, 1601).Select(i => i * Math.PI / 8)];
        RootResult result = new Interpolant(x, Array.ConvertAll(x, Math.Sin)).FindRoots(
            new() { Derivative = derivative, Interval = new(1, 626) });
        Assert.Empty(result.Jumps);
        Assert.Equal(
            Enumerable.Range(derivative == 1 ? 0 : 1, 199).Select(i => (i + phase) * Math.PI),
            result.Roots.Select(root => root.X),
            (want, got) => Math.Abs(want - got) < 1e-2);
    }

    [Fact]
    public void Pchip_is_flat_between_equal_samples_and_touches_where_the_data_turn()
    {
        RootResult result = new Interpolant([0, 1, 2, 3, 4, 5], [1, 0, 0, 2, 0, 1], InterpolationMethod.Pchip).FindRoots();
        Assert.Equal([new Interval(1, 2)], result.ZeroIntervals);
        Root root = Assert.Single(result.Roots);
        Assert.Equal((4, 2, Touching), (root.X, root.Multiplicity, root.Kind));
    }

    [Theory]
    [InlineData(900, -900)]
    [InlineData(-900, 900)]
    [InlineData(1020, 1020)]
    public void Units_do_not_matter(int xExponent, int yExponent)
    {
        var scaled = new Interpolant(
            Array.ConvertAll(X, x => Math.ScaleB(x, xExponent)), Array.ConvertAll(Y, y => Math.ScaleB(y, yExponent)));
        AssertPlaces(
            scaled.FindRoots(), [.. new Interpolant(X, Y).FindRoots().Roots.Select(root => Math.ScaleB(root.X, xExponent))]);
    }

    [Fact]
    public void Unsorted_samples_take_their_values_and_slopes_along()
    {
        var shuffled = new Interpolant([2, 0, 1], [3, -1, 0.5], slopes: [7, 0, -2]);
        Assert.Equal(InterpolationMethod.Hermite, shuffled.Method);
        Assert.Equal(new Interpolant([0, 1, 2], [-1, 0.5, 3], slopes: [0, -2, 7]).FindRoots().Roots, shuffled.FindRoots().Roots);
        Assert.Equal(-2, shuffled.Evaluate(1, derivative: 1), 1e-14);
        Assert.Single(shuffled.Warnings);
    }

    [Fact]
    public void Bad_input_is_refused_by_field()
    {
        Assert.Contains(
            "x[1]", Refusal("x[3]", () => new Interpolant([5, 0.0, 2, -0.0, 0.0], [1, 2, 3, 4, 5])), StringComparison.Ordinal);
        Refusal("x", () => new Interpolant([1], [1]));
        Refusal("y", () => new Interpolant([1, 2], [1]));
        Refusal("y[1]", () => new Interpolant([1, 2], [1, double.NaN]));
        Refusal("slopes", () => new Interpolant([1, 2], [1, 2], InterpolationMethod.Hermite));
        Refusal("slopes", () => new Interpolant([1, 2], [1, 2], InterpolationMethod.Pchip, [1, 1]));
        Refusal("x", () => new Interpolant([0, 1e-300, 1e300, 2e300], [1, 2, 3, 4]));
    }
}
