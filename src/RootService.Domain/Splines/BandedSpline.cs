using RootService.Domain.Numerics;

namespace RootService.Domain.Splines;

/// <summary>
/// The question that every input is reduced to: a spline f − level and its band, on knots that are doubles, with the
/// domain from knot d to knot n. The coefficients are given by a formula, so that a solver can have them with error
/// bounds first and exactly where it must.
/// </summary>
internal abstract class BandedSpline
{
    private const int ChunkLength = 256;

    public abstract int Degree { get; }

    /// <summary>Valid knots for <see cref="Count"/> coefficients. A long spline may have to build this list first.</summary>
    public abstract ReadOnlySpan<double> Knots { get; }

    public virtual int Count => Knots.Length - Degree - 1;

    public Interval Domain => new(Knot(Degree), Knot(Count));

    /// <summary>True if every knot is known to stand d + 1 times, so that each span is a Bézier piece.</summary>
    public virtual bool IsChain => false;

    /// <summary>A spline with the same coefficients, whose band may differ, that is quicker to load.</summary>
    public virtual BandedSpline Values => this;

    /// <summary>True if the spline and its band vanish at the domain's start by construction, so that this is no root.</summary>
    public virtual bool VanishesAtStart => false;

    /// <summary>As <see cref="VanishesAtStart"/>, for the other end.</summary>
    public virtual bool VanishesAtEnd => false;

    /// <summary>
    /// True if a stretch is a zero interval when it covers a span that is wide, or exactly at the level. Otherwise it takes a
    /// span whose coefficients are all within their δ.
    /// </summary>
    public virtual bool JudgesFlatByWidth => false;

    /// <summary>True, for Bézier pieces only, if a touching stretch is no root unless the function turns back in it.</summary>
    public virtual bool DropsPassingStretches => false;

    /// <summary>For <see cref="JudgesFlatByWidth"/>, of the span from <paramref name="start"/>.</summary>
    public virtual bool IsWide(double start) => true;

    /// <summary>
    /// True if, on the span from <paramref name="start"/>, each derivative's band is the size of the band's own derivative, as
    /// on a half line. Otherwise it comes from the differentiation formula with sums for differences.
    /// </summary>
    public virtual bool HasDifferentiableBand(double start) => false;

    /// <summary>
    /// Lets a Bézier piece state a derivative's band itself. <paramref name="band"/> comes with what the piece's own gives for
    /// the differences of that order, from 1. The first must stay within twice <see cref="CoefficientRows.Band"/>.
    /// </summary>
    public virtual void RestateBand<T>(double start, int order, Span<T> band)
        where T : struct, IScalar<T>
    {
    }

    /// <summary>True at a knot that only the reduction has.</summary>
    public virtual bool IsOnePolynomialAt(double knot) => false;

    /// <summary>True if a derivative counts as having no step at a knot.</summary>
    public virtual bool RunsOn(double knot, int order) => IsOnePolynomialAt(knot);

    public virtual double Knot(int index) => Knots[index];

    public virtual void CopyKnots(int first, Span<double> destination) =>
        Knots.Slice(first, destination.Length).CopyTo(destination);

    /// <summary>How many spans of some width a part of the domain meets.</summary>
    public virtual int CountPieces(Interval range) => KnotSpans.CountPieces(Knots, Degree, range);

    /// <summary>
    /// The ranges of coefficients that a search must look at, ascending. The first starts the spline and the last ends it.
    /// Between two ranges, and for 2d + 2 coefficients into each, all lie beyond the band on one side, or all are Bézier
    /// coefficients exactly at the level.
    /// </summary>
    public virtual List<CoefficientRange> Sift(CancellationToken cancellation) => [new(0, Count)];

    /// <summary>Fills in coefficients within one range from <see cref="Sift"/>. Their knots are there already.</summary>
    /// <param name="range">Which ones. Bézier pieces are wanted whole.</param>
    /// <param name="rows">Where they go.</param>
    /// <param name="roughly">True if plain doubles will do, where the formula has a filter.</param>
    /// <param name="cancellation">Stops the work.</param>
    public virtual void Approximate(
        CoefficientRange range, CoefficientRows rows, bool roughly, CancellationToken cancellation)
    {
        Span<Banded<Ball>> chunk = stackalloc Banded<Ball>[Math.Min(range.Length, ChunkLength)];
        for (int done = 0; done < range.Length; done += chunk.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            chunk = chunk[..Math.Min(chunk.Length, range.Length - done)];
            Load(range.First + done, chunk);
            for (int i = 0; i < chunk.Length; i++)
                rows.Store(done + i, chunk[i]);
        }
    }

    /// <summary>Computes the coefficients from index <paramref name="first"/> on, as many as the destination holds.</summary>
    public abstract void Load<T>(int first, Span<Banded<T>> destination)
        where T : struct, IScalar<T>;
}
