using static RootService.Domain.Tests.Answers;

namespace RootService.Domain.Tests.Published;

/// <summary>One table of cases, run through each published solver.</summary>
public abstract class PublishedContractTests(Solver solver)
{
    /// <summary>A root at 1/2, flat on [2, 3], a jump at 4, and a root at the end.</summary>
    private static readonly BSpline BrokenLine = new(1, [0, 0, 1, 2, 3, 4, 4, 5, 5], [-1, 1, 0, 0, 1, -1, 0]);

    [Fact]
    public void Roots_zero_intervals_and_jumps_are_told_apart()
    {
        RootResult result = Solve(BrokenLine);

        Assert.Equal([(0.5, 1, RootKind.Rising), (5, 1, RootKind.Endpoint)], Summary(result));
        Assert.Equal([new Interval(2, 3)], result.ZeroIntervals);
        Assert.Equal([4], result.Jumps);
        Assert.Equal(
            (solver, false, false), (result.Diagnostics.Solver, result.Diagnostics.Certified, result.Diagnostics.Connected));
        Assert.Null(result.Diagnostics.Trace);
    }

    [Fact]
    public void First_and_last_stop_at_one_entry_and_keep_the_jumps_on_the_way()
    {
        RootResult first = Solve(BrokenLine, new() { Find = RootSelection.First });
        RootResult last = Solve(BrokenLine, new() { Find = RootSelection.Last, Interval = new(0, 4.5) });

        Assert.Equal([(0.5, 1, RootKind.Rising)], Summary(first));
        Assert.Empty(first.Jumps);
        Assert.Empty(last.Roots);
        Assert.Equal([new Interval(2, 3)], last.ZeroIntervals);
        Assert.Equal([4], last.Jumps);
    }

    [Fact]
    public void First_takes_no_steps_far_past_its_root()
    {
        var wave = new BSpline(
            3, [.. Enumerable.Range(0, 1004).Select(i => (double)i)], [.. Enumerable.Range(0, 1000).Select(i => Math.Cos(i))]);

        RootDiagnostics all = Solve(wave).Diagnostics, first = Solve(wave, new() { Find = RootSelection.First }).Diagnostics;

        Assert.True(100 * first.Counts!["iterations"] < all.Counts!["iterations"]);
    }

    [Fact]
    public void A_limit_at_a_jump_that_equals_the_level_is_a_root_and_comes_before_the_next() => Assert.Equal(
        [(1, 1, RootKind.Touching)],
        Summary(Solve(new BSpline(1, [0, 0, 1, 1, 2, 2], [-1, 0, -1, 1]), new() { Find = RootSelection.First })));

    [Fact]
    public void The_zero_at_an_unclamped_end_is_no_root() =>
        Assert.Equal(
            [(2.5, 1, RootKind.Falling)], Summary(Solve(new BSpline(3, [0, 1, 2, 3, 4, 5], [1, -1], fullSupport: true))));

    [Fact]
    public void A_disconnected_spline_is_refused_on_request() => Assert.Equal(
        [new Interval(2, 3)],
        Assert.Throws<DisconnectedSplineException>(() => Solve(BrokenLine, new() { RequireConnected = true })).Places);

    [Fact]
    public void The_tolerance_decides_whether_a_near_miss_touches()
    {
        BSpline nearMiss = BSpline.FromBernstein([1 + 1e-6, -2 + 1e-6, 4 + 1e-6]);

        Assert.Empty(Solve(nearMiss, new() { Tolerance = 1e-7 }).Roots);
        Root root = Assert.Single(Solve(nearMiss, new() { Tolerance = 1e-5 }).Roots);
        Assert.Equal((2, RootKind.Touching), (root.Multiplicity, root.Kind));
        Assert.Equal(1.0 / 3, root.X, 1e-15);
        Assert.Equal(1e-6, root.Residual, 1e-15);
    }

