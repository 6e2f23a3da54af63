using System.Runtime.CompilerServices;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Spans;

/// <summary>Y and its first two derivatives at one parameter of a <see cref="BezierSpan"/>.</summary>
internal readonly record struct Jet(DoubleDouble4 Value, DoubleDouble4 Derivative, Double4 SecondDerivative)
{
    /// <summary>H = X′·W − X·W′, which points along the curve.</summary>
    public DoubleDouble4 Tangent
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (Derivative * Value.Last) - (Value * Derivative.Last);
    }

    /// <summary>H′ = X″·W − X·W″.</summary>
    public Double4 TangentDerivative
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (SecondDerivative * Value.High.W) - (Value.High * SecondDerivative.W);
    }
}
