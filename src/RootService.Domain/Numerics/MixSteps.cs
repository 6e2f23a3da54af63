using System.Runtime.CompilerServices;

namespace RootService.Domain;

/// <summary>Two doubles: the parts of a double-double, or two numbers that are worked on alike.</summary>
internal readonly record struct DoublePair(double First, double Second);

/// <summary>The step of de Casteljau's algorithm, a·wa + b·wb, for exact weights that are not negative.</summary>
internal interface IMixStep
{
    static abstract DoublePair Mix(DoublePair a, double wa, DoublePair b, double wb);
}

/// <summary>Mixes two numbers separately, each with two roundings.</summary>
internal readonly struct SideBySideStep : IMixStep
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoublePair Mix(DoublePair a, double wa, DoublePair b, double wb) =>
        new(Math.FusedMultiplyAdd(a.First, wa, b.First * wb), Math.FusedMultiplyAdd(a.Second, wa, b.Second * wb));
}

/// <summary>Mixes double-doubles, within 8·u²·(|a|·wa + |b|·wb).</summary>
internal readonly struct DoubleDoubleStep : IMixStep
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoublePair Mix(DoublePair a, double wa, DoublePair b, double wb)
    {
        double left = ErrorFree.Product(a.First, wa, out double leftTail);
        double right = ErrorFree.Product(b.First, wb, out double rightTail);
        double sum = ErrorFree.Sum(left, right, out double carry);
        double tail = Math.FusedMultiplyAdd(a.Second, wa, leftTail) + Math.FusedMultiplyAdd(b.Second, wb, rightTail) + carry;
        double high = ErrorFree.Sum(sum, tail, out double low);
        return new DoublePair(high, low);
    }
}
