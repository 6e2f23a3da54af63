namespace RootService.Domain;

/// <summary>Operations that the changes of form need on top of <see cref="IScalar{T}"/>.</summary>
internal static class Scalars
{
    /// <summary><paramref name="value"/> times 2^<paramref name="exponent"/>, for any exponent.</summary>
    public static T Scale<T>(T value, int exponent)
        where T : struct, IScalar<T> => value switch
        {
            _ when exponent == 0 => value,
            Ball ball => (T)(object)ball.Scaled(exponent),
            Rational exact =>
                (T)(object)new Rational(exact.Numerator << Math.Max(exponent, 0), exact.Denominator << Math.Max(-exponent, 0)),
            _ => throw new NotSupportedException(),
        };

    /// <summary>The sign, or null where a ball leaves it in doubt.</summary>
    public static int? Sign<T>(T value)
        where T : struct, IScalar<T> => value switch
        {
            Ball ball => ball.Sign,
            Rational exact => exact.Sign,
            _ => throw new NotSupportedException(),
        };

    public static T Min<T>(T left, T right)
        where T : struct, IScalar<T> => -T.Max(-left, -right);

    /// <summary>The exponent of the power of two at or below the largest size in the list; 0 if all are zero.</summary>
    public static int Exponent(params ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
            largest = Math.Max(largest, Math.Abs(value));
        return largest == 0 ? 0 : Math.ILogB(Math.Min(largest, double.MaxValue));
    }

    /// <summary>The largest double in place of an overflow.</summary>
    public static double Saturate(double value) => Math.Clamp(value, double.MinValue, double.MaxValue);
}
