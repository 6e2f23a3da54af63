using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Exact;

namespace RootService.Domain.Solvers.Certified.Stretches;

/// <summary>What to find out about the fragments of a piece.</summary>
/// <param name="LowestOrder">The lowest multiplicity to consider.</param>
/// <param name="ZerosAtEnds">True for the exact zeros of the fragments that hold an end of the piece.</param>
/// <param name="WholeCourse">True for every turn of f in those fragments.</param>
internal readonly record struct Inquiry(int LowestOrder, bool ZerosAtEnds = false, bool WholeCourse = false)
{
    public static Inquiry First => new(LowestOrder: 1);
}

/// <summary>
/// The definition of a root, applied to one piece: where f is in its band, and which derivative stays out of its own.
/// Tiers 3 and 4 share it, and differ only in their arithmetic.
/// </summary>
internal sealed class StretchFinder<TPoint>(IPieceArithmetic<TPoint> piece, bool ignoresBand = false)
{
    private readonly BandCharts<TPoint> charts = new(piece, ignoresBand);
    private readonly SignChart<TPoint> slopes = new();
    private StretchFinder<TPoint>? withoutBand;

    /// <summary>Adds the piece's fragments in order. Returns the side of the band at its start; 0 for inside.</summary>
    /// <param name="inquiry">What to find out about each.</param>
    /// <param name="window">What the arithmetic covers, to be noted in each fragment.</param>
    /// <param name="fragments">Where the fragments go.</param>
    public int Find(Inquiry inquiry, Interval window, Buffer<Fragment> fragments)
    {
        charts.Clear();
        withoutBand?.charts.Clear();
        BandChart<TPoint> function = charts[0];
        for (int i = 0; i < function.Stretches.Count && !piece.Undecided; i++)
        {
            Stretch<TPoint> stretch = function.Stretches[i];
            Fragment fragment = Describe(stretch, inquiry.LowestOrder);
            fragment.Window = window;
            bool holdsAnEnd = stretch.SignBefore == 0 || stretch.SignAfter == 0;
            if ((holdsAnEnd ? inquiry.ZerosAtEnds : fragment.IsUnresolved) && !piece.HasAllowance)
            {
                withoutBand ??= new StretchFinder<TPoint>(piece, ignoresBand: true);
                fragment.Zeros = withoutBand.ZerosIn(stretch);
                fragment.ExactSigns = withoutBand.SignsAtEnds();
            }

            if (!piece.Undecided && stretch.SignBefore * stretch.SignAfter >= 0 && piece.DropsPassingStretches)
            {
                Course outline = Outline(stretch);
                bool suffices = holdsAnEnd ? !inquiry.WholeCourse : outline.TurnsBack(stretch.SignBefore);
                fragment.Course = suffices ? outline : WholeCourse(stretch);
            }

            fragments.Append() = fragment;
        }

        return function.StartSide;
    }

    /// <summary>The slopes at the stretch's two ends, as far as they are out of their band.</summary>
    private Course Outline(Stretch<TPoint> stretch) => default(Course)
        .Then(charts.SideAlong(1, stretch with { To = stretch.From }))
        .Then(charts.SideAlong(1, stretch with { From = stretch.To }));

    private Course WholeCourse(Stretch<TPoint> stretch)
    {
        piece.Chart(1, 0, slopes);
        Course course = default(Course).Then(slopes.AfterStart);
        foreach ((TPoint turn, int signAfter) in slopes.Zeros)
        {
            if (piece.Compare(turn, stretch.To) > 0)
                break;
            course = (piece.Compare(turn, stretch.From) < 0 ? default : course).Then(signAfter);
        }

        return course;
    }

    private Fragment[] ZerosIn(Stretch<TPoint> stretch)
    {
        List<Fragment> zeros = [];
        foreach (Stretch<TPoint> zero in charts[0].Stretches)
        {
            if (!piece.Undecided && charts.Holds(stretch, zero.From))
                zeros.Add(Describe(zero, lowestOrder: 1));
        }

        return [.. zeros];
    }

