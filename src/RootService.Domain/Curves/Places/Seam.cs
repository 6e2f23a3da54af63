using RootService.Domain.Numerics;
using RootService.Domain.Solvers;
using RootService.Domain.Solvers.Certified;
using RootService.Domain.Splines;

namespace RootService.Domain.Curves.Places;

/// <summary>What a search found at one end of a closed curve.</summary>
/// <param name="Sign">The function's side as it leaves the start, or reaches the end; 0 if it never leaves the band.</param>
/// <param name="HasRoot">True if a root holds that end.</param>
/// <param name="IsFlat">True if the stretch of a zero interval does.</param>
internal readonly record struct SeamSide(int Sign, bool HasRoot, bool IsFlat)
{
    public static SeamSide AtStart(BandedSpline spline, Witness witness, CancellationToken cancellation) =>
        Read(witness.AtStart?.Sign, witness.IsFlatAtStart, spline, spline.Domain.Start, 0, cancellation);

    public static SeamSide AtEnd(BandedSpline spline, Witness witness, CancellationToken cancellation) =>
        Read(witness.AtEnd?.Sign, witness.IsFlatAtEnd, spline, spline.Domain.End, ^1, cancellation);

    private static SeamSide Read(int? sign, bool flat, BandedSpline spline, double x, Index end, CancellationToken cancellation)
    {
        if (flat || sign is not null)
            return new SeamSide(sign ?? 0, sign is not null, flat);
        return new SeamSide(Precision.Sign(new EndValue(spline, x, end, cancellation)), false, false);
    }

    /// <summary>The value at one end of the piece that holds x.</summary>
    private readonly struct EndValue(BandedSpline spline, double x, Index end, CancellationToken cancellation) : IExpression
    {
        public T Value<T>()
            where T : struct, IScalar<T> => SplinePiece<T>.At(spline, x, cancellation).Values[end];
    }
}

/// <summary>Joins the two ends of a closed curve as if they were the two sides of a knot.</summary>
internal static class Seam
{
    /// <summary>How the function meets zero at the seam; null if it does not, or if a zero interval takes the seam in.</summary>
    public static RootKind? Kind(SeamSide start, SeamSide end)
    {
        if (start.IsFlat || end.IsFlat || !(start.HasRoot || end.HasRoot || start.Sign == -end.Sign))
            return null;
        return start.Sign * end.Sign == 0 ? RootKind.Touching : Stretch.Kind(end.Sign, start.Sign);
    }

    /// <summary>The lowest order at a knot whose sides differ, the seam included. With no such knot, the higher half's.</summary>
    public static int Multiplicity(EndRoot? start, EndRoot? end)
    {
        if (start is not { } after || end is not { } before)
            return (start ?? end)?.Multiplicity ?? 1;
        int lowest = after.Order == before.Order ? int.MaxValue : Math.Min(after.Order, before.Order);
        lowest = after.HasKink ? Math.Min(lowest, after.Multiplicity) : lowest;
        lowest = before.HasKink ? Math.Min(lowest, before.Multiplicity) : lowest;
        return lowest < int.MaxValue ? lowest : Math.Max(after.Multiplicity, before.Multiplicity);
    }
}
