using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Intersections.Contacts;

/// <summary>
/// Tells whether two arcs in the plane cross an odd number of times, by how often A(s) − B(t) winds around zero along the
/// border of their box of parameters. Corners, cusps and ends with no speed need no special care.
/// </summary>
internal sealed class WindingNumber
{
    /// <summary>A vector counts as inside a half plane only by this share of its length, well above its rounding.</summary>
    private const double Margin = 64 * ErrorFree.Unit;

    private readonly List<Vector3D> loop = [];
    private readonly Stack<SpanSection> pending = [];
    private HomogeneousPoint[] control = [];
    private WorkBudget budget;

    /// <summary>Null if the border comes too close to an exact intersection.</summary>
    public bool? IsOdd(Extent first, Extent second, CurvePair pair)
    {
        loop.Clear();
        budget = WorkBudget.ForProof;
        if (!Follow(pair.First, first, second.Start.Point, 1, backwards: false, pair)
            || !Follow(pair.Second, second, first.End.Point, -1, backwards: false, pair)
            || !Follow(pair.First, first, second.End.Point, 1, backwards: true, pair)
            || !Follow(pair.Second, second, first.Start.Point, -1, backwards: true, pair))
        {
            return null;
        }

        bool odd = false;
        Vector3D last = loop[^1];
        foreach (Vector3D next in loop)
        {
            if (last.Y > 0 != next.Y > 0 && last.Cross(next).Z > 0 == next.Y > 0)
                odd = !odd;
            last = next;
        }

        return odd;
    }

    /// <summary>Adds a polygon that goes around zero as an arc goes around a point.</summary>
    private bool Follow(CurvePath path, Extent arc, in HomogeneousPoint around, double sign, bool backwards, CurvePair pair)
    {
        int first = loop.Count;
        foreach ((BezierSpan piece, SpanSection whole) in path.Between(arc.Start, arc.End))
        {
            if (control.Length <= piece.Degree)
                control = new HomogeneousPoint[piece.Degree + 1];
            loop.Add(sign * (piece.PointAt(whole.Start) - around));
            pending.Clear();
            pending.Push(whole);
            while (pending.TryPop(out SpanSection section))
            {
                pair.Cancellation.ThrowIfCancellationRequested();
                if (section.Length == 0 || LiesToOneSide(piece, section, around, pair.Band))
                {
                    loop.Add(sign * (piece.PointAt(section.End) - around));
                    continue;
                }

                if (section.Length < 2 || !budget.TrySpend())
                    return false;

                // Either side of its nearest point, an arc that bends little stays in one quadrant.
                long cut = section == whole ? piece.Foot(section, around) : section.Middle;
                cut = cut > section.Start && cut < section.End ? cut : section.Middle;
                pending.Push(section with { Start = cut });
                pending.Push(section with { End = cut });
            }
        }

        if (backwards)
            loop.Reverse(first, loop.Count - first);
        return true;
    }

    /// <summary>Tries the half plane between the directions to an arc's ends, and that beyond its chord.</summary>
    private bool LiesToOneSide(BezierSpan piece, SpanSection section, in HomogeneousPoint around, in ContactBand band)
    {
        piece.Restrict(section, control);
        Vector3D start = control[0] - around, end = control[piece.Degree] - around;
        Vector3D normal = (end - start).Cross(new Vector3D(0, 0, start.Cross(end).Z));
        return LiesTowards(normal.Unit(), piece.Degree, around, band)
            || LiesTowards((start.Unit() + end.Unit()).Unit(), piece.Degree, around, band);
    }

    private bool LiesTowards(in Vector3D side, int degree, in HomogeneousPoint around, in ContactBand band)
    {
        for (int i = 0; i <= degree; i++)
        {
            Vector3D offset = control[i] - around;
            if (!(side.Dot(offset) > (Margin * offset.Norm()) + (4 * band.Rounding)))
                return false;
        }

        return true;
    }
}
