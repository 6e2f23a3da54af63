namespace RootService.Domain.Solvers.Published.Shared;

/// <summary>A stretch, and what it is: a root, a zero interval, or neither, as at an end that always vanishes.</summary>
internal readonly record struct Finding(Stretch<double> Stretch, Root? Root, Interval? Flat);

/// <summary>
/// Turns the points that a method reports into the answer: each is checked and polished on the original spline, and those
/// in one stretch become one entry, also across knots.
/// </summary>
internal sealed class FindingCollector(PublishedMethod method)
{
    private Polisher? polisher;
    private Interval? magnified;
    private bool hasAnswer;

    /// <summary>In ascending order.</summary>
    public List<Finding> Entries { get; } = [];

    public List<double> Jumps { get; } = [];

    public List<Interval> Unresolved { get; } = [];

    /// <summary>The end of the last stretch.</summary>
    public double Frontier { get; private set; } = double.NegativeInfinity;

    /// <summary>True once the only entry that was asked for is found.</summary>
    public bool Complete => hasAnswer && method.Run.Options.Find != RootSelection.All;

    private WorkingCopy Spline => method.Spline;

    private StretchReader Reader => new(method);

    /// <summary>Takes a point at which f, or one of its limits, is known to lie within the band.</summary>
    public void AddPointInBand(double x)
    {
        if (!Complete && !IsKnown(x))
            Settle(new Interval(x, x), x, null);
    }

    /// <summary>
    /// Takes a method's approximation to a root. Returns the multiplicity of the new root, or 0 if there is none.
    /// </summary>
    /// <param name="x">A point of the section that is being searched.</param>
    /// <param name="approximate">False for a point that counts only if it lies in the band, and not for a root nearby.</param>
    /// <param name="isolating">An interval within one span that holds only this root.</param>
    public int AddRoot(double x, bool approximate = true, Interval? isolating = null)
    {
        if (Complete || IsKnown(x))
            return 0;
        int span = x == (isolating ?? method.Section).End ? Spline.SpanBefore(x) : Spline.SpanAfter(x);
        Interval part = Spline.Part(span, method.Searched);
        polisher ??= new Polisher(Spline);
        Polished polished = polisher.Polish(span, x, isolating ?? part, approximate);
        if (IsKnown(polished.X))
            return 0;
        var range = new Interval(Math.BitDecrement(polished.X - polished.Reach), Math.BitIncrement(polished.X + polished.Reach));
        if (range.Start > part.Start && range.End < part.End)
        {
            int after = polished.Rising ? 1 : -1;
            AddEntry(new Stretch<double>(range.Start, range.End, -after, after), polished.X, 1, polished.Value, isolating);
            return 1;
        }

        // A stretch may be narrower than the gap between doubles, and a method's x a few of those gaps off.
        x = polished.X;
        double gap = Math.Abs(x) - Math.BitDecrement(Math.Abs(x));
        double lowest = Math.Max(method.Searched.Start, Math.Min(Frontier, x));
        foreach (int gaps in (ReadOnlySpan<int>)[0, 1, 16])
        {
            var core = new Interval(Math.Max(x - (gaps * gap), lowest), Math.Min(x + (gaps * gap), method.Searched.End));
            if (Reader.MeetsBand(core))
                return Settle(core, x, isolating);
        }

        return 0;
    }

    /// <summary>
    /// f must get from its side at the start to its side at the end by way of the entries, or a crossing was lost.
    /// </summary>
    public void CheckSides(int side, int lastSide)
    {
        int jump = 0;
        foreach (Finding entry in Entries)
        {
            Pass(entry.Stretch.From, entry.Stretch.SignBefore);
            side = entry.Stretch.SignAfter;
        }

        if (!Complete)
            Pass(method.Searched.End, lastSide);

        void Pass(double x, int expected)
        {
            for (; jump < Jumps.Count && Jumps[jump] <= x; jump++)
                side = -side;
            if (side * expected < 0)
                throw SolverRun.Failure("rounding made it lose track of a crossing");
        }
    }

