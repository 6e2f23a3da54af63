using static RootService.Domain.Tests.Answers;
using static RootService.Domain.Tests.Certified.ExactSplines;

namespace RootService.Domain.Tests.Certified;

/// <summary>Each rule of docs/internals/contract-roots.md on an example that can be checked by hand.</summary>
public sealed class ContractTests
{
    [Fact]
    public void A_rounded_square_is_one_double_root_and_exactly_none()
    {
        var square = BSpline.FromBernstein([0.09, -0.21, 0.49]);
        Root root = Assert.Single(square.FindRoots().Roots);
        Assert.Equal((2, RootKind.Touching), (root.Multiplicity, root.Kind));
        Assert.Equal(0.3, root.X, 1e-15);
        // The band there is 2^-48·(0.21·0.49 + 0.49·0.51), and f'' = 2.
        Assert.Equal(2 * Math.Sqrt(Math.ScaleB(0.3528, -48)), root.Interval!.Value.End - root.Interval.Value.Start, 1e-9);
        Assert.Empty(square.FindRoots(new RootOptions { Tolerance = 0 }).Roots);
    }

    [Fact]
    public void Flat_spans_are_a_zero_interval_and_a_kink_is_a_simple_touching_root()
    {
        RootResult result = new BSpline(1, [1, 1, 2, 3, 4, 5, 6, 7, 7], [1, 0, 1, -1, 0, 0, 1]).FindRoots();
        Assert.Equal([(2, 1, RootKind.Touching), (3.5, 1, RootKind.Falling)], Summary(result));
        Assert.Equal([new Interval(5, 6)], result.ZeroIntervals);
        Assert.Equal([new Interval(2, 2), new Interval(5, 6)], result.Diagnostics.Disconnections);
        Assert.Equal(2, result.Diagnostics.SignChanges);
    }

    [Fact]
    public void A_leap_over_the_level_is_a_jump_and_a_leap_onto_it_is_a_root()
    {
        RootResult result = new BSpline(1, [0, 0, 1, 1, 2, 2, 3, 3], [-1, 1, -1, -1, 0, 1]).FindRoots();
        Assert.Equal([(0.5, 1, RootKind.Rising), (2, 1, RootKind.Rising)], Summary(result));
        Assert.Equal([1], result.Jumps);
    }

    [Fact]
    public void At_a_knot_the_lower_order_counts() =>
        Assert.Equal(
            [(1, 1, RootKind.Falling)], Summary(new BSpline(2, [0, 0, 0, 1, 1, 2, 2, 2], [1, 0, 0, -1, -1]).FindRoots()));

    [Fact]
    public void A_double_root_just_beside_a_knot_is_one_root_at_its_own_place()
    {
        double[] knots = [0, 0, 0, 0.5, 1, 1, 1];
        const double Root = 0.5 + 1e-8;
        var spline = new BSpline(2, knots, Rounded(WithRoots([Root, Root], knots)));
        Root root = Assert.Single(spline.FindRoots().Roots);
        Assert.Equal(2, root.Multiplicity);
        Assert.Equal(Root, root.X, 1e-15);
    }

    [Fact]
    public void The_level_is_subtracted_exactly()
    {
        // 1 − 1e-20 is no double. With t = 1e-20 the line from 0 to 1 meets the level.
        Root root =
            Assert.Single(BSpline.FromBernstein([0, 1]).FindRoots(new RootOptions { Level = 1e-20, Tolerance = 0 }).Roots);
        Assert.Equal((1e-20, RootKind.Rising), (root.X, root.Kind));
    }

    [Theory]
    [InlineData(0.25, 2, 0.25)]
    [InlineData(-1, 0.25, 0.25)]
    [InlineData(0.25, 0.25, 0.25)]
    public void A_root_at_an_end_of_the_searched_interval_is_an_endpoint(double start, double end, double x) => Assert.Equal(
        [(x, 1, RootKind.Endpoint)],
        Summary(BSpline.FromBernstein([-1, 3]).FindRoots(new RootOptions { Interval = new Interval(start, end) })));

    [Theory]
    [InlineData(RootSelection.All)]
    [InlineData(RootSelection.First)]
    [InlineData(RootSelection.Last)]
    public void A_single_point_on_a_knot_sees_the_piece_on_its_right(RootSelection find)
    {
        var options = new RootOptions { Interval = new Interval(1, 1), Find = find };
        double[] jump = [0, 0, 1, 1, 2, 2];
        Assert.Equal([(1, 1, RootKind.Endpoint)], Summary(new BSpline(1, jump, [1, 1, 0, 1]).FindRoots(options)));
        Assert.Empty(new BSpline(1, jump, [1, 0, 1, 1]).FindRoots(options).Roots);
        Assert.Equal([new Interval(1, 1)], new BSpline(1, [0, 0, 1, 2, 2], [1, 0, 0]).FindRoots(options).ZeroIntervals);
    }

    [Fact]
    public void A_knot_of_minus_zero_is_reported_as_zero()
    {
        Assert.False(double.IsNegative(Assert.Single(new BSpline(0, [-1, -0.0, 1], [1, -1]).FindRoots().Jumps)));
        Assert.False(double.IsNegative(Assert.Single(new BSpline(0, [-1, -0.0, 1], [1, 0]).FindRoots().ZeroIntervals).Start));
    }

