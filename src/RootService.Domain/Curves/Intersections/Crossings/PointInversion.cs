using System.Runtime.CompilerServices;
using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Intersections.Crossings;

/// <summary>Looks for the position at which a piece passes through a point. It proves nothing.</summary>
internal static class PointInversion
{
    private const int MostArcs = 64;
    private const int MostSteps = 12;

    /// <summary>A position whose point is within the search distance; null if none was found.</summary>
    [SkipLocalsInit]
    public static long? Of(BezierSpan piece, in HomogeneousPoint point, in ContactBand band)
    {
        Double4 target = point.Rounded.ToLanes() - piece.Powers.Origin, room = new Double4(band.Join);
        Span<(double Centre, double Radius)> pending = stackalloc (double, double)[MostArcs + 1];
        pending[0] = (0, 1);
        for (int count = 1, examined = 0; count > 0 && examined < MostArcs; examined++)
        {
            (double centre, double radius) = pending[--count];
            piece.Powers.Enclose(centre, radius, out TaylorModel arc);
            Double4 reach = Double4.Abs(arc.Derivative) + arc.Remainder + room;
            if (((Double4.Abs(arc.Centre - target) > reach) & Double4.Xyz) != 0)
                continue;
            if (!arc.IsMonotone)
            {
                pending[count++] = (centre - (radius / 2), radius / 2);
                pending[count++] = (centre + (radius / 2), radius / 2);
            }
            else if (Approach(piece, arc, target, band) is { } x && Refine(piece, x, point, band) is { } at)
            {
                return at;
            }
        }

        return null;
    }

    /// <summary>Newton's method in doubles, within an arc. Null if it ends well away from the target.</summary>
    private static double? Approach(BezierSpan piece, in TaylorModel arc, Double4 target, in ContactBand band)
    {
        var rough = new RoughFoot(piece.Powers, target);
        double x = Newton.Solve(ref rough, arc.Middle, arc.Middle - arc.Radius, arc.Middle + arc.Radius, 1e-8, MostSteps);
        return rough.Offset.Norm() < band.Join + (1e-7 * rough.Derivative.Norm()) ? x : null;
    }

    private static long? Refine(BezierSpan piece, double x, in HomogeneousPoint point, in ContactBand band)
    {
        var foot = new FootEquation(piece, point, chord: default);
        long start = SpanSection.Whole.Move(SpanSection.One / 2, x / 2);
        long at = Newton.Solve(ref foot, start, 0, SpanSection.One, tolerance: 1L << 24, MostSteps);
        return foot.OffsetAt(at).Norm() <= band.Search ? at : null;
    }

    private struct RoughFoot(PowerForm powers, Double4 target) : INewtonEquation<double>
    {
        public Vector3D Offset { get; private set; }

        public Vector3D Derivative { get; private set; }

        public double StepFrom(double x)
        {
            Offset = Vector3D.FromLanes(powers.Evaluate(x, out Double4 derivative) - target);
            Derivative = Vector3D.FromLanes(derivative);
            return -Offset.Dot(Derivative) / Derivative.Dot(Derivative);
        }
    }
}
