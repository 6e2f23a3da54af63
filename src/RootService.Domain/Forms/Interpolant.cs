using RootService.Domain.Forms;
using RootService.Domain.Forms.Breaks;
using RootService.Domain.Forms.Reductions;
using RootService.Domain.Forms.Samples;
using RootService.Domain.Numerics;

namespace RootService.Domain;

/// <summary>
/// A function through samples. Its slopes are computed in doubles; from then on it is exact, and passes through every
/// sample exactly. Roots are certified for this function, not for whatever was sampled.
/// </summary>
/// <example><code>
/// var roots = new Interpolant(x: [0, 1, 2, 4], y: [-1, 2, 1, -3]).FindRoots().Roots;
/// </code></example>
public sealed class Interpolant : RealFunction, IReducible
{
    private const string RoundedSlopes = "The slopes of the fit are rounded, and tolerance 0 takes them as exact. "
        + "That can split or remove a multiple root.";

    private readonly LinePieces lines;
    private readonly HermitePieces cubics;
    private readonly IReducible function;

    /// <summary>Checks and copies the samples, and computes the slopes.</summary>
    /// <param name="x">At least two distinct abscissae, in any order. Straight lines take one twice, as a step.</param>
    /// <param name="y">The value at each.</param>
    /// <param name="method">By default <see cref="InterpolationMethod.Cubic"/>, or Hermite if there are slopes.</param>
    /// <param name="slopes">The slope at each sample, for <see cref="InterpolationMethod.Hermite"/> only.</param>
    /// <exception cref="InvalidInputException">The arguments describe no function.</exception>
    public Interpolant(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, InterpolationMethod? method = null, ReadOnlySpan<double> slopes = default)
    {
        Method = method ?? (slopes.IsEmpty ? InterpolationMethod.Cubic : InterpolationMethod.Hermite);
        SampleValidation.Check(x, y, Method, slopes);
        int[]? order = SampleValidation.AscendingOrder(x, takesSteps: IsLinear);
        double[] values = Arrange(y, order);
        if (Method == InterpolationMethod.Periodic)
        {
            SampleValidation.CheckPeriod(y, order?[0] ?? 0, order?[^1] ?? y.Length - 1);
            values[^1] = values[0];
        }

        List<string> warnings = order is null ? [] : ["The samples were sorted by x."];
        double[] places = Arrange(x, order);
        if (IsLinear)
        {
            if (places[0] == places[1] || places[^1] == places[^2])
                warnings.Add("A step at an end of the samples has no line beyond it, so its outer value was left out.");
            lines = LinePieces.Through(places, values);
            function = new PieceFunction<LinePieces>(lines);
        }
        else
        {
            cubics = Method == InterpolationMethod.Hermite
                ? new HermitePieces(new BreakGrid(places), values, Arrange(slopes, order), 0)
                : SampleFit.Of(places, values, Method);
            function = new PieceFunction<HermitePieces>(cubics);
        }

        Warnings = [.. warnings];
    }

    /// <summary>How the function passes through the samples.</summary>
    public InterpolationMethod Method { get; }

    /// <summary>
    /// The slope at each sample, in ascending x; none for straight lines. These are the slopes that roots are certified for,
    /// unless one is too large or too small for a normal double.
    /// </summary>
    public IReadOnlyList<double> Slopes =>
        field ??= IsLinear ? [] : [.. Enumerable.Range(0, Breaks.Length).Select(cubics.SlopeAt)];

    /// <inheritdoc/>
    public override Interval Domain => new(Breaks[0], Breaks[^1]);

    private bool IsLinear => Method == InterpolationMethod.Linear;

    private double[] Breaks => (IsLinear ? lines.Grid : cubics.Grid).Breaks;

    /// <inheritdoc/>
    public override double[] GetBreakpoints() => [.. Breaks];

    Reduction IReducible.Reduce(RootOptions options, CancellationToken cancellation)
    {
        Reduction reduction = function.Reduce(options, cancellation);
        return options.Tolerance == 0 && Method is not (InterpolationMethod.Linear or InterpolationMethod.Hermite)
            ? reduction with { Warnings = [RoundedSlopes, .. reduction.Warnings] }
            : reduction;
    }

    private protected override double ValueAt(double x, int derivative) =>
        IsLinear ? lines.ValueAt(x, derivative) : cubics.ValueAt(x, derivative);

    private static double[] Arrange(ReadOnlySpan<double> values, int[]? order)
    {
        double[] arranged = Scalars.Copy(values);
        for (int i = 0; order is not null && i < order.Length; i++)
            arranged[i] = values[order[i]];
        return arranged;
    }
}
