using RootService.Domain.Solvers.Certified.Doubles;

namespace RootService.Domain.Solvers.Published.Shared;

/// <summary>Applies the definitions of docs/internals/contract-roots.md to a place that a method has found.</summary>
internal readonly struct StretchReader(PublishedMethod method)
{
    private WorkingCopy Spline => method.Spline;

    /// <summary>True if f lies within its band somewhere in the range, or on either side of it if it is a point.</summary>
    public bool MeetsBand(Interval range) => MeetsBand(Parts(range), 0);

    /// <summary>Follows f both ways from <paramref name="core"/>, across knots, until it leaves the band.</summary>
    public Stretch<double> Around(Interval core)
    {
        (double start, int before) = Walk(core.Start, method.Searched.Start, leftward: true);
        (double end, int after) = Walk(core.End, method.Searched.End, leftward: false);
        return new Stretch<double>(start, end, before, after);
    }

    /// <summary>The spans that the range meets, with their shares of it. A single point counts only within the band.</summary>
    public List<Place> Parts(Interval range)
    {
        int first = range.Start == method.Searched.Start ? Spline.SpanAfter(range.Start) : Spline.SpanBefore(range.Start);
        int last = range.End == method.Searched.End ? Spline.SpanBefore(range.End) : Spline.SpanAfter(range.End);
        var parts = new List<Place>();
        for (int span = first; span <= Math.Max(first, last); span++)
        {
            Interval part = Spline.Part(span, range);
            if (!Spline.IsEmpty(span) && (part.Start < part.End || Spline.SideAt(span, part.Start) == 0))
                parts.Add(new Place(span, part.Start, part.End));
        }

        return parts;
    }

    /// <summary>The zero interval that a stretch makes; null if it has no flat span.</summary>
    public Interval? FlatPart(List<Place> parts)
    {
        Interval? flat = null;
        foreach (Place part in parts)
        {
            if (Spline.IsFlat(part.Span))
                flat = flat?.Hull(part.Range) ?? part.Range;
        }

        foreach (Place part in flat is not null && Spline.Source.JudgesFlatByWidth ? parts : [])
        {
            if (part.Start == Spline.Knots[part.Span] && part.End == Spline.Knots[part.Span + 1])
                flat = flat!.Value.Hull(part.Range);
        }

        return flat;
    }

    /// <summary>The multiplicity, and the knot that settles it if the two sides of one vanish to different orders.</summary>
    public int Multiplicity(List<Place> parts, out double? decidingKnot)
    {
        for (int i = 1; i < parts.Count; i++)
        {
            double knot = parts[i].Start;
            int left = LowestClearDerivative([new Place(parts[i - 1].Span, knot, knot)]);
            int right = LowestClearDerivative([new Place(parts[i].Span, knot, knot)]);
            decidingKnot = knot;
            if (left != right && !RunsOn(knot, Math.Min(left, right)))
                return Math.Min(left, right);
        }

        decidingKnot = null;
        return LowestClearDerivative(parts);
    }

    /// <summary>
    /// The zero of a derivative in the stretch, by the method's own iteration; failing that a knot in it, or null.
    /// </summary>
    public double? ZeroOfDerivative(List<Place> parts, int order)
    {
        foreach (Place part in parts)
        {
            BandedPiece piece = Piece(part.Span, part.Range, order);
            piece.Band.Clear();
            if (piece.Side(0) == 0 || piece.Side(piece.Degree) == 0)
                return piece.Side(0) == 0 ? part.Start : part.End;
            if (piece.Side(0) != piece.Side(piece.Degree))
                return method.Converge(piece, order);
        }

        return parts.Count > 1 ? parts[1].Start : null;
    }

    /// <summary>f at a point of the stretch, on the side of a jump that lies in the band.</summary>
    public double ValueAt(List<Place> parts, double x)
    {
        int span = parts.Find(part => part.Range.Contains(x)).Span;
        return Piece(span, new Interval(x, x), 0).Values[0];
    }

    /// <summary>
    /// True if the stretch lies in one polynomial, and a derivative up to <paramref name="highest"/> is out of its band at x.
    /// </summary>
    public bool IsUnresolved(List<Place> parts, double x, int highest)
    {
        foreach (Place part in parts.Skip(1))
        {
            if (!Spline.Source.IsOnePolynomialAt(method.Run.Outward(part.Start)))
                return false;
        }

        Place point = parts.Find(part => part.Range.Contains(x)) with { Start = x, End = x };
        return highest > 0 && LowestClearDerivative([point]) <= highest;
    }

    /// <summary>As <see cref="Splines.BandedSpline.DropsPassingStretches"/>, judged by the parts' control polygons.</summary>
    public bool OnlyPasses(Stretch<double> stretch)
    {
        if (stretch.SignBefore * stretch.SignAfter <= 0 || !Spline.Source.DropsPassingStretches)
            return false;
        Course course = default;
        double from = Math.Max(Math.BitDecrement(stretch.From), method.Searched.Start);
        double to = Math.Min(Math.BitIncrement(stretch.To), method.Searched.End);
        double? limit = null;
        foreach (Place part in Parts(new Interval(from, to)))
        {
            Span<double> values = Piece(part.Span, part.Range, 0).Values;
            if (limit is { } before && !RunsOn(part.Start, 0))
                course = course.Then(values[0].CompareTo(before));
            limit = values[^1];
            foreach (double slope in Piece(part.Span, part.Range, 1).Values)
                course = course.Then(slope.CompareTo(0));
        }

        return !course.TurnsBack(stretch.SignBefore);
    }

    private bool RunsOn(double knot, int order) => Spline.Source.RunsOn(method.Run.Outward(knot), order);

    private BandedPiece Piece(int span, Interval part, int order)
    {
        method.Run.Cancellation.ThrowIfCancellationRequested();
        return PrecisePiece.Of(Spline, span, part, order).Rounded();
    }

    private int LowestClearDerivative(List<Place> parts)
    {
        int order = 1;
        while (order < Spline.Degree && MeetsBand(parts, order))
            order++;
        return order;
    }

    private bool MeetsBand(List<Place> parts, int order)
    {
        foreach (Place part in parts)
        {
            if (Piece(part.Span, part.Range, order).MeetsBand(method.Run.Cancellation))
                return true;
        }

        return false;
    }

    private (double X, int Side) Walk(double x, double limit, bool leftward)
    {
        if (method.Searched.Start == method.Searched.End)
            return (x, 0);
        if (x == limit)
            return (x, Spline.SideAt(leftward ? Spline.SpanAfter(x) : Spline.SpanBefore(x), x));
        while (x != limit)
        {
            int span = leftward ? Spline.SpanBefore(x) : Spline.SpanAfter(x);
            Interval part = Spline.Part(span, leftward ? new Interval(limit, x) : new Interval(x, limit));
            if (!Spline.IsFlat(span))
            {
                BandedPiece piece = Piece(span, part, 0);
                if ((leftward ? piece.Mirror() : piece).FirstExit(method.Run.Cancellation) is var (exit, side))
                    return (leftward ? -exit : exit, side);
            }

            x = leftward ? part.Start : part.End;
        }

        return (limit, 0);
    }
}
