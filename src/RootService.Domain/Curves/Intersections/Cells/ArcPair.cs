using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;

namespace RootService.Domain.Curves.Intersections.Cells;

/// <summary>The two arcs of a box of parameters, each in its own frame and in the other's.</summary>
internal sealed class ArcPair
{
    private const int MostClips = 200;

    private BezierSpan? first, second;
    private ContactBand band;

    public LocalArc A { get; } = new();

    public LocalArc B { get; } = new();

    public BezierSpan First => first!;

    public BezierSpan Second => second!;

    public HomogeneousPoint Origin { get; private set; }

    public double Error => A.Error + B.Error;

    public void Reset(BezierSpan ofFirst, BezierSpan ofSecond, in ContactBand forPair) =>
        (first, second, band) = (ofFirst, ofSecond, forPair);

    /// <summary>Lets go of the curves.</summary>
    public void Release()
    {
        first = second = null;
        A.Release();
        B.Release();
    }

    public void Load(SpanSection s, SpanSection t)
    {
        A.Load(First, s);
        B.Load(Second, t);
        (Vector3D aStart, Vector3D aEnd) = (A.Control[0].Rounded, A.Control[^1].Rounded);
        (Vector3D bStart, Vector3D bEnd) = (B.Control[0].Rounded, B.Control[^1].Rounded);
        Origin = HomogeneousPoint.From(0.5 * ((aEnd - aStart).Largest < (bEnd - bStart).Largest ? aStart + aEnd : bStart + bEnd));
        A.MeasureFrom(Origin, band);
        B.MeasureFrom(Origin, band);
        A.Align(B.End - B.Start);
        B.Align(A.End - A.Start);
        A.SeeFrom(B);
        B.SeeFrom(A);
    }

    /// <summary>Sections of the two arcs that hold all their sought pairs; false if there is none.</summary>
    public bool Clip(out SpanSection s, out SpanSection t)
    {
        (s, t) = (A.Section, B.Section);
        double margin = (band.Search + Error) * (1 + 1e-9);
        Interval ofFirst = A.ClipTo(B, margin);
        if (ofFirst.Start > ofFirst.End)
            return false;
        Interval ofSecond = B.ClipTo(A, margin);
        if (ofSecond.Start > ofSecond.End)
            return false;
        (s, t) = (s.Keep(ofFirst), t.Keep(ofSecond));
        return true;
    }

    /// <summary>Clips again and again, until each arc is hardly longer than the contact. False if nothing is left.</summary>
    public bool Tighten(ref SpanSection s, ref SpanSection t)
    {
        for (int round = 0; round < MostClips; round++)
        {
            if (s != A.Section || t != B.Section)
                Load(s, t);
            if (!Clip(out s, out t))
                return false;
            double kept = Math.Min((double)s.Length / A.Section.Length, (double)t.Length / B.Section.Length);
            if (kept > 0.9999 || (kept > 0.75 && IsSnug(A, B) && IsSnug(B, A)))
                break;
        }

        return true;
    }

    /// <summary>True if every point of one arc is near every point of the other.</summary>
    public bool AreAllNear() =>
        Vector3D.Max(A.ForeignBox.Max - B.OwnBox.Min, B.OwnBox.Max - A.ForeignBox.Min).Norm() + Error <= band.Near;

    private bool IsSnug(LocalArc arc, LocalArc other)
    {
        (Box box, Box around) = (arc.ForeignBox, other.OwnBox);
        Vector3D beyond = Vector3D.Max(Vector3D.Max(box.Max - around.Max, around.Min - box.Min), default);
        return beyond.Largest <= 2 * band.Search;
    }
}
