using System.Runtime.CompilerServices;
using RootService.Domain.Beziers;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Spans;

// Values and derivatives at a parameter in doubles, for Newton's steps along one curve. Their bounds are multiples of the
// sizes: no Bézier coefficient of X exceeds Extent, and none of W exceeds 1 (docs/internals/proofs-curves.md).
internal sealed partial class BezierSpan
{
    /// <summary>The power form is the quickest to evaluate, but its errors grow as 3^d.</summary>
    private const int MostInPowers = 8;

    private DoubleDouble4[]? jetPowers;

    /// <summary>ε: bounds the errors of <see cref="Jet.Value"/> and <see cref="Jet.Derivative"/>.</summary>
    public double JetError { get; }

    /// <summary>β: bounds the error of <see cref="Jet.SecondDerivative"/>, and of what else is computed in doubles.</summary>
    public double RoughJetError { get; }

    private static ReadOnlySpan<int> PowersOfThree => [1, 3, 9, 27, 81, 243, 729, 2187, 6561];

    /// <summary>For <paramref name="s"/> from 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Jet JetAt(double s)
    {
        if (Degree > MostInPowers)
            return ByDeCasteljau(s);
        DoubleDouble4[] powers = jetPowers ?? ToJetPowers();
        DoubleDouble4 slope = powers[Degree], value = slope.Horner(s, powers[Degree - 1]);
        Double4 halfSecond = default;
        for (int k = Degree - 2; k >= 0; k--)
        {
            halfSecond = (halfSecond * s) + slope.High;
            slope = slope.Horner(s, value);
            value = value.Horner(s, powers[k]);
        }

        return new Jet(value.Renormalised, slope.Renormalised, halfSecond + halfSecond);
    }

    /// <summary>The point at every parameter within <paramref name="radius"/> of a jet's plus <paramref name="step"/>.</summary>
    /// <returns>False if its error may exceed 3u times the extent.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryPoint(in Jet jet, double step, double radius, out PointBall point)
    {
        // η of the proof. Y′ is at most q = 2d times the sizes, and Y″ at most q² times.
        double rate = 2 * Degree, move = rate * Math.Abs(step);
        double error = (2 * JetError) + (rate * radius) + (move * (move + (8 * Unit)));
        var at = DoubleDouble4.Sum(jet.Value.High, jet.Value.Low + (jet.Derivative.High * step));
        DoubleDouble4 weight = at.Last;
        Double4 inverse = Double4.One / weight.High, offset = at.High * inverse;
        Double4 rest = Double4.Fma(-offset, weight.High, at.High) + (at.Low - (offset * weight.Low));
        var sum = DoubleDouble4.Sum(Origin.ToLanes(), offset);
        sum = DoubleDouble4.Sum(sum.High, sum.Low + (rest * inverse));

        // The last sum is exact on a constant axis, and else within 4u² of the coordinate.
        Double4 extent = Extent.ToLanes(), ofSum = Double4.Abs(sum.High) * (4 * Unit * Unit);
        Double4 errors = (extent * inverse * (2.5 * error)) + Double4.IfLess(default, extent, ofSum, default);
        point = new PointBall(Vector3D.FromLanes(sum.High), Vector3D.FromLanes(sum.Low), Vector3D.FromLanes(errors));
        return error <= Unit * weight.High.X;
    }

    private static (double Fine, double Rough) JetErrors(int degree)
    {
        double order = degree + 1, growth = degree > MostInPowers ? 1 : PowersOfThree[degree];
        return (8 * Unit * Unit * order * order * order * (growth + 16), 16 * Unit * order * degree * degree * growth);
    }

    /// <summary>The last two rows of the triangle give the derivatives.</summary>
    [SkipLocalsInit]
    private Jet ByDeCasteljau(double s)
    {
        Span<DoubleDouble4> row = stackalloc DoubleDouble4[Degree + 1];
        Coordinates.CopyTo(row);
        Double4 second = default;
        for (int length = Degree; length > 1; length--)
        {
            if (length == 2)
                second = (row[2].High - row[1].High - (row[1].High - row[0].High)) * (Degree * (Degree - 1));
            for (int i = 0; i < length; i++)
                row[i] += (row[i + 1] - row[i]) * s;
        }

        DoubleDouble4 rise = row[1] - row[0];
        return new Jet(row[0] + (rise * s), rise * Degree, second);
    }

    /// <summary>The coefficient of s^k is C(d, k) times the k-th forward difference.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private unsafe DoubleDouble4[] ToJetPowers()
    {
        ReadOnlySpan<DoubleDouble4> above = Coordinates;
        var row = new DoubleDouble4[above.Length];
        double* binomials = Binomials.Row(Degree);
        row[0] = above[0];
        for (int k = 1; k < row.Length; k++, above = row)
        {
            for (int i = row.Length - 1; i >= k; i--)
                row[i] = above[i] - above[i - 1];
            if (k > 1)
                row[k - 1] *= binomials[2 * (k - 1)];
        }

        return jetPowers = row;
    }
}
