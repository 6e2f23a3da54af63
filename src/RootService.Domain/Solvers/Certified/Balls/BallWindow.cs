using RootService.Domain.Beziers;
using RootService.Domain.Numerics;
using RootService.Domain.Solvers.Certified.Stretches;

namespace RootService.Domain.Solvers.Certified.Balls;

/// <summary>
/// Tier 3: a window of a piece in ball arithmetic. Near a multiple root of f, the two edges of the band and the locating
/// derivative have only simple zeros, which double-doubles separate with room to spare. A point is an interval of the
/// window's parameter; only the window's two ends have no width.
/// </summary>
internal sealed class BallWindow(PieceDerivatives<Ball> spline) : IPieceArithmetic<Interval>
{
    /// <summary>
    /// 2^-48: points count as apart only with this gap, which leaves room for a <see cref="Zoom"/>'s overshoot.
    /// </summary>
    private const double Gap = 1.0 / (1L << 48);

    /// <summary>2^-60 of the piece: far inside the accuracy promised for a multiple root.</summary>
    private const double Negligible = 1.0 / (1L << 60);

    private const int MostZooms = 4;
    private const int ScratchRow = 0, FirstOrderRow = 1;

    private readonly Rows<Ball> rows = new();
    private Zoom window;
    private Frame frame;
    private int ordersKnown;

    public BallIsolator Isolator { get; } = new();

    public int Degree => spline.Degree;

    public Place Place => spline.Place;

    public bool Undecided { get; private set; }

    public Interval Start => new(0, 0);

    public Interval End => new(1, 1);

    public bool HasAllowance => spline.HasAllowance;

    public bool DropsPassingStretches => spline.Origin.DropsPassingStretches;

    /// <summary>Only a stretch without a locating zero asks for this, which is rare enough to leave to tier 4.</summary>
    public Interval At(double x)
    {
        Undecided = true;
        return Start;
    }

    /// <summary>Turns to a part of the piece. Unless an end of it is the piece's own, f must be out of the band there.</summary>
    public void Focus(Interval part)
    {
        window = Zoom.Onto(part);
        frame = new Frame(Ball.From(Place.Start), Ball.From(Place.End) - Ball.From(Place.Start)).Within(window);
        (ordersKnown, Undecided) = (0, false);
    }

    public bool HasBand(int order)
    {
        foreach (Ball band in spline.Band(order))
        {
            if (!band.IsZero)
                return true;
        }

        return false;
    }

    public void Chart(int order, int side, SignChart<Interval> chart)
    {
        ReadOnlySpan<Ball> values = Row(order, 0), band = Row(order, 1);
        Span<Ball> edge = rows.Get(ScratchRow, values.Length);
        for (int i = 0; i < edge.Length; i++)
            edge[i] = side == 0 ? values[i] : side > 0 ? values[i] + band[i] : values[i] - band[i];
        Undecided = Undecided || !Isolator.TryChart(edge, chart);
    }

    public int Compare(Interval left, Interval right)
    {
        if (left.End + Gap < right.Start)
            return -1;
        if (right.End + Gap < left.Start)
            return 1;
        Undecided |= left != right || left.Start != left.End;
        return 0;
    }

    public Location? Zero(int order, Interval from, Interval to, int direction, out Interval point)
    {
        point = Start;
        if (direction == 0)
            return GiveUp();
        // The derivative is monotone from the outer end of one edge's enclosure to that of the other.
        ReadOnlySpan<Ball> values = Row(order, 0);
        bool holdsStart = from == Start, holdsEnd = to == End;
        if ((holdsStart && values[0].IsZero) || (holdsEnd && values[^1].IsZero))
        {
            point = holdsStart && values[0].IsZero ? Start : End;
            return AtEnd(point == Start ? Place.Start : Place.End);
        }

        if ((holdsStart && values[0].Sign == direction) || (holdsEnd && values[^1].Sign == -direction))
            return null;
        RoundedPolynomial polynomial = Isolator.Round(values);
        var range = new Interval(from.Start, to.End);
        if (!polynomial.IsUsable || polynomial.Degree == 0 || range.Start >= range.End)
            return GiveUp();
        if (polynomial.SignAt(range.Start) == direction || polynomial.SignAt(range.End) == -direction)
            return null;

        Interval zero = point = polynomial.Narrow(range, (range.Start + range.End) / 2, -direction);
        // A zero of f is inside the band by nature. A zero of a derivative has to be shown to be.
        if (order > 0 && !((holdsStart || Compare(from, zero) < 0) && (holdsEnd || Compare(zero, to) < 0)))
            return GiveUp();
        double? doubtfulEnd = holdsStart && values[0].Sign is null ? Place.Start
            : holdsEnd && values[^1].Sign is null ? Place.End
            : null;
        return Pinpoint(order, zero, direction, doubtfulEnd);
    }

