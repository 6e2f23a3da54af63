using System.Runtime.InteropServices;
using RootService.Domain.Splines;

namespace RootService.Domain.Geometry;

/// <summary>The knots and the degree of a curve that comes without them.</summary>
internal static class DefaultKnots
{
    /// <summary>The knots of a Bézier curve on [0, 1], for degrees 1 to 3.</summary>
    private static readonly double[][] OfBeziers = [Clamped(1, 2), Clamped(2, 3), Clamped(3, 4)];

    /// <summary>A copy. The lines, arcs and cubics of a drawing share theirs, which saves a quarter of their memory.</summary>
    public static double[] CopyOrShare(ReadOnlySpan<double> knots)
    {
        foreach (double[] shared in OfBeziers)
        {
            if (MemoryMarshal.AsBytes(knots).SequenceEqual(MemoryMarshal.AsBytes(shared.AsSpan())))
                return shared;
        }

        return knots.ToArray();
    }

    /// <summary>Evenly spaced and clamped on [0, 1].</summary>
    public static double[] Clamped(int degree, int count)
    {
        if (count <= degree)
            throw InvalidInputException.For($"points", $"Found {count} points; degree {degree} needs at least {degree + 1}.");
        double[] knots = new double[count + degree + 1];
        int spans = count - degree;
        for (int i = 0; i < knots.Length; i++)
            knots[i] = (double)Math.Clamp(i - degree, 0, spans) / spans;
        return knots;
    }

    /// <summary>That of one Bézier piece if there are no knots, and else the only one that fits them.</summary>
    public static int Degree(int count, ReadOnlySpan<double> knots, ReadOnlySpan<int> multiplicities)
    {
        if (knots.IsEmpty)
        {
            return count - 1 <= BSpline.MaxDegree
                ? count - 1
                : throw InvalidInputException.For(
                    $"degree",
                    $"Found none, so the {count} points are one Bézier piece; expected a degree of {BSpline.MaxDegree} at most.");
        }

        if (!multiplicities.IsEmpty)
            return Checked(KnotConventions.CheckMultiplicities(BSpline.MaxDegree, knots, multiplicities) - count - 1, count);

        // Rhino's knots are two short. Clamped ends tell the two apart, since no knot may stand more than d + 1 times.
        int plain = knots.Length - count - 1, rhino = plain + 2, copies = KnotHints.CopiesOfFirst(knots);
        if (copies == rhino)
            return Checked(rhino, count);
        if (copies == plain + 1 || count <= rhino || plain < 0)
            return Checked(plain, count);
        throw InvalidInputException.For(
            $"degree",
            $"Found none, and {knots.Length} knots fit degree {plain}, or as Rhino writes them {rhino}; expected one of them.");
    }

    private static int Checked(long degree, int count) => degree is > 0 and <= BSpline.MaxDegree
        ? (int)degree
        : throw InvalidInputException.For(
            $"degree",
            $"Found none, and {degree + count + 1} knots fit no degree above 0 for {count} points; expected the degree.");
}
