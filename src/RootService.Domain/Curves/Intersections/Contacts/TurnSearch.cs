using RootService.Domain.Curves.Intersections.Cells;
using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;

namespace RootService.Domain.Curves.Intersections.Contacts;

/// <summary>Finds the points inside a piece at which it turns back on itself: cusps, and the tips of folded lines.</summary>
internal static class TurnSearch
{
    private static readonly SpanSection[] Whole = [SpanSection.Whole];

    /// <summary>The sections between the turns.</summary>
    public static SpanSection[] Parts(BezierSpan piece, LocalArc arc, in ContactBand band, CancellationToken cancellation)
    {
        if (!MayTurn(piece))
            return Whole;

        // Halve the piece into arcs that advance, and arcs too short to matter. A turn lies between two that are opposed.
        List<SpanSection> parts = [];
        Stack<SpanSection> pending = new([SpanSection.Whole]);
        (SpanSection Section, Vector3D Direction) last = default;
        long start = 0;
        while (pending.TryPop(out SpanSection section))
        {
            cancellation.ThrowIfCancellationRequested();
            arc.Load(piece, section);
            arc.MeasureFrom(arc.Control[0], band);
            arc.Align(default);
            if (arc.Size <= band.Epsilon / 4 || section.Length < 2)
                continue;
            if (arc.ConeDeviation(arc.Own, slope: 0.5) > band.Epsilon / 16)
            {
                pending.Push(section.Right);
                pending.Push(section.Left);
                continue;
            }

            Vector3D direction = arc.Frame.Along;
            if (direction.Dot(last.Direction) < 0)
            {
                long tip = Tip(piece, new SpanSection(last.Section.Start, section.End), last.Direction - direction);
                if (tip > start && TurnsAt(piece, start, tip, arc, band))
                {
                    parts.Add(new SpanSection(start, tip));
                    start = tip;
                }
            }

            last = (section, direction);
        }

        return [.. parts, new SpanSection(start, SpanSection.One)];
    }

    /// <summary>False if the control polygon, and so the curve, never goes back along its chord.</summary>
    private static bool MayTurn(BezierSpan piece)
    {
        ReadOnlySpan<HomogeneousPoint> control = piece.Control;
        Vector3D chord = (control[^1] - control[0]).Unit();
        for (int i = 1; i < control.Length && control.Length > 2; i++)
        {
            Vector3D leg = control[i] - control[i - 1];
            if (leg.Dot(chord) < 0.1 * leg.Norm())
                return true;
        }

        return false;
    }

    /// <summary>The position that lies furthest in a direction.</summary>
    private static long Tip(BezierSpan piece, SpanSection section, in Vector3D direction)
    {
        while (section.Length > 1)
        {
            piece.PointAt(section.Middle, out Vector3D velocity);
            double advance = velocity.Dot(direction);
            if (advance == 0)
                return section.Middle;
            section = advance > 0 ? section.Right : section.Left;
        }

        return section.Start;
    }

    private static bool TurnsAt(BezierSpan piece, long start, long tip, LocalArc arc, in ContactBand band)
    {
        arc.Load(piece, new SpanSection(start, tip));
        Vector3D back = JointLegs.Of(arc.Control, arc.Control[^1], forwards: false, band);
        arc.Load(piece, new SpanSection(tip, SpanSection.One));
        return JointLegs.Classify(back, JointLegs.Of(arc.Control, arc.Control[0], forwards: true, band), band) == Joint.Turn;
    }
}
