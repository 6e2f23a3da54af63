using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Intersections.Cells;

/// <summary>What a strip has learnt of its cell.</summary>
internal enum StripOutcome
{
    /// <summary>The arcs are no graphs over one axis.</summary>
    Unfit,

    /// <summary>There is no sought pair.</summary>
    Apart,

    /// <summary>All sought pairs lie in the finding's box, and nothing more is known.</summary>
    Narrowed,

    /// <summary>The finding is the cell's one region.</summary>
    Settled,
}

/// <summary>
/// Settles two arcs that run side by side, as at a tangency or along an overlap. A polynomial graph follows the longer arc,
/// and the other's height above it is a question in one variable. How either arc is parametrised plays no part.
/// </summary>
internal sealed class StripLeaf
{
    /// <summary>Enough for a tangency, which the next, much smaller cell then settles.</summary>
    private const int FirstDegree = 6;

    private const double MostWeightRatio = 16;
    private const int MostClips = 40;

    private readonly GraphFit graph = new();
    private readonly StripHeight height = new();

    /// <summary>The degree that the parts of the last cell had better start with.</summary>
    public int NextDegree { get; private set; }

    /// <summary>Works on a cell whose arcs are loaded, and whose sought pairs lie in the box of the finding.</summary>
    public StripOutcome Settle(ArcPair arcs, in Cell cell, in ContactBand band, ref LeafResult finding)
    {
        bool firstGuides = arcs.A.Size >= arcs.B.Size;
        (LocalArc guide, LocalArc other) = firstGuides ? (arcs.A, arcs.B) : (arcs.B, arcs.A);
        double deviation = guide.ConeDeviation(guide.Own, band.MaxSlope) + other.ConeDeviation(other.Foreign, band.MaxSlope);
        double error = arcs.Error;
        int degree = Math.Min(DegreeFor(guide, cell, band), GraphFit.MaxHeightDegree / Math.Max(guide.Degree, other.Degree));
        NextDegree = cell.FitDegree;
        if (!(deviation <= band.Flatness) || degree == 0)
            return StripOutcome.Unfit;
        if (!HasMildWeights(guide) || !HasMildWeights(other))
            return StripOutcome.Unfit;

        (double misfit, double slope) = Fit(guide, other, degree, band.Search + error);
        if (!(slope <= 1 && double.IsFinite(misfit + height.Largest() + height.Error)))
            return StripOutcome.Unfit;

        double secant = Math.Sqrt(1 + (slope * slope)) * (1 + 1e-9);
        double limit = (secant * (band.Search + error)) + misfit, spare = band.Join - misfit - (3 * error);
        SpanSection along = firstGuides ? finding.T : finding.S, whole = other.Section;
        Interval shares = Shares(whole, along);

        // The height is kept a little beyond the shares sought, which covers their rounding to positions.
        double margin = (1.0 / (1L << 32)) + (4.0 / whole.Length);
        if (!Clip(ref shares, margin, limit, mayLeaf: limit < spare, out double largest))
            return StripOutcome.Apart;
        along = new SpanSection(along.Clamp(whole.Keep(shares).Start), along.Clamp(whole.Keep(shares).End));
        (SpanSection s, SpanSection t) = firstGuides ? (finding.S, along) : (along, finding.T);
        finding = finding with { S = s, T = t };
        NextDegree = along.Length > whole.Length / 4 && misfit > band.Flatness ? Math.Min(degree + 4, GraphFit.MaxDegree) : 0;

        double slide = (Math.Sqrt(1 + (band.MaxSlope * band.MaxSlope)) * (band.Search + deviation)) + deviation + (2 * error);
        if (!(largest + height.Error <= spare && slide <= band.Join))
            return StripOutcome.Narrowed;
        double steepness = height.Steepness(), least = height.Least() - height.Error - misfit;
        (Frame frame, HomogeneousPoint origin) = (guide.Frame, arcs.Origin);
        if (!arcs.Tighten(ref s, ref t))
            return StripOutcome.Apart;

        var first = Ends.Of(new CurvePosition(arcs.First, s.Start), s.End, frame, origin);
        var second = Ends.Of(new CurvePosition(arcs.Second, t.Start), t.End, frame, origin);
        finding = finding with { S = s, T = t };

        // Where the gap is steep, a height says too little of the distance. Such a contact is short, so flat arcs soon hold it.
        if (steepness * band.Search > band.Flatness * (firstGuides ? second : first).Length)
            return StripOutcome.Narrowed;
        double reach = band.Join - error;
        Edges reached = (second.Reaches(first.Start, reach) ? Edges.SStart : 0)
            | (second.Reaches(first.End, reach) ? Edges.SEnd : 0)
            | (first.Reaches(second.Start, reach) ? Edges.TStart : 0)
            | (first.Reaches(second.End, reach) ? Edges.TEnd : 0);
        if (reached == Edges.None)
            return StripOutcome.Apart;
        if (!first.Covers(second.Start) && !first.Covers(second.End) && !second.Covers(first.Start))
            return StripOutcome.Narrowed;
        finding = new LeafResult(s, t, reached & cell.Touched(s, t), least <= secant * (band.Near + error));
        return StripOutcome.Settled;
    }

