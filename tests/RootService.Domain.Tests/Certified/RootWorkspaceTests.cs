using static RootService.Domain.Tests.Certified.ExactSplines;

namespace RootService.Domain.Tests.Certified;

public sealed class RootWorkspaceTests
{
    [Theory]
    [InlineData(0, null)]
    [InlineData(1, 0.0)]
    [InlineData(3, null)]
    [InlineData(3, 0.01)]
    [InlineData(7, 0.0)]
    [InlineData(20, null)]
    public void Many_at_once_gives_the_same_bits_as_one_at_a_time(int degree, double? tolerance)
    {
        var random = new Random(degree);
        double[][] polynomials =
        [
            .. Enumerable.Range(0, 300)
                .Select(i => Problems.Uniform(random, degree + 1).Select(c => i % 5 == 0 ? Math.Round(c) : c).ToArray()),
        ];
        RootBatchView many = new RootWorkspace().FindManyBernsteinRoots(
            degree, [.. polynomials.SelectMany(c => c)], 0, tolerance);
        var single = new RootWorkspace();
        Assert.Equal(polynomials.Length, many.Count);
        for (int i = 0; i < polynomials.Length; i++)
        {
            RootResult expected = BSpline.FromBernstein(polynomials[i]).FindRoots(new RootOptions { Tolerance = tolerance });
            Assert.Equal(expected.Roots, many[i].Roots.ToArray());
            Assert.Equal(expected.ZeroIntervals, many[i].ZeroIntervals.ToArray());
            Assert.Equal(expected.Roots, single.FindBernsteinRoots(polynomials[i], 0, tolerance).Roots.ToArray());
        }
    }

    [Fact]
    public void A_spline_gives_roots_zero_intervals_and_jumps()
    {
        RootsView found = new RootWorkspace().FindSplineRoots(1, [0, 0, 1, 1, 2, 3, 3], [1, 3, 1, 2, 2], level: 2);
        Assert.Equal(0.5, Assert.Single(found.Roots.ToArray()).X);
        Assert.Equal([1.0], found.Jumps.ToArray());
        Assert.Equal([new Interval(2, 3)], found.ZeroIntervals.ToArray());
    }

    [Fact]
    public void The_steady_state_allocates_nothing()
    {
        var random = new Random(3);
        double[] cubics = Problems.Uniform(random, 4000);
        double[] tangent = Rounded(WithRoots([0, 0.3, 0.3, 0.7, 0.7, 0.7], BezierKnots(6)));
        double[] knots = [.. Enumerable.Range(0, 4004).Select(i => (double)i)];
        var workspace = new RootWorkspace();
        int Round() =>
            workspace.FindManyBernsteinRoots(3, cubics).AllRoots.Length
            + workspace.FindBernsteinRoots(tangent).Roots.Length
            + workspace.FindBernsteinRoots(cubics.AsSpan(0, 101)).Roots.Length
            + workspace.FindSplineRoots(3, knots, cubics).Roots.Length;
        int roots = Round();

        long before = GC.GetAllocatedBytesForCurrentThread();
        int again = Round();
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(roots, again);
    }

    [Fact]
    public void Bad_input_is_refused_by_field()
    {
        var workspace = new RootWorkspace();
        static string Field(Action call) => Assert.Throws<InvalidInputException>(call).Field;
        Assert.Equal("coefficients[1]", Field(() => workspace.FindBernsteinRoots([1, double.NaN])));
        Assert.Equal("tolerance", Field(() => workspace.FindBernsteinRoots([1, -1], tolerance: -1)));
        Assert.Equal("coefficients", Field(() => workspace.FindManyBernsteinRoots(3, [1, 2, 3, 4, 5])));
        Assert.Equal("knots[2]", Field(() => workspace.FindSplineRoots(1, [0, 1, 0.5, 2], [1, 2])));
    }
}