    public Interval Enclose(Interval from, Interval to)
    {
        if (from == to && (from == Start || from == End))
            return from == Start ? new Interval(Place.Start, Place.Start) : new Interval(Place.End, Place.End);
        Interval outer = Outwards(frame.At(from.Start), frame.At(to.End));
        bool tight = to.End - from.Start <= 1.5 * (to.Start - from.End)
            || Math.BitIncrement(Math.BitIncrement(outer.Start)) >= outer.End;
        Undecided |= !tight;
        return outer;
    }

    public double Residual(double x)
    {
        ReadOnlySpan<Ball> whole = spline.Value(0);
        if (x == Place.Start || x == Place.End)
            return whole[x == Place.Start ? 0 : ^1].High;
        RoundedPolynomial polynomial = Isolator.Round(Row(0, 0));
        double t = (Ball.From(x) - frame.Origin).High / frame.Width.High;
        // Doubles evaluate well enough in a narrow window, unless x was rounded out of it.
        if (window.Ratio > 0.999 && t is >= 0 and <= 1)
            return polynomial.Evaluate(t, out _) / polynomial.Scale;
        Span<Ball> values = rows.Get(ScratchRow, whole.Length);
        whole.CopyTo(values);
        Ball share = (Ball.From(x) - Ball.From(Place.Start)) / (Ball.From(Place.End) - Ball.From(Place.Start));
        for (int length = values.Length - 1; length > 0; length--)
        {
            for (int i = 0; i < length; i++)
                values[i] += share * (values[i + 1] - values[i]);
        }

        return values[0].High;
    }

    private static Location AtEnd(double end) => new(end, new Interval(end, end), ZeroStatus.Found);

    /// <summary>Zooms in on a zero until one double is proven to be the zero or its neighbour.</summary>
    private Location? Pinpoint(int order, Interval zero, int direction, double? doubtfulEnd)
    {
        Span<Ball> values = rows.Get(ScratchRow, Degree - order + 1);
        Row(order, 0).CopyTo(values);
        Frame current = frame;
        for (int round = 0; round < MostZooms; round++)
        {
            Ball low = current.At(zero.Start), high = current.At(zero.End);
            double x = doubtfulEnd ?? (low + ((high - low) * Ball.From(0.5))).High;
            ZeroStatus status = doubtfulEnd is null ? ZeroStatus.Found : ZeroStatus.PossiblyAtEnd;
            if ((low - Ball.From(Math.BitDecrement(x))).Sign > 0 && (Ball.From(Math.BitIncrement(x)) - high).Sign > 0)
                return new Location(x, Place.Neighbours(x), status);
            // No relative accuracy reaches x = 0, and a multiple root needs none.
            Interval bounds = Outwards(low, high);
            if (order > 0 && bounds.Contains(0) && (doubtfulEnd ?? 0) == 0 && HasBand(0)
                && bounds.End - bounds.Start < (Negligible * Place.End) - (Negligible * Place.Start))
            {
                return new Location(0, bounds, status);
            }

            var zoom = Zoom.Onto(zero);
            zoom.Restrict(values);
            current = current.Within(zoom);
            RoundedPolynomial polynomial = Isolator.Round(values);
            if (!polynomial.IsUsable)
                break;
            zero = polynomial.Narrow(new Interval(0, 1), 0.5, -direction);
        }

        return GiveUp();
    }

    /// <summary>Doubles of the piece that hold both balls.</summary>
    private Interval Outwards(Ball low, Ball high)
    {
        double start = (low - Ball.From(low.High)).Sign >= 0 ? low.High : Math.BitDecrement(low.High - (2 * low.Radius));
        double end = (high - Ball.From(high.High)).Sign <= 0 ? high.High : Math.BitIncrement(high.High + (2 * high.Radius));
        Undecided |= !double.IsFinite(start) || !double.IsFinite(end);
        return new Interval(Math.Max(start, Place.Start), Math.Min(end, Place.End));
    }

    private Location? GiveUp()
    {
        Undecided = true;
        return null;
    }

    /// <summary>A derivative (offset 0) or its band (offset 1) on the window.</summary>
    private Span<Ball> Row(int order, int offset)
    {
        for (; ordersKnown <= order; ordersKnown++)
        {
            Span<Ball> value = rows.Get(FirstOrderRow + (2 * ordersKnown), Degree - ordersKnown + 1);
            Span<Ball> band = rows.Get(FirstOrderRow + (2 * ordersKnown) + 1, value.Length);
            spline.Value(ordersKnown).CopyTo(value);
            spline.Band(ordersKnown).CopyTo(band);
            window.Restrict(value, band);
        }

        return rows.Get(FirstOrderRow + (2 * order) + offset, Degree - order + 1);
    }
}
