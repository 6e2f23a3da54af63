namespace RootService.Domain.Tests.Certified;

internal static class Agreement
{
    /// <summary>
    /// Requires the same answer, up to what the contract leaves open: which neighbour x is, and the interval's slack.
    /// </summary>
    public static void WithExact(Problem problem, RootResult exact, RootResult found)
    {
        string? fault = Fault(problem, exact, found);
        if (fault is not null)
        {
            Assert.Fail(
                $"{fault}\n{problem}\nexact: {string.Join("; ", exact.Roots)}\n"
                + $"found: {string.Join("; ", found.Roots)}\n{found.Diagnostics.Tiers}");
        }
    }

    public static double Ulp(double x) => Math.BitIncrement(Math.Abs(x)) - Math.Abs(x);

    private static bool IsMiddle(Root root) => root.X == (root.Interval!.Value.Start / 2) + (root.Interval.Value.End / 2);

    private static string? Fault(Problem problem, RootResult exact, RootResult found)
    {
        if (exact.Roots.Count != found.Roots.Count || !exact.ZeroIntervals.SequenceEqual(found.ZeroIntervals)
            || !exact.Jumps.SequenceEqual(found.Jumps))
        {
            return "The lists differ.";
        }

        foreach ((Root want, Root got) in exact.Roots.Zip(found.Roots))
        {
            (Interval tight, Interval given) = (want.Interval!.Value, got.Interval!.Value);
            Interval domain = problem.Spline.Domain;
            bool close = want.Multiplicity == 1 || problem.Options.Tolerance == 0
                ? Math.Abs(got.X - want.X) <= Ulp(want.X) && tight.Contains(got.X)
                : Math.Abs(got.X - want.X) <= Math.Max(1e-15 * (domain.End - domain.Start), Ulp(want.X));
            if (want.Multiplicity != got.Multiplicity || want.Kind != got.Kind)
                return $"Multiplicity or kind differs at {want.X}.";
            // A stretch with no single zero is reported by its middle, which is only as sharp as its edges.
            if (!close && !(IsMiddle(want) && IsMiddle(got) && tight.Contains(got.X)))
                return $"x differs at {want.X}.";
            if (!given.Contains(tight.Start) || !given.Contains(tight.End) || !given.Contains(got.X))
                return $"The interval misses something at {want.X}.";
            if (given.End - given.Start > (2 * (tight.End - tight.Start)) + (4 * Ulp(want.X)))
                return $"The interval is too wide at {want.X}.";
            if (double.IsNaN(got.Residual))
                return $"No residual at {want.X}.";
        }

        return null;
    }
}