    [Fact]
    public void Under_a_wide_tolerance_crossings_within_one_stretch_hide_none_beyond_it()
    {
        var random = new Random(5);
        for (int i = 0; i < 300; i++)
        {
            // One crossing between the large coefficients, and perhaps more in the band at the end.
            BSpline polynomial = BSpline.FromBernstein(
                [1, -1 - random.NextDouble(), .. Enumerable.Range(0, 3).Select(_ => (random.NextDouble() - 0.5) / 10)]);

            RootResult result = Solve(polynomial, new() { Tolerance = 0.05 });

            Assert.Equal([RootKind.Falling, RootKind.Endpoint], result.Roots.Select(root => root.Kind));
        }
    }

    [Fact]
    public void A_knot_within_the_tolerance_hides_no_crossing_before_it()
    {
        // On the span that ends at 2.44, f rises through the band, and is back in it at that knot.
        var spline = new BSpline(
            4,
            [0, 0, 0, 0, 0, 0.46, 0.5, 0.96, 1.03, 1.48, 2.44, 2.84, 2.84, 2.84, 2.84, 2.84],
            [-0.4, 0, 0, 0.82, 0.81, -0.78, -0.51, 0.82, 0, -0.07, 0.77]);
        var options = new RootOptions { Tolerance = 0.1 };

        Assert.Equal(
            spline.FindRoots(options).Roots.Select(root => root.Kind), Solve(spline, options).Roots.Select(root => root.Kind));
    }

    [Fact]
    public void Tolerance_zero_resolves_what_the_band_would_merge()
    {
        // (2t − 1)² ∓ 2^-52 has the roots 1/2 ± 2^-27, or none.
        double ulp = Math.ScaleB(1, -52), offset = Math.ScaleB(1, -27);
        BSpline pair = BSpline.FromBernstein([1 - ulp, -1 - ulp, 1 - ulp]);
        BSpline miss = BSpline.FromBernstein([1 + ulp, -1 + ulp, 1 + ulp]);

        Assert.Equal([(0.5, 2, RootKind.Touching)], Summary(Solve(pair)));
        Assert.Equal([(0.5, 2, RootKind.Touching)], Summary(Solve(miss)));
        Assert.Equal(
            [(0.5 - offset, 1, RootKind.Falling), (0.5 + offset, 1, RootKind.Rising)],
            Summary(Solve(pair, new() { Tolerance = 0 })));
        Assert.Empty(Solve(miss, new() { Tolerance = 0 }).Roots);
        Assert.Single(Solve(miss, new() { Tolerance = 0 }).Diagnostics.Warnings);
    }

    [Theory]
    [InlineData(-1070, 0)]
    [InlineData(1019, 0)]
    [InlineData(0, -1040)]
    [InlineData(0, 1023)]
    public void The_scale_of_coefficients_and_knots_does_not_matter(int valueExponent, int knotExponent)
    {
        double size = Math.ScaleB(1, valueExponent), end = Math.ScaleB(1, knotExponent);

        RootResult result = Solve(BSpline.FromBernstein([-9 * size, 13 * size, -13 * size, 9 * size], new(-end, end)));

        Assert.Equal([-0.5, 0, 0.5], result.Roots.Select(root => root.X / end), (a, b) => Math.Abs(a - b) < 1e-30);
    }

    [Fact]
    public void A_difference_from_the_level_may_exceed_the_largest_double() => Assert.Equal(
        [(0.25, 1, RootKind.Rising)],
        Summary(
            Solve(
                BSpline.FromBernstein([Math.ScaleB(-1.75, 1023), Math.ScaleB(1.25, 1023)]),
                new() { Level = Math.ScaleB(-1, 1023) })));

    [Fact]
    public void A_crossing_that_doubles_cannot_tell_from_a_jump_is_refused_and_not_left_out() =>
        Assert.Throws<SolverFailedException>(
            () => Solve(new BSpline(1, [0, 0, 1, 1, 2, 2], [-1, -1, 1e-30, -1]), new() { Tolerance = 0 }));

