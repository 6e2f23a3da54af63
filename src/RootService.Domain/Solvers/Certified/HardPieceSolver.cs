using RootService.Domain.Beziers;
using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Exact;
using RootService.Domain.Solvers.Certified.Balls;
using RootService.Domain.Solvers.Certified.Exact;
using RootService.Domain.Solvers.Certified.Scan;
using RootService.Domain.Solvers.Certified.Stretches;
using RootService.Domain.Splines;

namespace RootService.Domain.Solvers.Certified;

/// <summary>Tiers 3 and 4, for a piece that doubles left in doubt.</summary>
internal sealed class HardPieceSolver
{
    private readonly PieceDerivatives<Ball> balls = new();
    private readonly BallWindow window;
    private readonly StretchFinder<Interval> finder;

    public HardPieceSolver()
    {
        window = new BallWindow(balls);
        finder = new StretchFinder<Interval>(window);
    }

    public int LaneCount
    {
        get => window.Isolator.LaneCount;
        set => window.Isolator.LaneCount = value;
    }

    public CancellationToken Cancellation
    {
        get => window.Isolator.Cancellation;
        set => window.Isolator.Cancellation = value;
    }

    /// <summary>Turns to a piece, which the other methods then work on.</summary>
    public void Load<TSpline>(scoped ref TSpline spline, Place place, in Search search)
        where TSpline : ISplineSource, allows ref struct
    {
        balls.Origin = new FormulaSpan(search.Formula, spline.Knots, place.Span, search.Mirrored);
        balls.Load(ref spline, place, Cancellation);
    }

    /// <summary>Lets go of the last piece's formula.</summary>
    public void Release() => balls.Origin = default;

    /// <summary>Tells whether every coefficient of the span is within its δ of the level.</summary>
    public bool IsPlainlyInBand<TSpline>(scoped ref TSpline spline, out bool neededExact)
        where TSpline : ISplineSource, allows ref struct
    {
        neededExact = false;
        foreach ((Ball value, Ball rounding, Ball allowance) in balls.Coefficients)
        {
            int? room = value.IsZero ? 0 : (rounding + allowance - Ball.Abs(value)).Sign;
            if (room < 0)
                return neededExact = false;
            neededExact |= room is null;
        }

        if (!neededExact)
            return true;
        return Exactly(ref spline).All(term => Rational.Abs(term.Value).CompareTo(term.Rounding + term.Allowance) <= 0);
    }

    /// <summary>Tells whether a span that lies in the band makes its stretch a zero interval.</summary>
    public bool IsWideOrAtLevel<TSpline>(scoped ref TSpline spline)
        where TSpline : ISplineSource, allows ref struct
    {
        if (balls.Origin.IsWide)
            return true;
        foreach (Banded<Ball> coefficient in balls.Coefficients)
        {
            if (coefficient.Value.Sign is -1 or 1)
                return false;
        }

        return Exactly(ref spline).All(static term => term.Value.Sign == 0);
    }

    /// <summary>Tells whether the whole span lies in the band, given that the searched part of it does.</summary>
    public bool IsWhollyInBand<TSpline>(scoped ref TSpline spline)
        where TSpline : ISplineSource, allows ref struct
    {
        int span = balls.Place.Span;
        var whole = new Place(span, spline.Knots[span], spline.Knots[span + 1]);
        return whole == balls.Place
            || new BandCharts<AlgebraicNumber>(ExactPiece(ref spline, whole), ignoresBand: false)[0].Stretches
                is [{ SignBefore: 0, SignAfter: 0 }];
    }

    /// <summary>Tier 3 on a part of the piece. If it fails, the fragments that it added mean nothing.</summary>
    public bool TryWindow(Interval part, Inquiry inquiry, Buffer<Fragment> fragments, out int startSign)
    {
        startSign = 0;
        if (balls.Degree > Binomials.MaxFloatingDegree || balls.Place.Start == balls.Place.End)
            return false;
        window.Focus(part);
        startSign = finder.Find(inquiry, part, fragments);
        return !window.Undecided;
    }

    /// <summary>Tier 4 on the whole piece. Returns the side of the band at its start.</summary>
    public int SolveExactly<TSpline>(scoped ref TSpline spline, Inquiry inquiry, Buffer<Fragment> fragments)
        where TSpline : ISplineSource, allows ref struct =>
        new StretchFinder<AlgebraicNumber>(ExactPiece(ref spline, balls.Place)).Find(inquiry, new Interval(0, 1), fragments);

    private ExactPiece ExactPiece<TSpline>(scoped ref TSpline spline, Place place)
        where TSpline : ISplineSource, allows ref struct
    {
        var exact = new PieceDerivatives<Rational> { Origin = balls.Origin };
        exact.Load(ref spline, place, Cancellation);
        return new ExactPiece(exact, Cancellation);
    }

    private Banded<Rational>[] Exactly<TSpline>(scoped ref TSpline spline)
        where TSpline : ISplineSource, allows ref struct
    {
        var exact = new Banded<Rational>[balls.Degree + 1];
        spline.Load<Rational>(balls.Place.Span - balls.Degree, exact);
        return exact;
    }
}
