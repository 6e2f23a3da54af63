using RootService.Domain.Forms;
using RootService.Domain.Forms.Breaks;
using RootService.Domain.Forms.Reductions;
using RootService.Domain.Forms.Samples;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;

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

    /// <summary>Straight lines are a B-spline as they stand; every other method has cubic pieces.</summary>
    private readonly BSpline? lines;
    private readonly SampleFit? cubics;
    private UnevenBreaks? uneven;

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
        int[]? order = SampleValidation.AscendingOrder(x, takesSteps: Method == InterpolationMethod.Linear);
        double[] values = Arrange(y, order);
        if (Method == InterpolationMethod.Periodic)
        {
            SampleValidation.CheckPeriod(y, order?[0] ?? 0, order?[^1] ?? y.Length - 1);
            values[^1] = values[0];
        }

        List<string> warnings = order is null ? [] : ["The samples were sorted by x."];
        if (Method == InterpolationMethod.Linear)
            lines = Lines(Arrange(x, order), values, warnings);
        else
            cubics = new SampleFit(Arrange(x, order), values, Method, slopes.IsEmpty ? [] : Arrange(slopes, order));
        if (cubics?.LoosePiece is { } loose)
            warnings.Add(LooseFit(cubics.X[loose]));
        Warnings = [.. warnings];
    }

    /// <summary>How the function passes through the samples.</summary>
    public InterpolationMethod Method { get; }

    /// <summary>
    /// The slope at each sample, in ascending x; none for straight lines. These are the slopes that roots are certified for,
    /// unless one is too large or too small for a normal double.
    /// </summary>
    public IReadOnlyList<double> Slopes =>
        field ??= cubics is { } fit ? [.. fit.Slopes.Select(slope => Math.ScaleB(slope, fit.SlopeExponent))] : [];

    /// <inheritdoc/>
    public override Interval Domain => lines?.Domain ?? new(cubics!.X[0], cubics.X[^1]);

    /// <inheritdoc/>
    public override double[] GetBreakpoints() => lines?.GetBreakpoints() ?? [.. cubics!.X];

    Reduction IReducible.Reduce(RootOptions options, CancellationToken cancellation)
    {
        if (lines is not null)
            return Reducer.OfPieces(Reducer.Differentiate(lines, options, cancellation), 1, options, cancellation);
        Reduction reduction = Reducer.OfPieces(Pieces(cubics!, options, cancellation), 3, options, cancellation);
        return options.Tolerance == 0 && Method != InterpolationMethod.Hermite
            ? reduction with { Warnings = [RoundedSlopes, .. reduction.Warnings] }
            : reduction;
    }

    private protected override double ValueAt(double x, int derivative) =>
        lines?.Evaluate(x, derivative) ?? cubics!.ValueAt(x, derivative);

    private static string LooseFit(double from) => FormattableString.Invariant($"From x = {from} on, the fit is very uncertain: ")
        + "some samples lie so close together that their rounding decides its slopes. Merge those, or use method linear.";

    private static double[] Arrange(ReadOnlySpan<double> values, int[]? order)
    {
        double[] arranged = Scalars.Copy(values);
        for (int i = 0; order is not null && i < order.Length; i++)
            arranged[i] = values[order[i]];
        return arranged;
    }

    private static BSpline Lines(ReadOnlySpan<double> x, ReadOnlySpan<double> y, List<string> warnings)
    {
        int first = x[0] == x[1] ? 1 : 0, end = x[^1] == x[^2] ? x.Length - 1 : x.Length;
        if (end - first < x.Length)
            warnings.Add("A step at an end of the samples has no line beyond it, so its outer value was left out.");
        return new BSpline(1, [x[0], .. x[first..end], x[^1]], y[first..end]);
    }

    private BandedSpline Pieces(SampleFit fit, RootOptions options, CancellationToken cancellation)
    {
        int order = options.Derivative;
        if (order > 3)
            return Reducer.Zero(Domain, options);
        int continuity = options.Tolerance == 0 ? -1 : fit.Continuity - order;
        var chain = new CellChain<HermiteCells>(new HermiteCells(fit, order), fit.X, Indexes, options, continuity, cancellation);
        BandedSpline pieces = ShortPieces.Of(chain, uneven ??= UnevenBreaks.Of(fit.X, 3), options, cancellation);
        // Values and slopes are shared by both sides of a sample. Curvatures agree only up to rounding.
        return order < 2 ? pieces : JoinedBreaks.Of(pieces, options.Tolerance);
    }
}
