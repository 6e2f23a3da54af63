using System.Runtime.CompilerServices;
using RootService.Domain.Numerics;

namespace RootService.Domain.Geometry;

/// <summary>
/// An arc C(Middle + Radius·τ) for τ from −1 to 1, to first order. In each coordinate it is within Remainder of Centre +
/// Derivative·τ, and its derivative by τ is within DerivativeRadius of Derivative. The fourth lanes mean nothing.
/// </summary>
internal struct TaylorModel
{
    public Double4 Centre, Derivative, Remainder, DerivativeRadius;
    public double Middle, Radius;

    /// <summary>
    /// True if all tangents are less than a right angle apart. The distance between two points then shrinks when either moves
    /// towards the other.
    /// </summary>
    public readonly bool IsMonotone => Square(DerivativeRadius) < 0.49 * Square(Derivative);

    /// <summary>Bounds the sine of the angle between any tangent and <see cref="Derivative"/>.</summary>
    public readonly double ConeSine => Math.Sqrt(Square(DerivativeRadius) / Square(Derivative));

    /// <summary>A lower bound on the distance between the ends.</summary>
    public readonly double LeastChord => 2 * (Norm(Derivative) - Norm(DerivativeRadius));

    /// <summary>True if each tangent is less than a right angle from each of another arc's, taken with a sign.</summary>
    public readonly bool RunsWith(in TaylorModel other, double sign)
    {
        double radius = Norm(DerivativeRadius), otherRadius = Norm(other.DerivativeRadius);
        double turn = (Norm(Derivative) * otherRadius) + (Norm(other.Derivative) * radius) + (radius * otherRadius);
        return 0.99 * sign * (Derivative * other.Derivative).SumOfThree > turn;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Square(Double4 vector) => (vector * vector).SumOfThree;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Norm(Double4 vector) => Math.Sqrt(Square(vector));
}
