using RootService.Domain.Beziers;
using RootService.Domain.Forms.Reductions;
using RootService.Domain.Numerics;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Breaks;

/// <summary>
/// A piece and its band, continued past one end over the short pieces there (docs/proofs.md). This only chooses their band, so
/// it needs no proof.
/// </summary>
internal sealed class LongPiece
{
    /// <summary>A piece is lost in its band if it stays within this many times δ.</summary>
    public const double Lost = 4096;

    /// <summary>A piece may be this many times smaller than the continuation, and still take its band.</summary>
    private const double MostShortfall = 256;

    /// <summary>Within the long piece's stretch, pieces count as short up to this share of its width.</summary>
    private const double StretchReach = 1.0 / 16;

    private readonly EndPiece end;
    private readonly Banded<Ball>[] terms;
    private readonly int unitExponent;
    private readonly double width, reach;
    private readonly bool isFlat;
    private readonly RootOptions options;
    private readonly CancellationToken cancellation;

    /// <summary>The δ that it lends while its stretch goes on.</summary>
    private double ofStretch;
    private int passed;

    public LongPiece(EndPiece end, double reach, RootOptions options, CancellationToken cancellation)
    {
        (this.end, this.reach, this.options, this.cancellation) = (end, reach, options, cancellation);
        width = end.Width;
        unitExponent = Scalars.Exponent(width);
        Banded<Ball>[] coefficients = end.Load<Ball>(end.Spline.Degree + 1);
        isFlat = coefficients.All(static each => Math.Abs(each.Value.High) <= (each.Rounding + each.Allowance).High);
        terms = end.Taylor<Ball>(coefficients, unitExponent, cancellation);
        ofStretch = StretchBand(terms, reach);
    }

    /// <summary>A flat piece lends nothing, as the short ones beside it may be part of its zero interval.</summary>
    public bool Reaches(EndPiece piece) =>
        piece.Exists && !isFlat && (ofStretch > 0 || (passed < UnevenBreaks.MostInRun && IsShort(piece)));

    /// <summary>Moves on over the next piece. Null if that keeps its own band.</summary>
    public Loan? Pass(EndPiece piece)
    {
        passed++;
        Banded<Ball>[] own = piece.Load<Ball>(terms.Length);
        double size = Largest(own.Select(static each => each.Value));
        double rounding = Largest(own.Select(static each => each.Rounding));

        // Extrapolation needs an end piece's derivatives, however far that is from the level.
        double lost = options.Extrapolate && !piece.Next.Exists ? double.MaxValue : Lost;
        if (ofStretch == 0 && !(size <= lost * rounding))
            return null;

        Ball near = Distance(piece.Knot), far = Distance(piece.Away(0));
        Ball[] continued = Shifted(static term => term.Value, near), band = Shifted(static term => term.Rounding, far);
        BezierAlgebra.FromPowers(continued.AsSpan(), far - near, cancellation);
        Ball[] departures = [.. own.Zip(continued, static (given, expected) => given.Value - expected)];

        // A huge piece must not swallow what its neighbour shows clearly.
        bool isShort = IsShort(piece);
        bool isAlike = Largest(continued) <= (4 * (ofStretch + band[0].High)) + (MostShortfall * size);
        double least = !isAlike ? 0 : isShort ? ofStretch : Math.Min(ofStretch, size / Lost);
        double doubt = Math.Max(rounding, least);
        bool follows = least > 0 || Largest(departures) <= Lost * (doubt + band[0].High);
        double[]? bands = isShort && follows && size > 0 && size <= lost * doubt
            ? Bands(band, (far - near).High, departures, rounding)
            : null;
        if (bands is not null && least == 0 && KeepsClear(own, continued, 4 * band[0].High))
            bands[0] = 4 * band[0].High;

        // A neighbour that shows its root clearly, with much the same band, needs none.
        least = bands is null && passed == 1 && least <= 8 * own[0].Rounding.High ? 0 : least;
        ofStretch = isShort && Math.Abs(own[^1].Value.High) <= 4 * least ? least : 0;
        return bands is null && least == 0 ? null : Loan.To(piece, least, ofStretch) with { Bands = bands, Own = rounding };
    }

    private static double Largest(IEnumerable<Ball> values) =>
        values.Aggregate(0.0, static (largest, next) => Math.Max(largest, Math.Abs(next.High)));

    /// <summary>True if the continuation is beyond a band on one side, and the piece at least a quarter as far.</summary>
    private static bool KeepsClear(Banded<Ball>[] own, Ball[] continued, double band)
    {
        double side = continued[0].High < 0 ? -1 : 1, nearest = continued.Min(each => side * each.High);
        return nearest > band && own.All(each => 4 * side * each.Value.High >= nearest);
    }

    private bool IsShort(EndPiece piece) =>
        Math.Abs(piece.Away(0) - end.Knot) <= width * (ofStretch > 0 ? Math.Max(reach, StretchReach) : reach);

    private Ball Distance(double x) => Ball.Abs(Ball.From(x) - Ball.From(end.Knot)).Scaled(-unitExponent);

    private Ball[] Shifted(Converter<Banded<Ball>, Ball> part, Ball distance)
    {
        Ball[] powers = Array.ConvertAll(terms, part);
        BezierAlgebra.ShiftPowers(powers.AsSpan(), distance, cancellation);
        return powers;
    }

    /// <summary>
    /// For the differences of each order: the continued band, plus as much as the piece departs from the continuation and its own
    /// rounding explains. Null after an overflow.
    /// </summary>
    private double[]? Bands(Ball[] band, double step, Ball[] departures, double rounding)
    {
        var bands = new double[terms.Length];
        double share = 1;
        for (int order = 0; order < bands.Length; order++, share *= step * order / (bands.Length - order))
        {
            // High differences of a tiny piece can be below the balls' own errors.
            double departure = departures.Max(static each => Math.Max(Math.Abs(each.High) - each.Radius, 0));
            bands[order] = (4 * band[order].High * share) + Math.Min(1.5 * departure, Math.ScaleB(rounding, order));
            departures = [.. departures.Zip(departures.Skip(1), static (here, next) => next - here)];
        }

        return Scalars.AllFinite(bands) ? bands : null;
    }

    /// <summary>
    /// Four times a piece's band, at the furthest distance from its end at which that covers each of its terms; else zero. A band
    /// that grows faster than f can take it in again, apart from the root.
    /// </summary>
    /// <param name="terms">In units of about the piece's width.</param>
    /// <param name="reach">The furthest distance to try.</param>
    public static double StretchBand(Banded<Ball>[] terms, double reach)
    {
        for (double distance = Math.Min(reach, 0.25 / terms.Length); ; distance /= 2)
        {
            double size = 0, band = 0;
            foreach (Banded<Ball> term in Enumerable.Reverse(terms))
            {
                size = Math.Max(size * distance, Math.Abs(term.Value.High));
                band = (band * distance) + (4 * term.Rounding.High);
            }

            if (!double.IsFinite(size + band) || band < Math.Abs(terms[0].Value.High))
                return 0;
            if (size <= band)
                return band;
        }
    }
}