    private bool IsKnown(double x)
    {
        if (x > Frontier)
            return false;
        for (int i = Entries.Count - 1; i >= 0 && Entries[i].Stretch.To >= x; i--)
        {
            if (Entries[i].Stretch.From <= x)
                return true;
        }

        return magnified?.Contains(x) == true;
    }

    private int Settle(Interval core, double seed, Interval? isolating)
    {
        Stretch<double> stretch = Reader.Around(core);
        var range = new Interval(stretch.From, stretch.To);
        List<Place> parts = Reader.Parts(range);
        Interval? flat = Reader.FlatPart(parts);
        bool vanishing = (Spline.VanishesAtStart && stretch.SignBefore == 0 && stretch.From == Spline.Domain.Start)
            || (Spline.VanishesAtEnd && stretch.SignAfter == 0 && stretch.To == Spline.Domain.End);
        if (flat is not null || vanishing || parts.Count == 0 || Reader.OnlyPasses(stretch))
        {
            Insert(new Finding(stretch, null, flat));
            return 0;
        }

        int multiplicity = Reader.Multiplicity(parts, out double? knot);
        int span = parts[0].Span;
        bool insideSpan = stretch.From > Spline.Knots[span] && stretch.To < Spline.Knots[span + 1];
        bool cluster = multiplicity > 1 && insideSpan && stretch.SignBefore * stretch.SignAfter != 0;
        if (cluster && method.Run.Options.Tolerance == 0 && !method.Magnified)
        {
            Magnify(span, range);
            return 0;
        }

        bool atEnd = stretch.SignAfter == 0 && (stretch.SignBefore != 0 || method.Run.Mirrored);
        double x = atEnd ? stretch.To
            : stretch.SignBefore == 0 ? stretch.From
            : knot ?? Reader.ZeroOfDerivative(parts, multiplicity - 1) ?? seed;
        x = Math.Clamp(x, parts[0].Start, parts[^1].End);
        // The derivative whose zero locates the root is in its band there, if not at the rounded x.
        int highest = multiplicity - (stretch.SignBefore * stretch.SignAfter == 0 ? 1 : 2);
        if (method.Run.Options.Tolerance != 0 && Reader.IsUnresolved(parts, x, highest))
        {
            if (method.Run.Options.Tolerance is null)
                throw SolverRun.Failure("the function is so ill-conditioned that its roots take exact arithmetic");
            Unresolved.Add(range);
        }

        AddEntry(stretch, x, multiplicity, Reader.ValueAt(parts, x), isolating);
        return multiplicity;
    }

    private void Magnify(int span, Interval range)
    {
        var cluster = new WorkingCopy(new MagnifiedCluster(PrecisePiece.Of(Spline, span, range)), method.Run.Cancellation);
        foreach (Finding entry in method.Magnify(cluster, range).Entries)
        {
            if (entry.Root is not { Kind: not RootKind.Endpoint } root)
                throw SolverRun.Failure("double-double precision cannot resolve a cluster of roots");
            Insert(entry with { Root = root with { Residual = Spline.Unscaled(root.Residual) } });
        }

        (magnified, Frontier) = (range, Math.Max(Frontier, range.End));
    }

    private void AddEntry(Stretch<double> stretch, double x, int multiplicity, double value, Interval? isolating)
    {
        var range = new Interval(stretch.From, stretch.To);
        RootKind kind = Stretch.Kind(stretch.SignBefore, stretch.SignAfter);
        Interval? interval = method.Run.Options.Solver != Solver.Isolation ? null
            : multiplicity > 1 ? range
            : (isolating ?? (value == 0 ? new Interval(x, x) : range)).Hull(new Interval(x, x));
        Insert(new Finding(stretch, new Root(x, multiplicity, kind, interval, Spline.Unscaled(value)), null));
    }

    private void Insert(Finding entry)
    {
        int index = Entries.Count;
        while (index > 0 && Entries[index - 1].Stretch.From > entry.Stretch.From)
            index--;
        Entries.Insert(index, entry);
        Frontier = Math.Max(Frontier, entry.Stretch.To);
        hasAnswer |= entry.Root is not null || entry.Flat is not null;
    }
}
