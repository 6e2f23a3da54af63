using System.Runtime.CompilerServices;

namespace RootService.Domain.Geometry;

/// <summary>A box in two parameters, by its centre and its radii.</summary>
internal readonly record struct ParameterBox(double S, double SRadius, double T, double TRadius)
{
    /// <summary>True if it lies wholly outside the box of radius 1 about zero. False if it is not finite.</summary>
    public bool MissesUnitBox
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Math.Abs(S) - SRadius > 1 | Math.Abs(T) - TRadius > 1;
    }

    /// <summary>True if it lies strictly inside the box with these radii about zero.</summary>
    public bool IsInside(double sRadius, double tRadius) => Math.Abs(S) + SRadius < sRadius && Math.Abs(T) + TRadius < tRadius;
}
