using System.Diagnostics;
using System.Runtime.CompilerServices;
using RootService.Domain.Beziers;
using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;
using static RootService.Domain.Solvers.Certified.Doubles.LeafRows;

namespace RootService.Domain.Solvers.Certified.Doubles;

/// <summary>
/// <see cref="Correction"/> in plain doubles, with the same names. That gives the last bit of x where a span is narrow beside its
/// knots, as most of a long spline's are (docs/internals/proofs.md).
/// </summary>
internal readonly unsafe struct RoughCorrection : ILeafKernel
{
    private const double Unit = ErrorFree.Unit;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static uint Run<T>(double* rows, int degree)
        where T : struct, ILanes<T>
    {
        Debug.Assert(degree is >= 1 and <= BernsteinLanes.HighestLowDegree, "The group has rows for the coefficients.");
        T t = 1 - (1 - T.Load(rows + Guess));
        T value = BernsteinLanes.Evaluate(rows + Coefficients, Lanes.Stride, degree, t, out T slope);
        T size = T.Load(rows + Size), error = T.Load(rows + Error), band = T.Load(rows + Band);
        T curvature = T.Load(rows + Curvature);
        T valueError = T.Fma(size, (degree + 4.0) * Unit, error);
        T slopeError = valueError * (2.0 * degree);
        T inverse = 1 / slope, shift = value * inverse, flatness = T.Abs(inverse);

        T near = (T.Abs(value) + valueError) * flatness * 2;
        T reach = T.Fma(band + band, flatness, near);
        T slopeLoss = T.Fma(curvature, reach, T.Fma(band, 2.0 * degree, slopeError)) * flatness;
        T doubt = T.Fma(T.Abs(shift), T.Fma(curvature, near, slopeError), valueError) * flatness * 1.5;
        T clearance = reach + Leaf.Blur;

        // The zero is within `miss` of x, and `gap` is the distance from x to its nearer neighbour.
        T start = T.Load(rows + Start), width = T.Load(rows + End) - start;
        T x = Lanes.Sum(start, (t - shift) * width, out T carry);
        T miss = T.Fma(doubt + (4 * Unit), width, T.Abs(carry)) * RoughLanes.RoundUp;
        T gap = T.Abs(x) - (T.Abs(x) * (1 - Unit));

        T.Store(x, rows + X);
        T.Store(-carry / width * slope, rows + Residual);
        T inside = (t - clearance > T.Load(rows + Low)) & (t + clearance < T.Load(rows + High));
        return T.Bits(inside & (slopeLoss < 0.25) & (miss < gap));
    }
}
