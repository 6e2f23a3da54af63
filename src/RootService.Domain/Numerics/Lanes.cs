using System.Runtime.Intrinsics;

namespace RootService.Domain;

/// <summary>How many doubles one instruction works on. Every width computes the same bits.</summary>
internal static class Lanes
{
    /// <summary>The widest lane count, and so the stride of data that is laid out for lanes.</summary>
    public const int Stride = 8;

    public static int Widest =>
        Vector512.IsHardwareAccelerated ? 8 : Vector256.IsHardwareAccelerated ? 4 : Vector128.IsHardwareAccelerated ? 2 : 1;
}
