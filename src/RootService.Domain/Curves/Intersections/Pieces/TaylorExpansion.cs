using System.Runtime.CompilerServices;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Intersections.Pieces;

/// <summary>
/// A piece as a polynomial about one of its places, homogeneous and measured from a point nearby. It also continues the
/// piece past its ends. Its variable is the share of the span in units of <see cref="Unit"/>, which keeps the terms alike
/// in size.
/// </summary>
internal readonly struct TaylorExpansion
{
    private const int TermsOnStack = 16;

    private readonly Ball4[] terms;

    [SkipLocalsInit]
    public TaylorExpansion(CurvePosition place, in HomogeneousPoint origin)
    {
        BezierSpan piece = place.Piece;
        int degree = piece.Degree;
        Unit = 0.5 / Math.Max(degree, 1);
        bool forwards = place.At <= SpanSection.One / 2;
        SpanSection side = forwards ? new SpanSection(place.At, SpanSection.One) : new SpanSection(0, place.At);
        Span<HomogeneousPoint> row =
            degree < TermsOnStack ? stackalloc HomogeneousPoint[TermsOnStack] : new HomogeneousPoint[degree + 1];
        row = row[..(degree + 1)];
        piece.Restrict(side, row);
        if (!forwards)
            row.Reverse();

        // Term k is C(d, k) times the k-th difference. It takes in k + 1 control points, and so the heaviest of their errors.
        DoubleDouble4 half = DoubleDouble4.Repeat(Ball.From(0.5));
        Span<double> weights = degree < TermsOnStack ? stackalloc double[TermsOnStack] : new double[degree + 1];
        for (int i = 0; i <= degree; i++)
        {
            row[i] = row[i].MeasuredFrom(origin);
            weights[i] = Math.Max(row[i].Weight, i > 0 ? weights[i - 1] : 0);
        }

        Double4 noise = new Double4(32 * piece.Error).WithW(512 * (degree + 1) * UnitSquared);
        double factor = 1, stride = (forwards ? 2 : -2) * Unit / (side.Length * SpanSection.Step);
        terms = new Ball4[degree + 1];
        for (int k = 0; k <= degree; k++)
        {
            Double4 term = row[0].Coordinates.High * factor;
            terms[k] = new Ball4(
                term, (Double4.Abs(term) * (((5 * k) + 2) * ErrorFree.Unit)) + (noise * (Math.Abs(factor) * weights[k])));
            for (int i = 0; i < degree - k; i++)
                row[i] = new(DoubleDouble4.Mix(row[i + 1].Coordinates, half, row[i].Coordinates, -half));
            factor *= stride * (degree - k) / (k + 1);
        }
    }

    private TaylorExpansion(Ball4[] terms, double unit) => (this.terms, Unit) = (terms, unit);

    /// <summary>The share of the span that the variable 1 stands for.</summary>
    public double Unit { get; }

    private static double UnitSquared => ErrorFree.Unit * ErrorFree.Unit;

    /// <summary>The same in the coordinates of a frame, times <paramref name="scale"/>.</summary>
    public TaylorExpansion In(in Frame frame, double scale)
    {
        (Vector3D along, Vector3D across, Vector3D up) = (scale * frame.Along, scale * frame.Across, scale * frame.Up);
        Ball4 ofX = Ball4.Exactly(along.X, across.X, up.X, 0), ofY = Ball4.Exactly(along.Y, across.Y, up.Y, 0);
        Ball4 ofZ = Ball4.Exactly(along.Z, across.Z, up.Z, 0), ofW = Ball4.Exactly(0, 0, 0, 1);
        var turned = new Ball4[terms.Length];
        for (int k = 0; k < terms.Length; k++)
            turned[k] = (terms[k].X * ofX) + (terms[k].Y * ofY) + (terms[k].Z * ofZ) + (terms[k] * ofW);
        return new TaylorExpansion(turned, Unit);
    }

    /// <summary>Encloses the first Taylor coefficients of the Euclidean curve, about every point of a ball.</summary>
    [SkipLocalsInit]
    public void Series(in Ball4 about, Span<Ball4> series)
    {
        Span<Ball4> shifted = terms.Length <= TermsOnStack ? stackalloc Ball4[TermsOnStack] : new Ball4[terms.Length];
        terms.CopyTo(shifted);
        for (int round = 0; round < Math.Min(series.Length, terms.Length); round++)
        {
            for (int k = terms.Length - 2; k >= round; k--)
                shifted[k] += shifted[k + 1] * about;
        }

        Ball4 inverse = shifted[0].W.Inverse;
        for (int k = 0; k < series.Length; k++)
        {
            Ball4 rest = k < terms.Length ? shifted[k] : default;
            for (int j = 1; j <= k && j < terms.Length; j++)
                rest -= shifted[j].W * series[k - j];
            series[k] = rest * inverse;
        }
    }

    /// <summary>The derivative by the share of the span, and how far it strays within a share either way.</summary>
    public Vector3D Velocity(double within, out double derivativeRadius)
    {
        Span<Ball4> series = stackalloc Ball4[2];
        Series(Ball4.Repeat(0, within / Unit), series);
        derivativeRadius = (series[1].Error.Norm() + (2 * ErrorFree.Unit * series[1].Value.Norm())) / Unit;
        return 1 / Unit * series[1].Value;
    }
}
