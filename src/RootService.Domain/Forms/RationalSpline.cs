using RootService.Domain.Forms;
using RootService.Domain.Forms.Breaks;
using RootService.Domain.Forms.Reductions;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain;

/// <summary>A spline with positive weights: Σ w[i]·c[i]·B[i] divided by Σ w[i]·B[i].</summary>
/// <example><code>
/// var arc = new RationalSpline(BSpline.FromBernstein([1, 1, 0]), weights: [1, Math.Sqrt(0.5), 1]);
/// </code></example>
public sealed class RationalSpline : RealFunction, IReducible
{
    private const double SimilarWeights = 16;

    /// <summary>Below 2 to this power, a derivative's balls underflow and would leave every piece to fractions.</summary>
    private const int LeastUnscaled = -500;

    private readonly double[] weights;

    /// <summary>Checks and copies the weights.</summary>
    /// <param name="unweighted">The degree, the knots and the coefficients c, which are not multiplied by the weights.</param>
    /// <param name="weights">A positive weight for each coefficient.</param>
    /// <exception cref="InvalidInputException">The weights are invalid, or the denominator would be zero at an end.</exception>
    public RationalSpline(BSpline unweighted, ReadOnlySpan<double> weights)
    {
        ArgumentNullException.ThrowIfNull(unweighted);
        this.weights = weights.ToArray();
        WeightList.Check(this.weights, unweighted.Coefficients.Length, "coefficients");
        if (unweighted.Domain != new Interval(unweighted.Knots[unweighted.Degree], unweighted.Knots[weights.Length]))
        {
            throw new InvalidInputException(
                "fullSupport",
                "Found full support with weights and an unclamped end, where the denominator is zero; expected clamped ends.");
        }

        (Unweighted, Warnings) = (unweighted, unweighted.Warnings);
    }

    /// <summary>The same coefficients and knots without the weights.</summary>
    public BSpline Unweighted { get; }

    /// <summary>The weights.</summary>
    public ReadOnlySpan<double> Weights => weights;

    /// <inheritdoc/>
    public override Interval Domain => Unweighted.Domain;

    internal BreakGrid Grid => field ??= new BreakGrid(GetBreakpoints());

    /// <inheritdoc/>
    public override double[] GetBreakpoints() => Unweighted.GetBreakpoints();

    Reduction IReducible.Reduce(RootOptions options, CancellationToken cancellation)
    {
        if (Unweighted.Degree == 0 || !WeightList.Differ(weights))
            return Reducer.OfSpline(Unweighted, options, cancellation);
        if (options.Extrapolate)
        {
            throw new InvalidInputException(
                "extrapolate",
                "Found extrapolate with weights. Continued outward the denominator can reach zero; expected one or the other.");
        }

        int size = options.Derivative == 0
            ? 0
            : Scalars.Exponent(Scalars.Largest(Unweighted.Coefficients), options.Level, options.Tolerance ?? 0);
        return size < LeastUnscaled ? ReduceMagnified(-size, options, cancellation) : Reduce(options, cancellation);
    }

    private Reduction ReduceMagnified(int lift, RootOptions options, CancellationToken cancellation)
    {
        var spline = new BSpline(Unweighted.Degree, Unweighted.Knots, Magnification.Of(Unweighted.Coefficients, lift));
        Reduction magnified = new RationalSpline(spline, weights).Reduce(Magnification.Of(options, lift)!, cancellation);
        return Magnification.Undo(magnified, lift);
    }

    private Reduction Reduce(RootOptions options, CancellationToken cancellation)
    {
        int exponent = Scalars.Exponent(weights);
        BandedSpline numerator = options.Derivative == 0
            ? new Numerator(this, exponent, options)
            : new RationalDerivative(this, exponent, options, cancellation);
        return new Reduction(numerator, Domain)
        {
            Residual = root => root.Residual == 0
                ? 0
                : Scalars.Saturate(root.Residual / Math.Pow(Denominator(root.X, exponent), options.Derivative + 1)),
            IsArtificialBreak = options.Derivative == 0 ? null : _ => true,
        };
    }

    private protected override double ValueAt(double x, int derivative)
    {
        if (derivative > BSpline.MaxDegree)
        {
            throw InvalidInputException.For(
                $"derivative", $"Found {derivative}; with weights, expected {BSpline.MaxDegree} at most.");
        }

        int degree = Unweighted.Degree, first = KnotSpans.Find(Unweighted.Knots, degree, x) - degree;
        int exponent = Scalars.Exponent(Weights.Slice(first, degree + 1)) + 1;
        Span<double> top = stackalloc double[degree + 1], bottom = stackalloc double[degree + 1];
        for (int i = 0; i <= degree; i++)
        {
            bottom[i] = Math.ScaleB(weights[first + i], -exponent);
            top[i] = bottom[i] * Unweighted.Coefficients[first + i];
        }

        ReadOnlySpan<double> knots = Unweighted.Knots.Slice(first, (2 * degree) + 2);
        Span<double> values = stackalloc double[derivative + 1], denominators = stackalloc double[derivative + 1];
        DeBoor.Evaluate(knots, top, degree, degree, x, values);
        DeBoor.Evaluate(knots, bottom, degree, degree, x, denominators);
        DeBoor.Divide(values, denominators[..(Math.Min(derivative, degree) + 1)]);
        return values[derivative];
    }

    private double Denominator(double x, int exponent) => Math.ScaleB(
        DeBoor.Evaluate(Unweighted.Knots, weights, Unweighted.Degree, KnotSpans.Find(Unweighted.Knots, Unweighted.Degree, x), x),
        -exponent);

    /// <summary>f − level and its band, both times the denominator over 2^<paramref name="exponent"/>.</summary>
    private sealed class Numerator(RationalSpline function, int exponent, RootOptions options) : BandedSpline
    {
        public override int Degree => function.Unweighted.Degree;

        public override ReadOnlySpan<double> Knots => function.Unweighted.Knots;

        /// <summary>A positive weight leaves a coefficient on its side of the band.</summary>
        public override List<CoefficientRange> Sift(CancellationToken cancellation) =>
            new SplineCells(function.Unweighted, 0).Sift(options.Level, options.Tolerance, cancellation);

        public override int CountPieces(Interval range) => function.Unweighted.CountPieces(range);

        public override void Load<T>(int first, Span<Banded<T>> destination)
        {
            for (int i = 0; i < destination.Length; i++)
            {
                T weight = T.Scale(T.From(function.weights[first + i]), -exponent);
                Banded<T> plain = Banded.Of<T>(function.Unweighted.Coefficients, first + i, options.Level, options.Tolerance);
                destination[i] = new Banded<T>(weight * plain.Value, weight * plain.Rounding, weight * plain.Allowance);
            }
        }
    }
}