    /// <summary>A lower bound on the distance of two aligned arcs, and at most <paramref name="within"/>. It may be 0.</summary>
    public double LeastDistance(LocalArc first, LocalArc second, double within)
    {
        (LocalArc guide, LocalArc other) = first.Size >= second.Size ? (first, second) : (second, first);
        int degree = Math.Min(FirstDegree + 2, GraphFit.MaxHeightDegree / Math.Max(Math.Max(guide.Degree, other.Degree), 1));
        if (degree == 0 || guide.Degree == 0 || other.Degree == 0 || !HasMildWeights(guide) || !HasMildWeights(other))
            return 0;
        other.SeeFrom(guide);
        double error = guide.Error + other.Error;
        (double misfit, double slope) = Fit(guide, other, degree, within + error);
        double secant = Math.Sqrt(1 + (slope * slope * (1 + 1e-9))) * (1 + (32 * ErrorFree.Unit));
        double bound = ((height.Least() - height.Error - misfit) / secant) - error;
        return bound > 0 && double.IsFinite(height.Largest()) ? Math.Min(bound, within) : 0;
    }

    /// <summary>
    /// Fits the graph to the guide, and leaves the other arc's height above it in <see cref="height"/>. Returns bounds on the
    /// guide's own height, and on the graph's slope up to <paramref name="beyond"/> past its ends.
    /// </summary>
    private (double Misfit, double Slope) Fit(LocalArc guide, LocalArc other, int degree, double beyond)
    {
        graph.Fit(guide, degree);
        graph.Subtract(guide.Own, guide.Weights, height);
        double misfit = height.Largest() + height.Error, slope = graph.Slope(beyond);
        graph.Subtract(other.Foreign, other.Weights, height);
        return (misfit, slope);
    }

    /// <summary>
    /// A guess at the degree that follows an arc closely enough: each one gains about as much as the arc bends.
    /// </summary>
    private static int DegreeFor(LocalArc guide, in Cell cell, in ContactBand band)
    {
        double thickness = (guide.OwnBox.Max - guide.OwnBox.Min).NormOfYz(), misfit = thickness;
        int degree = 1;
        for (; degree < FirstDegree && misfit > band.Flatness / 4; degree++)
            misfit *= 8 * thickness / guide.Size;
        return thickness > band.Flatness / 4 ? Math.Max(degree, cell.FitDegree) : 1;
    }

    /// <summary>A high power of the weight must neither underflow nor overflow.</summary>
    private static bool HasMildWeights(LocalArc arc)
    {
        foreach (double weight in arc.Weights)
        {
            if (weight > MostWeightRatio * arc.Weights[0] || MostWeightRatio * weight < arc.Weights[0])
                return false;
        }

        return true;
    }

    /// <summary>The shares of a section that hold a part of it.</summary>
    private static Interval Shares(SpanSection whole, SpanSection part) => new(
        Math.Max(((double)(part.Start - whole.Start) / whole.Length) - 1e-15, 0),
        Math.Min(((double)(part.End - whole.Start) / whole.Length) + 1e-15, 1));

    /// <summary>
    /// Narrows the shares of the arc to where its height may be within the limit, and restricts the height to a little more
    /// than those. False if that is nowhere.
    /// </summary>
    private bool Clip(ref Interval shares, double margin, double limit, bool mayLeaf, out double largest)
    {
        largest = height.Largest();
        for (int round = 0; round < MostClips; round++)
        {
            Interval below = height.Below(limit + height.Error + (8 * ErrorFree.Unit * largest)), part = height.Part;
            double width = part.End - part.Start;
            shares = new Interval(
                Math.Max(shares.Start, part.Start + (below.Start * width)),
                Math.Min(shares.End, part.Start + (below.End * width)));
            if (shares.Start > shares.End + 1e-13)
                return false;
            double kept = (shares.End - shares.Start + (2 * margin)) / width;
            if (kept > 0.995)
                break;
            double start = (shares.Start - margin - part.Start) / width, end = (shares.End + margin - part.Start) / width;
            height.Restrict(new Interval(Math.Max(start, 0), Math.Min(end, 1)), largest);
            largest = height.Largest();

            // Past a point, a smaller cell with a lower degree is the quicker way on.
            if ((kept > 0.9 && round > 2) || (!mayLeaf && height.Part.End - height.Part.Start < 0.05))
                break;
        }

        return true;
    }

    /// <summary>The two ends of an arc, in the strip's frame.</summary>
    private readonly record struct Ends(Vector3D Start, Vector3D End)
    {
        public double Length => Math.Abs(End.X - Start.X);

        public static Ends Of(CurvePosition start, long end, in Frame frame, in HomogeneousPoint origin) =>
            new(frame.Coordinates(start.Point - origin), frame.Coordinates(start.Piece.PointAt(end) - origin));

        public bool Covers(in Vector3D point) => point.X >= Math.Min(Start.X, End.X) && point.X <= Math.Max(Start.X, End.X);

        /// <summary>True if a point of the other arc has a partner straight across, or is this close to an end.</summary>
        public bool Reaches(in Vector3D point, double reach) =>
            Covers(point) || Math.Min((point - Start).Norm(), (point - End).Norm()) <= reach;
    }
}
