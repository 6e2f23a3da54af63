using RootService.Domain.Numerics;

namespace RootService.Domain.Forms.Reductions;

/// <summary>
/// Multiplies a question by a power of two, which changes no root. Balls and lanes underflow on tiny numbers, and would leave
/// them all to fractions.
/// </summary>
internal static class Magnification
{
    /// <summary>Null if a number would overflow.</summary>
    public static double[]? Of(ReadOnlySpan<double> values, int exponent)
    {
        // Two factors reach every exponent.
        double first = Math.ScaleB(1, exponent / 2), second = Math.ScaleB(1, exponent - (exponent / 2));
        double[] larger = GC.AllocateUninitializedArray<double>(values.Length);
        for (int i = 0; i < larger.Length; i++)
            larger[i] = values[i] * first * second;
        return Scalars.AllFinite(larger) ? larger : null;
    }

    /// <summary>Null if the level or the tolerance would overflow.</summary>
    public static RootOptions? Of(RootOptions options, int exponent) =>
        Of([options.Level, options.Tolerance ?? 0], exponent) is [var level, var tolerance]
            ? options with { Level = level, Tolerance = options.Tolerance is null ? null : tolerance }
            : null;

    /// <summary>Gives the reduction of a magnified question the residuals of the original.</summary>
    public static Reduction Undo(Reduction magnified, int exponent) =>
        magnified with { Residual = root => Math.ScaleB(magnified.Residual?.Invoke(root) ?? root.Residual, -exponent) };
}
