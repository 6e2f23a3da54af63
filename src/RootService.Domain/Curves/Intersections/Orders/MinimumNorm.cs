using RootService.Domain.Beziers;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;
using RootService.Domain.Solvers.Certified;
using RootService.Domain.Splines;

namespace RootService.Domain.Curves.Intersections.Orders;

/// <summary>
/// The least size of a polynomial p with the coefficients (y, z), on a range about zero. It is taken at an end or where p·p′ is
/// zero, and the certified solver finds those places.
/// </summary>
/// <param name="At">Where the size is least.</param>
/// <param name="Upper">Bounds the size there.</param>
/// <param name="Lower">The size is nowhere less.</param>
internal readonly record struct MinimumNorm(double At, double Upper, double Lower)
{
    /// <summary>A zero of high order is slow to solve for, but so flat that one of a few samples is small.</summary>
    private const int Samples = 16;

    /// <summary>A place with a size up to <paramref name="small"/> may be given in place of the least.</summary>
    public static MinimumNorm Of(ReadOnlySpan<Vector3D> powers, Interval range, double small, CancellationToken cancellation)
    {
        MinimumNorm least = new MinimumNorm(0, double.PositiveInfinity, double.PositiveInfinity)
            .With(powers, 0).With(powers, range.Start).With(powers, range.End);
        for (int i = 1; i < Samples && least.Upper > small && powers.Length > 2; i++)
            least = least.With(powers, Linear.At(range.Start, range.End, (double)i / Samples));
        if (least.Upper <= small)
            return least with { Lower = 0 };

        Ball[] rate = Rate(powers, range, cancellation);
        Span<double> rounded = stackalloc double[rate.Length];
        double largest = 0, error = Ball.Underflow;
        for (int i = 0; i < rate.Length; i++)
        {
            rounded[i] = rate[i].High;
            largest = Math.Max(largest, Math.Abs(rate[i].High));
            error = Math.Max(error, 2 * (Math.Abs(rate[i].Low) + rate[i].Radius));
        }

        if (!double.IsFinite(largest + error))
            return new MinimumNorm(0, double.PositiveInfinity, 0);

        // With the rounding as its tolerance, every exact zero lies in a stretch that the solver reports.
        TierPipeline pipeline = TierPipeline.Rent();
        try
        {
            pipeline.SolveMany(rate.Length - 1, rounded, level: 0, tolerance: error, cancellation);
            foreach (ref Root root in pipeline.Findings.Roots.Items)
                least = least.With(powers, Linear.At(range.Start, range.End, root.X));
        }
        finally
        {
            pipeline.Return();
        }

        // Along a stretch |p|² changes by at most this.
        double drift = 4 * ((Banded.RelativeRounding * largest) + error);
        return least with { Lower = Math.Sqrt(Math.Max((least.Lower * least.Lower) - drift, 0)) * (1 - 1e-15) };
    }

    /// <summary>The Bézier coefficients of p·p′, with the range as the unit.</summary>
    private static Ball[] Rate(ReadOnlySpan<Vector3D> powers, Interval range, CancellationToken cancellation)
    {
        var rate = new Ball[(2 * powers.Length) - 2];
        var row = new Ball[powers.Length];
        for (int axis = 1; axis <= 2; axis++)
        {
            for (int k = 0; k < row.Length; k++)
                row[k] = Ball.From(powers[k][axis]);
            if (Array.TrueForAll(row, static term => term.IsZero))
                continue;
            BezierAlgebra.ShiftPowers<Ball>(row, Ball.From(range.Start), cancellation);
            BezierAlgebra.FromPowers<Ball>(row, Ball.From(range.End) - Ball.From(range.Start), cancellation);
            Ball[] scaled = BezierRows.Scaled(row);
            BezierAlgebra.AddProduct(rate, Ball.From(1), scaled, BezierAlgebra.Slope(scaled), cancellation);
        }

        BezierAlgebra.Unscale<Ball>(rate);
        return rate;
    }

    /// <summary>Takes in one more place. Horner's rule is within 2n·u of the sum of the terms' sizes.</summary>
    private MinimumNorm With(ReadOnlySpan<Vector3D> powers, double x)
    {
        Vector3D value = default;
        double terms = 0;
        for (int k = powers.Length - 1; k >= 0; k--)
            (value, terms) = ((x * value) + powers[k], (Math.Abs(x) * terms) + Math.Abs(powers[k].Y) + Math.Abs(powers[k].Z));
        double size = double.Hypot(value.Y, value.Z);
        double rounding = (2 * (powers.Length + 1) * ErrorFree.Unit * terms) + Ball.Underflow;
        double lower = Math.Min(Lower, Math.Max(size - rounding, 0));
        return size + rounding < Upper ? new MinimumNorm(x, size + rounding, lower) : this with { Lower = lower };
    }
}
