using System.Collections.Concurrent;
using System.Diagnostics;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Intersections.Cells;

/// <summary>
/// A polynomial graph (y, z) = p(x) that follows a narrow arc. The fit is a guess; what counts is the height of an arc above
/// it, which is a rational Bézier function and is found with an error bound.
/// </summary>
internal sealed class GraphFit
{
    public const int MaxDegree = 12;

    /// <summary>The highest degree of a height. Its binomials stay far from overflow.</summary>
    public const int MaxHeightDegree = 768;

    private static readonly ConcurrentDictionary<int, (double[] Row, double[] Inverses)> BinomialRows = new();

    private static readonly double[][] Nodes = [.. Enumerable.Range(0, MaxDegree + 1).Select(ChebyshevNodes)];

    /// <summary>The coefficients of the powers of (x − centre)·scale, for y in lane 1 and for z in lane 2.</summary>
    private readonly Double4[] terms = new Double4[MaxDegree + 1];

    private readonly Double4[] factors = new Double4[MaxHeightDegree + 1], spare = new Double4[MaxHeightDegree + 1];
    private Vector3D centre;
    private double scale;

    public int Degree { get; private set; }

    /// <summary>Interpolates an arc, in its own frame, at Chebyshev's nodes.</summary>
    public void Fit(LocalArc arc, int degree)
    {
        Degree = degree;
        centre = 0.5 * (arc.OwnBox.Min + arc.OwnBox.Max);
        scale = 2 / (arc.OwnBox.Max.X - arc.OwnBox.Min.X);
        double[] binomials = Binomials(arc.Degree).Row;
        Span<Double4> control = factors.AsSpan(0, arc.Degree + 1);
        for (int i = 0; i < control.Length; i++)
            control[i] = (arc.Own[i] - centre).ToLanes(1) * (arc.Weights[i] * binomials[i]);

        Span<double> x = stackalloc double[MaxDegree + 1];
        for (int node = 0; node <= degree; node++)
        {
            double share = Nodes[degree][node], power = 1;
            Double4 point = control[0];
            for (int i = 1; i < control.Length; i++)
                point = (point * (1 - share)) + (control[i] * (power *= share));
            terms[node] = point / point.W;
            x[node] = terms[node].X * scale;
        }

        for (int round = 1; round <= degree; round++)
        {
            for (int i = degree; i >= round; i--)
                terms[i] = (terms[i] - terms[i - 1]) / (x[i] - x[i - round]);
        }

        for (int round = degree - 1; round >= 0; round--)
        {
            for (int i = round; i < degree; i++)
                terms[i] -= terms[i + 1] * x[round];
        }

        for (int i = 0; i <= degree; i++)
            terms[i] *= new Double4(0.0, 1, 1, 0);
    }

    /// <summary>Bounds the graph's slope for all x within <paramref name="margin"/> of the fitted arc's.</summary>
    public double Slope(double margin)
    {
        double reach = 1 + 1e-9 + (margin * scale), slope = 0;
        for (int k = Degree; k > 0; k--)
            slope = (slope * reach) + (k * Vector3D.FromLanes(terms[k]).NormOfYz());
        return slope * scale;
    }

    /// <summary>Finds (y, z) − p(x) along an arc, whose control points are given in the fitted arc's frame.</summary>
    public unsafe void Subtract(ReadOnlySpan<Vector3D> points, ReadOnlySpan<double> weights, StripHeight height)
    {
        int degree = points.Length - 1, total = Degree * degree;
        Debug.Assert(total <= MaxHeightDegree && weights.Length == points.Length, "The rows are long enough.");
        double[] binomials = Binomials(degree).Row;
        double unit = 1 / weights[0], reach = 0, across = 0;
        Span<Double4> result = height.Reset(total);
        fixed (Double4* factor = factors, one = result, other = spare)
        {
            // Horner's rule on scaled Bézier coefficients, whose products are convolutions. Lane 3 gathers the power of w.
            Double4* from = one, to = other;
            for (int i = 0; i <= degree; i++)
            {
                Vector3D point = points[i] - centre;
                double x = point.X * scale, weight = weights[i] * unit * binomials[i];
                factor[i] = new Double4(0, x, x, 1) * weight;
                from[i] = ((terms[Degree] * x) + terms[Degree - 1]).WithW(1) * weight;
                reach = double.MaxNative(reach, Math.Abs(x));
                across = double.MaxNative(across, Math.Abs(point.Y) + Math.Abs(point.Z));
            }

            for (int k = Degree - 2, length = degree; k >= 0; k--, length += degree)
            {
                Double4 term = terms[k];
                if (k == 0)
                    SubtractOwn(points, factor, from, length, result: to, term);
                else
                    Multiply(factor, degree, from, length, to, term);
                Double4* next = to;
                to = from;
                from = next;
            }

            double[] inverses = Binomials(total).Inverses;
            for (int i = 0; i <= total; i++)
            {
                Double4 value = from[i];
                if (Degree == 1)
                    value -= (points[i] - centre).ToLanes().WithX(0) * value.W;
                one[i] = value * inverses[i];
            }
        }

        double size = 0;
        for (int k = Degree; k >= 0; k--)
            size = (size * reach) + Math.Abs(terms[k].Y) + Math.Abs(terms[k].Z);
        height.Error = ((6 * total) + (16 * Degree) + 8) * ErrorFree.Unit * (size + across);
    }

    /// <summary>One step of Horner's rule: the product with (x, w), plus a coefficient times the new power of w.</summary>
    private static unsafe void Multiply(Double4* factor, int degree, Double4* from, int length, Double4* result, Double4 term)
    {
        for (int i = 0; i <= length + degree; i++)
        {
            Double4 sum = default;
            for (int j = Math.Max(i - length, 0), last = Math.Min(i, degree); j <= last; j++)
                sum = Double4.Fma(factor[j], from[i - j], sum);
            result[i] = Double4.Fma(term, sum.Last, sum);
        }
    }

    /// <summary>The last step of Horner's rule, which also takes off the arc's own y and z.</summary>
    private unsafe void SubtractOwn(
        ReadOnlySpan<Vector3D> points, Double4* factor, Double4* from, int length, Double4* result, Double4 term)
    {
        Multiply(factor, points.Length - 1, from, length, result, term);
        for (int j = 0; j < points.Length; j++)
        {
            Double4 own = (points[j] - centre).ToLanes().WithX(0) * -factor[j].W;
            for (int i = 0; i <= length; i++)
                result[i + j] = Double4.Fma(own, from[i].Last, result[i + j]);
        }
    }

    private static double[] ChebyshevNodes(int degree) =>
        [.. Enumerable.Range(0, degree + 1).Select(node => 0.5 - (0.5 * double.CosPi((node + 0.5) / (degree + 1))))];

    private static (double[] Row, double[] Inverses) Binomials(int n) => BinomialRows.GetOrAdd(n, static n =>
    {
        double[] row = Array.ConvertAll(Beziers.Binomials.Row<Ball>(n).ToArray(), binomial => binomial.High);
        return (row, Array.ConvertAll(row, binomial => 1 / binomial));
    });
}
