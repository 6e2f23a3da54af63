using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Geometry;

namespace RootService.Domain.Curves.Intersections.Orders;

/// <summary>How far a change of one piece's control points within the band can move each derivative of its graph.</summary>
internal readonly struct DerivativeBand
{
    private readonly int degree;
    private readonly double width, speed;

    /// <summary>The band where a piece is expanded.</summary>
    public DerivativeBand(in TaylorExpansion curve, int degree, in ContactBand band)
    {
        Span<Ball4> series = stackalloc Ball4[4];
        curve.Series(default, series);
        double step = series[1].Value.Norm();
        this.degree = degree;
        width = (4 * band.Rho) + band.Tolerance;
        speed = Math.Max(step / curve.Unit, 16 * degree * width);
        double turning = Math.Max(series[2].Value.Norm() / (step * step), Math.Sqrt(series[3].Value.Norm() / step) / step);
        Bend = Math.Min(Math.Max(4 * turning, 1 / speed), 1 / (8 * width));
    }

    /// <summary>The band of each derivative is at least this many times that of the one before, per length.</summary>
    public double Bend { get; }

    /// <summary>The band of the angle between the curves.</summary>
    public double OfAngle => Of(1, 1);

    /// <summary>The band of derivative <paramref name="order"/> over order!, with lengths in a given unit.</summary>
    public double Of(int order, double unit)
    {
        double sum = 0, term = width / unit;
        for (int j = 1; j <= order; j++)
        {
            term *= 2 * unit / speed * Math.Max(degree - j + 1, 0) / j;
            sum = j == 1 ? term : (sum * Bend * unit) + term;
        }

        return sum;
    }
}
