using System.Runtime.CompilerServices;
using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Intersections.Orders;

/// <summary>What a model knows of one derivative of the gap.</summary>
/// <param name="At">The x at which it is least.</param>
/// <param name="Upper">Bounds its size there.</param>
/// <param name="Lower">Its size is nowhere less.</param>
/// <param name="Slope">Bounds how fast <paramref name="Upper"/> grows away from there.</param>
internal readonly record struct DerivativeBounds(double At, double Upper, double Lower, double Slope);

/// <summary>
/// The gap between two arcs, as the difference of their graphs over one axis: a Taylor polynomial in x, and an
/// enclosure of the next coefficient along a range of x.
/// </summary>
internal sealed class GapModel
{
    private const int MatchSteps = 12;

    private readonly TaylorExpansion first, second;
    private readonly Interval covered;
    private readonly Ball4 firstCentre, firstRange, secondCentre, secondRange;
    private readonly double origin, reach;

    /// <summary>Bounds the error of each end of <see cref="Range"/>.</summary>
    private readonly double rangeError;

    private Ball4[] terms = [];

    /// <summary>Both expansions are in the same frame.</summary>
    /// <param name="first">The first arc's.</param>
    /// <param name="second">The second arc's.</param>
    /// <param name="covered">The range of the first one's variable.</param>
    /// <param name="across">A guess at the second one's variable, across from the middle of that range.</param>
    public GapModel(in TaylorExpansion first, in TaylorExpansion second, Interval covered, double across)
    {
        (this.first, this.second, this.covered) = (first, second, covered);
        Span<Ball4> series = stackalloc Ball4[2];
        double middle = 0.5 * (covered.Start + covered.End), half = 0.5 * (covered.End - covered.Start);
        (firstCentre, firstRange) = (Ball4.Repeat(middle), Ball4.Repeat(middle, half * (1 + 1e-6)));
        origin = Abscissa(first, middle, series);
        double miss = series[0].Error.X;
        double start = Abscissa(first, covered.Start, series), startError = series[0].Error.X;
        Range = new Interval(start - origin, Abscissa(first, covered.End, series) - origin);
        rangeError = miss + Math.Max(startError, series[0].Error.X) + (2 * ErrorFree.Unit * Math.Abs(origin));
        reach = Math.Max(-Range.Start, Range.End) + rangeError;

        var match = new AbscissaEquation(second, origin, 4 * miss, errorShare: 4);
        across = Newton.Solve(ref match, across, double.NegativeInfinity, double.PositiveInfinity, tolerance: 0, MatchSteps + 1);

        // Each ball of the second variable is checked to hold the x that it stands for, by the least slope in it.
        miss += match.Miss;
        double radius = 1.5 * (reach + miss) / Math.Abs(match.Slope);
        secondRange = Ball4.Repeat(across, radius);
        second.Series(secondRange, series);
        double slope = Math.Abs(series[1].Value.X) - series[1].Error.X;
        secondCentre = Ball4.Repeat(across, miss / slope);
        Exists = slope * radius >= reach + miss && Range.Start <= 0 && Range.End >= 0 && Range.Start < Range.End;
    }

    /// <summary>False if the second arc is not shown to be a graph over the range.</summary>
    public bool Exists { get; }

    /// <summary>The range of x, from the middle of the arc.</summary>
    public Interval Range { get; }

    /// <summary>Negative until the model is expanded.</summary>
    public int Degree => terms.Length - 2;

    /// <summary>Bounds the rounding error in derivative <paramref name="order"/> over order!, at the middle.</summary>
    public double Rounding(int order) => terms[order].Error.NormOfYz();

    /// <summary>A model of the same gap on one half of the range.</summary>
    public GapModel Half(bool later) => new(
        first,
        second,
        later ? covered with { Start = firstCentre.Value.X } : covered with { End = firstCentre.Value.X },
        secondRange.Value.X);

    /// <summary>Computes the model to a degree.</summary>
    public void Expand(int degree)
    {
        terms = new Ball4[degree + 2];
        Span<Ball4> other = degree < 14 ? stackalloc Ball4[degree + 2] : new Ball4[degree + 2];
        Graph(first, firstRange, terms);
        Graph(second, secondRange, other);
        terms[^1] -= other[^1];
        Graph(first, firstCentre, terms.AsSpan(..^1));
        Graph(second, secondCentre, other[..^1]);
        for (int k = 0; k <= degree; k++)
            terms[k] -= other[k];
    }