    [Fact]
    public void The_zeros_of_unclamped_ends_are_no_roots()
    {
        // Two quadratic B-splines with opposite coefficients cancel halfway between their peaks.
        var spline = new BSpline(2, [0, 1, 2, 3, 4], [1, -1], fullSupport: true);
        Assert.Equal([(2, 1, RootKind.Falling)], Summary(spline.FindRoots()));
        Assert.Empty(spline.FindRoots(new RootOptions { Interval = new Interval(0, 0) }).Roots);
    }

    [Fact]
    public void A_disconnected_spline_is_refused_only_on_request()
    {
        var spline = new BSpline(1, [0, 0, 1, 2, 3, 3], [1, 0, 0, 1]);
        Assert.False(spline.FindRoots().Diagnostics.Connected);
        var refusal =
            Assert.Throws<DisconnectedSplineException>(() => spline.FindRoots(new RootOptions { RequireConnected = true }));
        Assert.Equal([new Interval(1, 2)], refusal.Places);
    }

    [Fact]
    public void Find_first_does_no_work_past_the_first_root()
    {
        double[] coefficients = [.. Enumerable.Range(0, 1000).Select(i => i % 2 == 0 ? 1.0 : -1.0)];
        var zigzag = new BSpline(1, [0, .. Enumerable.Range(0, 1000).Select(i => (double)i), 999], coefficients);
        RootResult first = zigzag.FindRoots(new RootOptions { Find = RootSelection.First });
        RootResult last = zigzag.FindRoots(new RootOptions { Find = RootSelection.Last });
        Assert.Equal([(0.5, 1, RootKind.Falling), (998.5, 1, RootKind.Falling)], [.. Summary(first), .. Summary(last)]);
        Assert.Equal([new TierCounts(0, 1, 0, 0), new TierCounts(0, 1, 0, 0)], [first.Diagnostics.Tiers, last.Diagnostics.Tiers]);
        Assert.Equal(999, zigzag.FindRoots().Diagnostics.SignChanges);
    }

    [Fact]
    public void The_scan_misses_no_lone_coefficient_wherever_it_falls_in_a_word()
    {
        // A linear spline that dips from 1 to −1 at one knot crosses half a step to either side.
        for (int dip = 1; dip < 199; dip++)
        {
            double[] coefficients = [.. Enumerable.Range(0, 200).Select(i => i == dip ? -1.0 : 1.0)];
            RootResult result =
                new BSpline(1, [0, .. Enumerable.Range(0, 200).Select(i => (double)i), 199], coefficients).FindRoots();
            Assert.Equal([dip - 0.5, dip + 0.5], result.Roots.Select(root => root.X));
            Assert.InRange(result.Diagnostics.Tiers!.Value.Scan, 195, 197);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Double_and_triple_roots_need_no_exact_arithmetic(int multiplicity)
    {
        var random = new Random(multiplicity);
        for (int run = 0; run < 200; run++)
        {
            double x = random.NextDouble();
            double[] roots = [.. Enumerable.Repeat(x, multiplicity), .. Problems.Uniform(random, random.Next(0, 9))];
            RootResult result = BSpline.FromBernstein(Rounded(WithRoots(roots, BezierKnots(roots.Length)))).FindRoots();
            Assert.Contains(result.Roots, root => root.Multiplicity >= multiplicity && Math.Abs(root.X - x) < 1e-4);
            Assert.Equal(0, result.Diagnostics.Tiers!.Value.Exact);
        }
    }

    [Fact]
    public void The_highest_multiplicity_is_found()
    {
        // Alternating ones are (1 − 2t)^d.
        double[] coefficients = [.. Enumerable.Range(0, 257).Select(i => i % 2 == 0 ? 1.0 : -1.0)];
        Assert.Equal(
            [(0.5, 256, RootKind.Touching)],
            Summary(BSpline.FromBernstein(coefficients).FindRoots(new RootOptions { Tolerance = 0 })));
    }

    [Fact]
    public void Cancellation_stops_exact_arithmetic()
    {
        var random = new Random(5);
        double[] knots = [.. Problems.Uniform(random, 514).Order()];
        double[] coefficients = [.. Problems.Uniform(random, 257).Select(value => value * 1e-310)];
        using var soon = new CancellationTokenSource(TimeSpan.FromMilliseconds(100));
        Assert.Throws<OperationCanceledException>(() => new BSpline(256, knots, coefficients).FindRoots(null, soon.Token));
        Assert.Equal(0.5, Assert.Single(BSpline.FromBernstein([-1, 1]).FindRoots().Roots).X);
    }

    [Fact]
    public void A_trace_names_the_tier_and_says_when_it_is_cut_short()
    {
        var line = BSpline.FromBernstein([-1, 3]);
        RootDiagnostics whole = line.FindRoots(new RootOptions { Trace = true }).Diagnostics;
        Assert.Equal([("doubles", null), ("simple-root", 0.25)], whole.Trace!.Select(step => (step.Action, step.X)));
        Assert.False(whole.TraceTruncated);
        Assert.True(line.FindRoots(new RootOptions { Trace = true, MaxTraceSteps = 1 }).Diagnostics.TraceTruncated);
    }
}