    private (sbyte AtStart, sbyte AtEnd) SignsAtEnds()
    {
        BandChart<TPoint> function = charts[0];
        int atEnd = function.Stretches.Count > 0 ? function.Stretches[^1].SignAfter : function.StartSide;
        return ((sbyte)function.StartSide, (sbyte)atEnd);
    }

    private Fragment Describe(Stretch<TPoint> stretch, int lowestOrder)
    {
        var fragment = new Fragment { Place = piece.Place, SignBefore = stretch.SignBefore, SignAfter = stretch.SignAfter };
        int order = 0, direction = 0, highest = Math.Max(piece.Degree, 1);
        while (order < highest && (direction == 0 || order < lowestOrder) && !piece.Undecided)
        {
            order++;
            if (order > piece.Degree)
                break;
            BandChart<TPoint> derivative = charts[order];
            direction = charts.SideAlong(order, stretch);
            if (fragment.OrderAtStart == 0 && derivative.StartSide != 0)
                fragment.OrderAtStart = order;
            if (fragment.OrderAtEnd == 0 && derivative.EndSide != 0)
                fragment.OrderAtEnd = order;
        }

        if (piece.Undecided)
            return fragment;
        fragment.Multiplicity = order;
        fragment.OrderAtStart = fragment.OrderAtStart == 0 ? order : fragment.OrderAtStart;
        fragment.OrderAtEnd = fragment.OrderAtEnd == 0 ? order : fragment.OrderAtEnd;
        Locate(ref fragment, stretch, direction);
        return fragment;
    }

    private void Locate(ref Fragment fragment, Stretch<TPoint> stretch, int direction)
    {
        (_, double start, double end) = piece.Place;
        // A band that widens quickly can take in a function that is moving away from zero.
        bool missesZero = fragment.Multiplicity == 1 && direction != 0
            && (stretch.SignBefore == direction || stretch.SignAfter == -direction);
        int locating = fragment.Multiplicity - 1;
        TPoint point = stretch.From;
        Location? zero = missesZero ? null : piece.Zero(locating, stretch.From, stretch.To, direction, out point);
        double? heldEnd = stretch.SignBefore == 0 ? start : stretch.SignAfter == 0 ? end : null;
        // Where f is monotone it has no zero but the one found. Elsewhere its zeros may lie anywhere in the stretch.
        bool monotone = fragment.Multiplicity == 1 && direction != 0 && (zero.HasValue || heldEnd.HasValue);
        Interval whole = monotone ? default : piece.Enclose(stretch.From, stretch.To);
        double anyPoint = heldEnd ?? Math.Min(Math.Max((whole.Start / 2) + (whole.End / 2), whole.Start), whole.End);
        fragment.Point = zero ?? new Location(anyPoint, new Interval(anyPoint, anyPoint), ZeroStatus.None);
        fragment.Enclosure = monotone ? fragment.Point.Bounds : whole.Hull(new Interval(fragment.Point.X, fragment.Point.X));
        if (piece.Undecided)
            return;
        if (point is AlgebraicNumber exact && (zero is not null || !charts.Holds(stretch, piece.At(anyPoint))))
            fragment.Exact = exact;
        if (locating > 0 && !ignoresBand && piece.HasBand(0))
        {
            fragment.IsUnresolved = fragment.Point.Status == ZeroStatus.Found ? !AllVanish(locating - 1, point)
                : heldEnd is null ? !AllVanish(locating, piece.At(fragment.Point.X))
                : (fragment.Point.X == start ? fragment.OrderAtStart : fragment.OrderAtEnd) <= locating;
        }

        fragment.Residual = piece.Residual(fragment.Point.X);
        fragment.ResidualAtStart = stretch.SignBefore == 0 ? piece.Residual(start) : 0;
        fragment.ResidualAtEnd = stretch.SignAfter == 0 ? piece.Residual(end) : 0;
    }

    /// <summary>True if each derivative from the first to <paramref name="highest"/> is within its band at the point.</summary>
    private bool AllVanish(int highest, TPoint point)
    {
        for (int order = 1; order <= highest; order++)
        {
            if (!charts.IsInBand(order, point))
                return false;
        }

        return true;
    }
}
