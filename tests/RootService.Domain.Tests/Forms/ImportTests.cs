using static RootService.Domain.Tests.Answers;

namespace RootService.Domain.Tests.Forms;

public class ImportTests
{
    private static readonly double[] Knots = [0, 0, 0, 1, 2, 2, 2], Coefficients = [1, -1, 1, -1];

    [Fact]
    public void Each_convention_gives_the_same_spline_and_says_what_was_assumed()
    {
        AssertRead(BSpline.Import(2, Knots, Coefficients), null);
        AssertRead(BSpline.Import(2, [0, 1, 2], Coefficients, multiplicities: [3, 1, 3]), null);
        AssertRead(BSpline.Import(2, Knots, [.. Coefficients, 0, 0, 0]), "SciPy");
        AssertRead(BSpline.Import(2, Knots, [.. Coefficients, -1, -1, -1]), "SciPy");
        AssertRead(BSpline.Import(2, Knots.AsSpan(1..^1), Coefficients), "Rhino");
    }

    [Fact]
    public void Degree_one_is_refused_only_where_both_readings_are_valid()
    {
        string message = Refusal("knots", () => BSpline.Import(1, [0, 1, 2, 3], [1, -1, 0, 0]));
        Assert.Contains("SciPy", message, StringComparison.Ordinal);
        Assert.Contains("Rhino", message, StringComparison.Ordinal);
        Assert.Equal([1, -1], BSpline.Import(1, [0, 0, 1, 1], [1, -1, 0, 0]).Coefficients);
        Assert.Equal([0, 0, 1, 2, 3, 3], BSpline.Import(1, [0, 1, 2, 3], [1, -1, 2, 0]).Knots);
    }

    [Fact]
    public void What_fits_no_convention_is_refused_by_field()
    {
        Assert.Contains(
            "not zeros", Refusal("knots", () => BSpline.Import(2, Knots, [.. Coefficients, 0, 5, 0])), StringComparison.Ordinal);
        Refusal("knots", () => BSpline.Import(2, Knots.AsSpan(1..^1), Coefficients, fullSupport: true));
        Refusal("knots", () => BSpline.Import(2, [0, 0, 0, 1, 2], Coefficients));
        Refusal("knots[3]", () => BSpline.Import(2, [0, 0, 3, 2, 2], Coefficients));
        Refusal("coefficients", () => BSpline.Import(2, [0, 1], [], [3, 3]));
        Refusal("degree", () => BSpline.Import(int.MaxValue, [0, 1], [1], [3, 3]));
        Refusal("multiplicities", () => BSpline.Import(2, [0, 1, 2], Coefficients, [3, 4]));
        Refusal("multiplicities[1]", () => BSpline.Import(2, [0, 1, 2], Coefficients, [3, int.MaxValue, 3]));
        Refusal("multiplicities[1]", () => BSpline.Import(2, [0, 1, 2], Coefficients, [3, 0, 3]));
        Refusal("knots[1]", () => BSpline.Import(2, [0, 0, 2], Coefficients, [3, 1, 3]));
        string periodic = Refusal("multiplicities", () => BSpline.Import(2, [0, 1, 2], Coefficients, [2, 2, 2]));
        Assert.Contains("SetNotPeriodic", periodic, StringComparison.Ordinal);
    }

    private static void AssertRead(BSpline spline, string? convention)
    {
        Assert.Equal(Knots, spline.Knots);
        Assert.Equal(Coefficients, spline.Coefficients);
        IReadOnlyList<string> warnings = spline.FindRoots().Diagnostics.Warnings;
        if (convention is null)
            Assert.Empty(warnings);
        else
            Assert.Contains(convention, Assert.Single(warnings), StringComparison.Ordinal);
    }
}
