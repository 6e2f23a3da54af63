namespace RootService.Domain.Tests.Published;

public class IsolationTests
{
    private static readonly BSpline Example3 = new(2, [0, 1, 2, 3, 4, 5, 6, 7, 8], [3, 1, -4, 0, 1, 1], fullSupport: true);

    [Fact]
    public void Example_3_1_has_two_feasible_intervals() =>
        Assert.Equal([new(2, 4), new(4, 5)], Steps(Isolate(Example3), "feasible-interval"));

    [Fact]
    public void Example_3_2_is_settled_by_the_values_at_the_knots()
    {
        RootResult result = Isolate(Example3);

        Assert.Equal([new(2, 3), new(4, 5)], Steps(result, "isolate-by-proposition-3.2"));
        Assert.Equal([new(2, 3), new(4, 5)], Intervals(result));
        Assert.Equal(0, result.Diagnostics.Counts!["spansSearched"]);
    }

    [Fact]
    public void Example_4_1_takes_the_papers_three_steps()
    {
        RootResult result = Isolate(new BSpline(3, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9], [12, -2, 1, 0, 1, -1], fullSupport: true));

        Assert.Equal([new(1, 5), new(5, 8)], Steps(result, "feasible-interval"));
        Assert.Equal([new(1, 2)], Steps(result, "clear-by-proposition-3.1"));
        Assert.Equal([new(6, 7)], Steps(result, "isolate-by-proposition-3.2"));
        Assert.Equal([new(3, 4)], Steps(result, "subdivide"));
        Assert.Equal([new(3, 3.5), new(3.5, 4), new(6, 7)], Intervals(result));
        Assert.Equal(6.5, result.Roots[2].X);
    }

    [Fact]
    public void Example_4_2_is_isolated_in_the_left_half() =>
        Assert.Equal([new(0, 0.5)], Intervals(Isolate(BSpline.FromBernstein([1, -2, 2, -2]))));

    [Fact]
    public void Proposition_3_1_isolates_where_proposition_3_2_does_not_apply()
    {
        // Three sign changes in one feasible interval, of which the knots see one.
        RootResult result = Isolate(new BSpline(3, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10], [-5, -5, 5, 5, -1, 5, 5]));

        Assert.Equal([new(3, 4)], Steps(result, "isolate-by-proposition-3.1"));
        Assert.Equal([new(3, 4)], Intervals(result));
    }

    [Fact]
    public void A_root_at_a_midpoint_is_its_own_interval() =>
        Assert.Equal([new(0, 0.5), new(0.5, 0.5), new(0.5, 1)], Intervals(Isolate(BSpline.FromBernstein([-9, 13, -13, 9]))));

    [Theory]
    [InlineData(new double[] { 1, -2, 4 }, 2)]
    [InlineData(new double[] { -1, 2, -4, 8 }, 3)]
    [InlineData(new double[] { 1, -2, 4, -8, 16, -32, 64 }, 6)]
    public void The_halving_ends_at_a_multiple_root_that_no_midpoint_hits(double[] powerOf3TMinus1, int multiplicity)
    {
        RootResult result = Isolate(BSpline.FromBernstein(powerOf3TMinus1));

        Root root = Assert.Single(result.Roots);
        Assert.Equal(multiplicity, root.Multiplicity);
        Assert.Equal(1.0 / 3, root.X, 1e-15);
        Assert.True(root.Interval!.Value.Contains(1.0 / 3));
        Assert.InRange(result.Diagnostics.Counts!["subdivisions"], 1, 60 / multiplicity);
    }

    private static RootResult Isolate(BSpline spline) => spline.FindRoots(new() { Solver = Solver.Isolation, Trace = true });

    private static Interval[] Intervals(RootResult result) => [.. result.Roots.Select(root => root.Interval!.Value)];

    private static Interval[] Steps(RootResult result, string action) =>
        [.. result.Diagnostics.Trace!.Where(step => step.Action == action).Select(step => step.Interval!.Value)];
}