    [Fact]
    public void A_trace_is_cut_at_its_limit_and_says_so()
    {
        RootDiagnostics diagnostics = Solve(Planted.Wilkinson(8), new() { Trace = true, MaxTraceSteps = 3 }).Diagnostics;

        Assert.Equal((3, true), (diagnostics.Trace!.Count, diagnostics.TraceTruncated));
    }

    [Fact]
    public void A_cancelled_search_stops() => Assert.Throws<OperationCanceledException>(
        () => BrokenLine.FindRoots(new() { Solver = solver }, new CancellationToken(canceled: true)));

    [Fact]
    public void Other_forms_are_solved_too()
    {
        RootResult result = new Polynomial([-2, 0, 1]).FindRoots(new() { Solver = solver });

        Assert.Equal([-Math.Sqrt(2), Math.Sqrt(2)], result.Roots.Select(root => root.X), (a, b) => Math.Abs(a - b) < 3e-16);
    }

    [Fact]
    public void Planted_roots_come_back_with_their_multiplicities()
    {
        var random = new Random(3);
        for (int i = 0; i < 100; i++)
        {
            double[] roots = Planted.Spread(random, random.Next(1, 5));
            int[] multiplicities = [.. roots.Select(_ => random.Next(1, 4))];

            RootResult result = Solve(
                Planted.Roots([.. roots.Zip(multiplicities).SelectMany(root => Enumerable.Repeat(root.First, root.Second))]));

            Assert.Equal(multiplicities, result.Roots.Select(root => root.Multiplicity));
            Assert.Equal(roots, result.Roots.Select(root => root.X), (a, b) => Math.Abs(a - b) < 1e-9);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Random_splines_get_the_certified_answer(bool zerosOnKnots)
    {
        var random = new Random(4);
        for (int i = 0; i < 400; i++)
        {
            BSpline spline = RandomSpline(random, zerosOnKnots);
            double start = spline.Domain.Start + (random.Next(3) / 4.0 * (spline.Domain.End - spline.Domain.Start));
            var options = new RootOptions
            {
                Find = (RootSelection)random.Next(3),
                Tolerance = random.Next(2) == 0 ? null : 0,
                Interval = new(start, start + random.Next(1, 20)),
            };

            RootResult expected = spline.FindRoots(options), actual = Solve(spline, options);

            Assert.Equal(
                Summary(expected),
                Summary(actual),
                (a, b) => Math.Abs(a.X - b.X) < 1e-12 && (a.Multiplicity, a.Kind) == (b.Multiplicity, b.Kind));
            Assert.Equal(expected.ZeroIntervals, actual.ZeroIntervals);
            Assert.Equal(expected.Jumps, actual.Jumps);
            Assert.Equal(expected.Diagnostics.SignChanges, actual.Diagnostics.SignChanges);
        }
    }

    private static BSpline RandomSpline(Random random, bool whole)
    {
        int degree = random.Next(0, 6);
        var knots = new List<double>();
        for (double x = -2; knots.Count < (3 * degree) + 12; x += whole ? 1 : random.NextDouble())
            knots.AddRange(Enumerable.Repeat(x, random.Next(3) == 0 ? random.Next(1, degree + 2) : 1));
        double[] coefficients =
            [.. knots.Skip(degree + 1).Select(_ => whole ? random.Next(-2, 3) * random.Next(2) : random.NextDouble() - 0.5)];
        return new BSpline(degree, [.. knots], coefficients, fullSupport: random.Next(3) == 0);
    }

    private RootResult Solve(BSpline spline, RootOptions? options = null) =>
        spline.FindRoots((options ?? new()) with { Solver = solver });
}

public class KnotInsertionContractTests() : PublishedContractTests(Solver.KnotInsertion);

public class FactoringContractTests() : PublishedContractTests(Solver.BezierFactoring);

public class IsolationContractTests() : PublishedContractTests(Solver.Isolation);