    /// <summary>Bounds the least size of derivative <paramref name="order"/>, over order!, along the range.</summary>
    /// <remarks>
    /// They are tight only if that could help to show it below <paramref name="small"/> or above <paramref name="large"/>.
    /// </remarks>
    public DerivativeBounds Bounds(int order, double small, double large, CancellationToken cancellation)
    {
        Span<Vector3D> powers = stackalloc Vector3D[Degree - order + 1];
        double binomial = 1, power = 1, error = 0, slope = 0;
        for (int j = 0; j < powers.Length; j++)
        {
            powers[j] = binomial * (terms[j + order].Value with { X = 0 });
            double rounding = 4 * terms.Length * ErrorFree.Unit * powers[j].NormOfYz();
            error += ((binomial * terms[j + order].Error.NormOfYz()) + rounding) * power;
            slope += j * powers[j].NormOfYz() * power / reach;
            binomial *= (double)(j + order + 1) / (j + 1);
            power *= reach;
        }

        error = (error + (binomial * (terms[^1].Value.NormOfYz() + terms[^1].Error.NormOfYz()) * power)) * (1 + 1e-9);
        slope *= 1 + 1e-9;
        double middle = powers[0].NormOfYz();
        DerivativeBounds plain = new(0, (middle * (1 + 1e-9)) + error, (middle * (1 - 1e-9)) - (slope * reach) - error, slope);
        if (plain.Lower > large || (error > small && middle - error <= large))
            return plain;
        (double at, double upper, double lower) = MinimumNorm.Of(powers, Range, small - error, cancellation);
        return new DerivativeBounds(at, upper + error, lower - error - (slope * rangeError), slope);
    }

    /// <summary>The share of the first arc's span from its expansion's place to where its x is within a miss of this.</summary>
    public double ShareAt(double x, out double miss)
    {
        var match = new AbscissaEquation(first, origin + x, rangeError, errorShare: 0);
        double at = Newton.Solve(ref match, firstCentre.Value.X, covered.Start, covered.End, tolerance: 0, MatchSteps);
        miss = match.Miss + rangeError;
        return at * first.Unit;
    }

    private static double Abscissa(in TaylorExpansion curve, double at, Span<Ball4> series)
    {
        curve.Series(Ball4.Repeat(at), series);
        return series[0].Value.X;
    }

    /// <summary>The Taylor coefficients of y and z as functions of x. Each is taken off in turn, with its power of x.</summary>
    [SkipLocalsInit]
    private static void Graph(in TaylorExpansion curve, in Ball4 about, Span<Ball4> graph)
    {
        int count = graph.Length;
        Span<Ball4> rows = count <= 16 ? stackalloc Ball4[32] : new Ball4[2 * count];
        Span<Ball4> x = rows[..count], power = rows.Slice(count, count);
        curve.Series(about, graph);
        for (int k = 1; k < count; k++)
            power[k] = x[k] = graph[k].X;
        for (int k = 1; k < count; k++)
        {
            graph[k] *= power[k].Inverse;
            for (int j = count - 1; j > k; j--)
            {
                graph[j] -= graph[k] * power[j];
                Ball4 next = power[k] * x[j - k];
                for (int i = k + 1; i < j; i++)
                    next += power[i] * x[j - i];
                power[j] = next;
            }
        }
    }

    /// <summary>Where an arc has a given x, up to what is allowed plus a multiple of the error in that x.</summary>
    private struct AbscissaEquation(TaylorExpansion curve, double target, double allowed, double errorShare)
        : INewtonEquation<double>
    {
        /// <summary>Bounds how far x is from the target, at the last place that was asked about.</summary>
        public double Miss { get; private set; }

        public double Slope { get; private set; }

        public double StepFrom(double x)
        {
            Span<Ball4> series = stackalloc Ball4[2];
            double lack = target - Abscissa(curve, x, series), error = series[0].Error.X;
            (Miss, Slope) = (Math.Abs(lack) + error, series[1].Value.X);
            return Math.Abs(lack) <= allowed + (errorShare * error) ? 0 : lack / Slope;
        }
    }
}
