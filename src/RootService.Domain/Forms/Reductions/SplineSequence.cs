using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Reductions;

/// <summary>Clamped splines of one degree, end to end. The pieces on both sides of each joint are one polynomial.</summary>
internal sealed class SplineSequence : BandedSpline
{
    private readonly BandedSpline[] parts;

    /// <summary>Where each part's coefficients start, and where the last one's end.</summary>
    private readonly int[] starts;
    private double[]? knots;

    public SplineSequence(BandedSpline[] parts)
    {
        this.parts = parts;
        IsChain = parts.All(part => part.IsChain);
        starts = new int[parts.Length + 1];
        for (int i = 0; i < parts.Length; i++)
            starts[i + 1] = starts[i] + parts[i].Count;
    }

    public override int Degree => parts[0].Degree;

    public override bool IsChain { get; }

    public override int Count => starts[^1];

    public override ReadOnlySpan<double> Knots
    {
        get
        {
            if (knots is null)
                CopyKnots(0, knots = new double[Count + Degree + 1]);
            return knots;
        }
    }

    public override bool JudgesFlatByWidth => parts.Any(static part => part.JudgesFlatByWidth);

    public override bool DropsPassingStretches => parts.Any(static part => part.DropsPassingStretches);

    public override bool IsWide(double start) => PartFrom(start).IsWide(start);

    public override bool HasDifferentiableBand(double start) => PartFrom(start).HasDifferentiableBand(start);

    public override void RestateBand<T>(double start, int order, Span<T> band) => PartFrom(start).RestateBand(start, order, band);

    public override bool IsOnePolynomialAt(double knot) => PartAround(knot)?.IsOnePolynomialAt(knot) ?? true;

    public override bool RunsOn(double knot, int order) => PartAround(knot)?.RunsOn(knot, order) ?? true;

    public override double Knot(int index) => parts[PartOf(index)].Knot(index - starts[PartOf(index)]);

    public override void CopyKnots(int first, Span<double> destination)
    {
        int end = first + destination.Length;
        for (int i = PartOf(first); i <= PartOf(end - 1); i++)
        {
            int from = Math.Max(first, starts[i]), to = i + 1 < parts.Length ? Math.Min(end, starts[i + 1]) : end;
            parts[i].CopyKnots(from - starts[i], destination[(from - first)..(to - first)]);
        }
    }

    public override int CountPieces(Interval range) => range.Start == range.End ? 1 : parts
        .Where(part => part.Domain.Start < range.End && range.Start < part.Domain.End)
        .Sum(part => part.CountPieces(new(Math.Max(range.Start, part.Domain.Start), Math.Min(range.End, part.Domain.End))));

    public override List<CoefficientRange> Sift(CancellationToken cancellation) =>
    [
        .. parts.SelectMany((part, i) =>
            part.Sift(cancellation).Select(range => new CoefficientRange(starts[i] + range.First, starts[i] + range.End))),
    ];

    public override void Approximate(
        CoefficientRange range, CoefficientRows rows, bool roughly, CancellationToken cancellation)
    {
        int i = PartOf(range.First);
        parts[i].Approximate(new CoefficientRange(range.First - starts[i], range.End - starts[i]), rows, roughly, cancellation);
    }

    public override void Load<T>(int first, Span<Banded<T>> destination)
    {
        for (int i = 0; i < parts.Length; i++)
        {
            int from = Math.Max(first, starts[i]), to = Math.Min(first + destination.Length, starts[i + 1]);
            if (from < to)
                parts[i].Load(from - starts[i], destination[(from - first)..(to - first)]);
        }
    }

    private BandedSpline PartFrom(double start) => parts.Last(part => part.Domain.Start <= start);

    /// <summary>Null at a joint.</summary>
    private BandedSpline? PartAround(double knot) =>
        parts.FirstOrDefault(part => part.Domain.Start < knot && knot < part.Domain.End);

    private int PartOf(int index)
    {
        int part = 0;
        while (part + 1 < parts.Length && index >= starts[part + 1])
            part++;
        return part;
    }
}
