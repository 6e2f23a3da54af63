using RootService.Domain.Forms.Reductions;
using RootService.Domain.Numerics;
using RootService.Domain.Solvers.Certified;
using RootService.Domain.Solvers.Certified.Stretches;
using RootService.Domain.Splines;
using static RootService.Domain.Tests.Answers;

namespace RootService.Domain.Tests.Forms;

/// <summary>The quick paths in front of the forms' formulas, against those formulas in fractions.</summary>
public class FilterTests
{
    public static TheoryData<string> Forms => ["spline", "rational", "samples", "linear", "piecewise", "extrapolated"];

    [Theory]
    [MemberData(nameof(Forms))]
    public void The_lanes_hold_the_exact_coefficients_and_the_sieve_drops_only_clear_ones(string form)
    {
        var random = new Random(form.Length);
        int dropped = 0;
        for (int round = 0; round < 10; round++)
        {
            (RealFunction function, RootOptions options) = Draw(random, form, 200, extreme: round % 2 == 1);
            BandedSpline spline = RootFinder.Reduce(function, options, default).Spline;
            var exact = new Banded<Rational>[spline.Count];
            spline.Load<Rational>(0, exact);
            using var storage = new RentedRows(CoefficientRows.RowCount, CoefficientRows.Length(spline.Count, spline.Degree));
            var rows = new CoefficientRows(storage);
            int keptTo = 0, context = (2 * spline.Degree) + 2;
            foreach (CoefficientRange range in spline.Sift(default))
            {
                if (range.First > keptTo)
                {
                    Banded<Rational>[] around = exact[(keptTo - context)..(range.First + context)];
                    int side = Assert.Single(around.Select(Side).Distinct());
                    Assert.True(side != 0 || (spline.IsChain && around.All(term => term.Value.Sign == 0)));
                }

                (dropped, keptTo) = (dropped + range.First - keptTo, range.End);
                spline.CopyKnots(range.First, rows.Knots[..(range.Length + spline.Degree + 1)]);
                foreach (bool roughly in (bool[])[true, false])
                {
                    spline.Approximate(range, rows, roughly, default);
                    for (int i = 0; i < range.Length; i++)
                        AssertHolds(rows, i, exact[range.First + i]);
                }
            }

            Assert.Equal(spline.Count, keptTo);
        }

        Assert.True(dropped > 0, "The sieve must be what is tested.");
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void The_sieve_changes_no_answer(string form)
    {
        var random = new Random(form.Length + 1);
        for (int round = 0; round < 12; round++)
        {
            (RealFunction function, RootOptions options) = Draw(random, form, 3000, extreme: false);
            options = options with { Find = (RootSelection)(round % 3), Interval = round % 4 == 0 ? new(700.3, 2500) : null };
            RootResult first = function.FindRoots(options), again = function.FindRoots(options);
            Reduction reduction = RootFinder.Reduce(function, options, default);
            RootResult whole = (reduction with { Spline = new Unsifted(reduction.Spline) }).Solve(options, default);
            Assert.Equal(first.Roots, again.Roots);
            Assert.Equal(first.Diagnostics.Tiers, again.Diagnostics.Tiers);
            Assert.Equal(Kinds(whole), Kinds(again));
            Assert.All(whole.Roots.Zip(again.Roots), pair => Assert.Equal(pair.First.X, pair.Second.X, 1e-11));
            Assert.Equal(whole.Jumps, again.Jumps);
            Assert.Equal(whole.ZeroIntervals, again.ZeroIntervals);
            Assert.Equal(whole.Diagnostics.SignChanges, again.Diagnostics.SignChanges);
            Assert.Equal(whole.Diagnostics.Disconnections, again.Diagnostics.Disconnections);
            Assert.Equal(Pieces(whole), Pieces(again));
        }

        static int Pieces(RootResult result) =>
            result.Diagnostics.Tiers!.Value is var tiers ? tiers.Scan + tiers.Doubles + tiers.DoubleDoubles + tiers.Exact : 0;
    }

    [Fact]
    public void Coefficients_of_very_different_sizes_do_not_become_neighbours()
    {
        var growth = new BSpline(
            1,
            [0, .. Enumerable.Range(0, 4000).Select(i => (double)i), 3999],
            [.. Enumerable.Range(0, 4000).Select(i => Math.Exp(i / 10.0))]);
        for (int search = 0; search < 3; search++)
            AssertRoots(growth.FindRoots());
    }

    [Fact]
    public void The_short_cut_for_power_forms_agrees_with_exact_arithmetic()
    {
        var random = new Random(2);
        int answered = 0;
        for (int round = 0; round < 600; round++)
        {
            int degree = random.Next(1, 9), spread = round % 3 * 8, unit = round % 5 == 0 ? random.Next(-60, 60) : 0;
            double[] roots = [.. Enumerable.Range(0, 3).Select(_ => 1 + (Math.Pow(10, -random.Next(8)) * random.NextDouble()))];
            double[] coefficients = round % 4 == 0
                ? WithRoots(roots[..Math.Min(degree, 3)])
                : [.. Enumerable.Range(0, degree + 1)
                    .Select(i => Math.ScaleB(random.NextDouble() - 0.5, random.Next(spread) + (i * unit)))];
            var polynomial = new Polynomial(coefficients);
            var options = new RootOptions
            {
                Level = round % 7 == 0 ? coefficients[0] * (1 + Math.Pow(10, -random.Next(16))) : 0,
                Tolerance = ((double?[])[null, null, 0, 1e-3])[random.Next(4)],
                Derivative = Math.Min(random.Next(5) / 2, coefficients.Length - 2),
                Interval = round % 6 == 0 ? new(-0.5, 1.01) : null,
            };
            if (polynomial.TryFindSimpleRoots(options) is not { } quick)
                continue;
            answered++;
            BandedSpline spline = RootFinder.Reduce(polynomial, options, default).Spline;
            RootResult exact = CertifiedSolver.Solve(
                spline, options.SearchWithin(spline.Domain), options, default, new TierPipeline { FirstTier = Tier.Exact });
            Assert.Equal(Kinds(exact), Kinds(quick));
            Assert.All(exact.Roots.Zip(quick.Roots), pair => Assert.True(pair.First.Interval!.Value.Contains(pair.Second.X)));
        }

        Assert.InRange(answered, 300, 590);
    }

    private static (int, RootKind)[] Kinds(RootResult result) => [.. result.Roots.Select(root => (root.Multiplicity, root.Kind))];

    private static int Side(Banded<Rational> term) =>
        Rational.Abs(term.Value).CompareTo(term.Rounding + term.Allowance) > 0 ? term.Value.Sign : 0;

    private static void AssertHolds(CoefficientRows rows, int i, Banded<Rational> exact)
    {
        bool rough = double.IsNaN(rows.Low[i]);
        if (rows.Radius[i] != double.PositiveInfinity)
        {
            Rational error = Rational.Abs(exact.Value - Rational.From(rows.High[i]) - Rational.From(rough ? 0 : rows.Low[i]));
            Assert.True(error.CompareTo(Rational.From(rows.Radius[i])) <= 0);
        }

        Rational band = exact.Rounding + exact.Allowance;
        Assert.True(rows.Band[i] == double.PositiveInfinity || band.CompareTo(Rational.From(rows.Band[i])) <= 0);
        Assert.True(band.CompareTo(Rational.From(rows.LeastBand[i])) >= 0);
    }

    /// <summary>A slow wave on uneven knots, with a flat part. An extreme one overflows or underflows.</summary>
    private static (RealFunction Function, RootOptions Options) Draw(Random random, string form, int count, bool extreme)
    {
        int xScale = extreme ? random.Next(-400, 400) : 0, yScale = extreme ? ((int[])[-1060, -990, 0, 1000])[random.Next(4)] : 0;
        double[] x = [.. Enumerable.Range(0, count + 5).Select(i => Math.ScaleB(i + (0.3 * random.NextDouble()), xScale))];
        double phase = 6 * random.NextDouble();
        double[] y = [.. Enumerable.Range(0, count).Select(i => Math.ScaleB(Math.Sin(phase + (3.0 * i / count)), yScale))];
        y.AsSpan(20, random.Next(2) == 0 ? 7 : count / 4).Clear();
        double[] width = [.. x.Zip(x.Skip(1), (left, right) => right - left)];
        RealFunction function = form switch
        {
            "spline" => new BSpline(4, x, y),
            "rational" => new RationalSpline(new BSpline(4, x, y), [.. y.Select(_ => 0.5 + random.NextDouble())]),
            "linear" => new Interpolant(x.AsSpan(0, count), y, InterpolationMethod.Linear),
            "piecewise" => new PiecewisePolynomial(
                x.AsSpan(0, count),
                [.. y.Skip(1).Select((end, i) => new[] { y[i] * 1e-9, 0, Scalars.Saturate((end - y[i]) / width[i]), y[i] })]),
            _ => new Interpolant(
                x.AsSpan(0, count), y, random.Next(2) == 0 ? InterpolationMethod.Cubic : InterpolationMethod.Pchip),
        };
        var options = new RootOptions
        {
            Derivative = form == "rational" ? 0 : Math.Max(random.Next(-2, 4), 0),
            Level = random.Next(2) * y[count / 2],
            Tolerance = ((double?[])[null, null, 0, Math.ScaleB(1e-9, yScale)])[random.Next(4)],
            Extrapolate = form == "extrapolated",
        };
        return (function, options);
    }

    /// <summary>The same formula without its sieve and its lanes.</summary>
    private sealed class Unsifted(BandedSpline spline) : BandedSpline
    {
        public override int Degree => spline.Degree;

        public override ReadOnlySpan<double> Knots => spline.Knots;

        public override bool JudgesFlatByWidth => spline.JudgesFlatByWidth;

        public override bool DropsPassingStretches => spline.DropsPassingStretches;

        public override bool IsWide(double start) => spline.IsWide(start);

        public override bool HasDifferentiableBand(double start) => spline.HasDifferentiableBand(start);

        public override void RestateBand<T>(double start, int order, Span<T> band) => spline.RestateBand(start, order, band);

        public override bool IsOnePolynomialAt(double knot) => spline.IsOnePolynomialAt(knot);

        public override bool RunsOn(double knot, int order) => spline.RunsOn(knot, order);

        public override void Load<T>(int first, Span<Banded<T>> destination) => spline.Load(first, destination);
    }
}
