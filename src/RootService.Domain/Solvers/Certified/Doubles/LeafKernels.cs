using System.Diagnostics;
using System.Runtime.CompilerServices;
using RootService.Domain.Beziers;
using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;
using static RootService.Domain.Solvers.Certified.Doubles.LeafRows;

namespace RootService.Domain.Solvers.Certified.Doubles;

/// <summary>Where the rows of a group of leaves start, a lane for each leaf. The coefficients' two parts come last.</summary>
internal static class LeafRows
{
    public const int Low = 0 * Row, High = 1 * Row, Sign = 2 * Row, Curvature = 3 * Row;
    public const int Size = 4 * Row, Band = 5 * Row, Error = 6 * Row, Start = 7 * Row, End = 8 * Row;

    // Newton's method: the point, its bracket, and the leaf's width, which becomes infinite when the lane stops.
    public const int Guess = 9 * Row, Below = 10 * Row, Above = 11 * Row, Tolerance = 12 * Row;
    public const int X = 13 * Row, Residual = 14 * Row, Coefficients = 15 * Row;

    private const int Row = Lanes.Stride;
}

/// <summary>Work on one vector of leaves, which returns a bit for each lane.</summary>
internal unsafe interface ILeafKernel
{
    static abstract uint Run<T>(double* rows, int degree)
        where T : struct, ILanes<T>;
}

/// <summary>Moves the guesses of low-degree leaves without a bracket, which is nearly always enough.</summary>
internal readonly unsafe struct FreeSteps : ILeafKernel
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static uint Run<T>(double* rows, int degree)
        where T : struct, ILanes<T>
    {
        T.Store(BernsteinLanes.Approach(rows + Coefficients, Lanes.Stride, degree, T.Load(rows + Guess), steps: 3), rows + Guess);
        return 0;
    }
}

/// <summary>
/// Moves the guesses, and returns the lanes that want another step. A lane stops for good at its first small step, so
/// its result does not depend on its neighbours.
/// </summary>
internal readonly unsafe struct NewtonStep : ILeafKernel
{
    /// <summary>A step this small, as a share of the leaf, leaves an error that one compensated step removes.</summary>
    private const double CloseEnough = 1.0 / (1 << 17);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static uint Run<T>(double* rows, int degree)
        where T : struct, ILanes<T>
    {
        T t = T.Load(rows + Guess), low = T.Load(rows + Below), high = T.Load(rows + Above), tolerance = T.Load(rows + Tolerance);
        T next = BernsteinLanes.Step(rows + Coefficients, Lanes.Stride, degree, t, T.Load(rows + Sign), ref low, ref high);
        T step = T.Abs(next - t) * (degree / CloseEnough);
        T.Store(T.Select(tolerance < double.PositiveInfinity, next, t), rows + Guess);
        T.Store(T.Select(step > tolerance, tolerance, double.PositiveInfinity), rows + Tolerance);
        T.Store(low, rows + Below);
        T.Store(high, rows + Above);
        return T.Bits(step > tolerance);
    }
}

/// <summary>One compensated Newton step with its error bounds. Returns the lanes whose root it proves.</summary>
internal readonly unsafe struct Correction : ILeafKernel
{
    private const double Unit = ErrorFree.Unit;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static uint Run<T>(double* rows, int degree)
        where T : struct, ILanes<T>
    {
        Debug.Assert(degree is >= 1 and <= Binomials.MaxFloatingDegree && T.Count <= Lanes.Stride, "The rows hold a vector.");
        T t = 1 - (1 - T.Load(rows + Guess));
        T value = BernsteinLanes.EvaluateCompensated(rows + Coefficients, degree, t, out T slope);
        T size = T.Load(rows + Size), error = T.Load(rows + Error), band = T.Load(rows + Band);
        T curvature = T.Load(rows + Curvature);
        T valueError = T.Fma(size, 8.0 * (degree + 2) * (degree + 2) * Unit * Unit, error);
        T slopeError = T.Fma(size, ((4.0 * degree) + 16) * Unit, error + error) * (double)degree;
        T inverse = 1 / slope, shift = value * inverse, flatness = T.Abs(inverse);

        // In docs/internals/proofs.md: valueError is E0, slopeError E1, curvature K, near ρ, reach r and doubt D.
        // The zero is within ρ of t, and the whole stretch within r.
        T near = (T.Abs(value) + valueError) * flatness * 2;
        T reach = T.Fma(band + band, flatness, near);
        T slopeLoss = T.Fma(curvature, reach, T.Fma(band, 2.0 * degree, slopeError)) * flatness;
        T doubt = T.Fma(T.Abs(shift), T.Fma(curvature, near, slopeError), valueError) * flatness * 4;
        T clearance = reach + (4 * Leaf.Blur);

        // x = start + (t − shift)·width, in double-double.
        T start = T.Load(rows + Start);
        T width = Lanes.Sum(T.Load(rows + End), -start, out T widthLow);
        T run = t * width;
        T leading = Lanes.Sum(start, run, out T carry);
        T trailing = carry + (T.Fma(t, width, -run) + T.Fma(t, widthLow, -shift * width));
        T x = leading + trailing;

        T.Store(x, rows + X);
        T.Store((x - leading - trailing) / width * slope, rows + Residual);
        T.Store(t - shift, rows + Guess);
        return T.Bits((slopeLoss < 0.25) & (doubt * width < T.Abs(x) * (Unit / 8)))
            & T.Bits((t - clearance > T.Load(rows + Low)) & (t + clearance < T.Load(rows + High)));
    }
}
