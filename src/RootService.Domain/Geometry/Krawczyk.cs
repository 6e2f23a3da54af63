using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RootService.Domain.Numerics;

namespace RootService.Domain.Geometry;

/// <summary>
/// Krawczyk's operator for two unknowns: F(σ, τ) = gap + a·σ − b·τ + a remainder, seen along the common normal of a and b.
/// The rows of its preconditioner are each at right angles to one of the two, so each measures one parameter alone.
/// </summary>
internal readonly struct Krawczyk
{
    private readonly Vector3D ofS, ofT;

    /// <summary>What rounding lets each row see of the other parameter.</summary>
    private readonly double sLeak, tLeak;

    /// <summary>And what it lets the normal see of both.</summary>
    private readonly double normalLeak;

    public Krawczyk(in Vector3D a, in Vector3D b)
    {
        Normal = a.Cross(b);
        Vector3D first = b.Cross(Normal), second = a.Cross(Normal);
        ofS = Inverse(first.Dot(a)) * first;
        ofT = -Inverse(second.Dot(b)) * second;
        (sLeak, tLeak) = (Math.Abs(ofS.Dot(b)), Math.Abs(ofT.Dot(a)));
        normalLeak = Math.Abs(Normal.Dot(a)) + Math.Abs(Normal.Dot(b));
    }

    /// <summary>a × b.</summary>
    public Vector3D Normal { get; }

    /// <summary>Newton's step: the (σ, τ) that closes a gap. If a and b are parallel it is not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double S, double T) Solve(in Vector3D gap) => (-ofS.Dot(gap), -ofT.Dot(gap));

    /// <summary>How far that solution moves at most, when each coordinate of the gap moves by at most this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double S, double T) Spread(Double4 change)
    {
        Vector3D sizes = Vector3D.FromLanes(change);
        return (Vector3D.Abs(ofS).Dot(sizes), Vector3D.Abs(ofT).Dot(sizes));
    }

    /// <summary>
    /// The image of the box with these radii about zero, on which no coordinate of the remainder exceeds
    /// <paramref name="remainder"/>. It holds every zero of F in the box. If it lies inside the box, there is one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ParameterBox Step(in Vector3D gap, Double4 remainder, double sRadius = 1, double tRadius = 1)
    {
        (double s, double t) = Solve(gap);
        (double sSpread, double tSpread) = Spread(remainder);
        return new ParameterBox(s, sSpread + (sLeak * tRadius), t, tSpread + (tLeak * sRadius));
    }

    /// <summary>Bounds how far F·<see cref="Normal"/> moves from gap·<see cref="Normal"/> on the box of radius 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NormalDrift(Double4 remainder) => Vector3D.Abs(Normal).Dot(Vector3D.FromLanes(remainder)) + normalLeak;

    /// <summary>
    /// The <see cref="Step"/> on the box of radius 1, with the test along the normal. False proves that F has no zero there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool MayVanish(bool planar, Double4 gap, Double4 a, Double4 b, Double4 remainder, out ParameterBox image)
    {
        if (!planar)
            return MayVanishInSpace(gap, a, b, remainder, out image);
        image = StepInPlane(gap.Lanes, a.Lanes, b.Lanes, remainder.Lanes);
        return !image.MissesUnitBox;
    }

    private static bool MayVanishInSpace(Double4 gap, Double4 a, Double4 b, Double4 remainder, out ParameterBox image)
    {
        var krawczyk = new Krawczyk(Vector3D.FromLanes(a), Vector3D.FromLanes(b));
        Vector3D offset = Vector3D.FromLanes(gap);
        image = krawczyk.Step(offset, remainder);
        return !(image.MissesUnitBox || Math.Abs(krawczyk.Normal.Dot(offset)) > krawczyk.NormalDrift(remainder) + Ball.Underflow);
    }

    /// <summary>
    /// Cramer's rule, with σ in lanes 0 and 1 and τ in lanes 2 and 3. Without this copy the benchmark's pairs of cubics take
    /// 2.3 times as long.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ParameterBox StepInPlane(
        Vector256<double> gap, Vector256<double> a, Vector256<double> b, Vector256<double> remainder)
    {
        Vector256<long> twice = Vector256.Create(0L, 1, 0, 1);
        Vector256<double> rows = Swapped(Vector256.Create(b.GetLower(), a.GetLower()));
        Vector256<double> products = rows * Vector256.Shuffle(gap, twice), areas = rows * Vector256.Shuffle(a, twice);
        Vector256<double> bounds = Vector256.Abs(rows) * Vector256.Shuffle(remainder, twice);
        double inverse = Inverse(areas[0] - areas[1]);
        products = (Swapped(products) - products) * inverse;
        bounds = (bounds + Swapped(bounds)) * Math.Abs(inverse);
        return new ParameterBox(products[0], bounds[0], products[2], bounds[2]);
    }

    /// <summary>NaN for a number so small that underflow may have spoilt it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Inverse(double value) => Math.Abs(value) > 1e-200 ? 1 / value : double.NaN;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Swapped(Vector256<double> pairs) => Vector256.Shuffle(pairs, Vector256.Create(1L, 0, 3, 2));
}
