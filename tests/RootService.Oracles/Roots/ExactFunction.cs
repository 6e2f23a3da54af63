using System.Text.Json.Nodes;

namespace RootService.Oracles;

/// <summary>Reads a request to <c>/v1/roots</c> as the exact pieces, and bands, of the function that it asks about.</summary>
internal sealed class ExactFunction(JsonNode request)
{
    private readonly Fraction level = (double?)request["level"] ?? 0;
    private readonly Fraction tolerance = (double?)request["tolerance"] ?? 0;
    private readonly int derivative = (int?)request["derivative"] ?? 0;
    private readonly double[]? interval = request["interval"]?.Numbers();
    private readonly bool extrapolate = (bool?)request["extrapolate"] ?? false;
    private readonly bool fullSupport = (bool?)request["bspline"]?["fullSupport"] ?? false;

    /// <summary>The pieces of the whole domain.</summary>
    public OraclePiece[] Pieces => field ??= [..
        request["power"] is { } power ? Power(power)
        : request["samples"] is { } samples ? FittedFunction.OfSamples(samples).Pieces(derivative, level, tolerance)
        : request["piecewise"] is { } piecewise ? FittedFunction.OfPiecewise(piecewise).Pieces(derivative, level, tolerance)
        : Spline((request["bspline"] ?? request["bernstein"])!)];

    /// <summary>The continuations that the search reaches.</summary>
    public IEnumerable<HalfLine> HalfLines => BothSides.Where(line => line.IsReachedBy(interval));

    private HalfLine[] BothSides => field ??= extrapolate ? [new(Pieces[0], -1, IsExact), new(Pieces[^1], 1, IsExact)] : [];

    private bool IsExact => (double?)request["tolerance"] == 0;

    public RootOracle Oracle()
    {
        OraclePiece[] searched = OraclePiece.Cut(extrapolate ? Continued() : Pieces, interval);
        return new(searched, (double?)request["tolerance"])
        {
            SilentEnds = SilentEnds(),
            WarningFaults = answer => HalfLines.SelectMany(line => line.WarningFaults(answer)),
        };
    }

    /// <summary>A power of two beyond which f stays more than twice its band from the level (Fujiwara's bound).</summary>
    public static double RootBound(ExactPolynomial f, ExactPolynomial band)
    {
        double Reach(int i) => Math.Pow(((f[i].Abs() + band[i] * 2) / f[f.Degree].Abs()).Rounded(), 1.0 / (f.Degree - i));
        return Math.ScaleB(8, Math.ILogB(Enumerable.Range(0, Math.Max(f.Degree, 0)).Select(Reach).Append(1).Max()));
    }

    private static Fraction[] Padded(Fraction[] values, int count, Fraction before, Fraction after) =>
        [.. Enumerable.Repeat(before, count), .. values, .. Enumerable.Repeat(after, count)];

    /// <summary>An end piece and its continuation count as one polynomial, so there is no knot between them.</summary>
    private OraclePiece[] Continued()
    {
        (HalfLine left, OraclePiece first, HalfLine right) = (BothSides[0], Pieces[0], BothSides[1]);
        return
        [
            left.UpTo(Math.Min(interval?[0] ?? left.Horizon, first.Start)),
            new(first.Start, first.End, first.Degree, first.Value, (room, order) => first.Band(room, order))
            {
                Continues = true,
                IsFlat = first.IsFlat,
                Continuity = first.Continuity,
            },
            .. Pieces[1..],
            right.UpTo(Math.Max(interval?[1] ?? right.Horizon, Pieces[^1].End)),
        ];
    }

    /// <summary>The ends of a full support at which the derivative is at the level whatever the coefficients.</summary>
    private double[] SilentEnds()
    {
        if (!fullSupport || level.Sign != 0)
            return [];
        double[] knots = request["bspline"]!["knots"].Numbers();
        int degree = knots.Length - request["bspline"]!["coefficients"].Numbers().Length - 1;
        return [.. new[] { knots[0], knots[^1] }.Where(end => knots.Count(end) <= degree - derivative)];
    }

    private IEnumerable<OraclePiece> Spline(JsonNode spline)
    {
        Fraction[] c = Fraction.Of(spline["coefficients"].Numbers()), roundings = OraclePiece.Roundings(c);
        double[] domain = spline["domain"]?.Numbers() ?? [0, 1];
        Fraction[] knots = Fraction.Of(spline["knots"]?.Numbers() ?? domain.SelectMany(end => c.Select(_ => end)));
        int degree = knots.Length - c.Length - 1;
        if (fullSupport)
            return FullSupport(degree, knots, c, roundings);
        IEnumerable<SplineSpan> spans = SplineSpan.All(degree, knots);
        if (extrapolate)
            return spans.Select(span => Clamped(span, span.Active(c), span.Active(roundings)));
        if (spline["weights"] is null)
            return spans.Select(span => Differentiated(span, span.Active(c), span.Active(roundings)));

        Fraction[] weights = Fraction.Of(spline["weights"].Numbers());
        Fraction[] Weighted(SplineSpan span, IEnumerable<Fraction> values) =>
            span.Active([.. values.Zip(weights, (v, w) => v * w)]);
        if (derivative > 0)
        {
            return QuotientDerivative.Pieces([.. spans.Select(span => new QuotientDerivative(
                span, Weighted(span, c), Weighted(span, roundings), span.Active(weights), derivative, level, tolerance))]);
        }

        return spans.Select(span => OraclePiece.Of(
            span,
            Weighted(span, c.Select(value => value - level)),
            Weighted(span, roundings),
            Weighted(span, c.Select(_ => tolerance))));
    }

    /// <summary>
    /// The B-splines that clamp the ends have the coefficient 0 and no δ, so the band fades out with the others. A derivative has
    /// the whole tolerance everywhere.
    /// </summary>
    private IEnumerable<OraclePiece> FullSupport(int degree, Fraction[] knots, Fraction[] c, Fraction[] roundings)
    {
        Fraction[] Active(SplineSpan span, IEnumerable<Fraction> values) => span.Active(Padded([.. values], degree, 0, 0));
        return SplineSpan.All(degree, Padded(knots, degree, knots[0], knots[^1])).Select(span => derivative > 0
            ? Differentiated(span, Active(span, c), Active(span, roundings))
            : OraclePiece.Of(
                span,
                [.. Active(span, c).Select(value => value - level)],
                Active(span, roundings),
                Active(span, c.Select(_ => tolerance))));
    }

    /// <summary>
    /// Clamping the ends by knot insertion keeps the band. It widens those of the derivatives, and can make a span flat.
    /// </summary>
    private OraclePiece Clamped(SplineSpan span, Fraction[] active, Fraction[] roundings)
    {
        (int degree, Fraction start, Fraction end) = (span.Degree, span.Knots[span.Degree], span.Knots[^(span.Degree + 1)]);
        SplineSpan clamped = span with { Knots = [.. span.Knots.Select(knot => Fraction.Min(Fraction.Max(knot, start), end))] };
        Fraction[] Inserted(Fraction[] values) => Blossoms.Coefficients(
            span.Polynomial(values), degree, clamped.Knots[(span.Index - degree)..(span.Index + degree + 2)]);

        OraclePiece least = Differentiated(span, active, roundings);
        OraclePiece most = Differentiated(clamped, Inserted(active), Inserted(roundings));
        OraclePiece With(Room room) => room == Room.Least ? least : most;
        return new(least.Start, least.End, least.Degree, least.Value, (room, order) => With(room).Band(room, order))
        {
            IsFlat = room => With(room).IsFlat(room),
        };
    }

    private OraclePiece Differentiated(SplineSpan span, Fraction[] active, Fraction[] roundings)
    {
        Fraction[] values = [.. span.Differentiated(active, derivative, sign: -1).Select(value => value - level)];
        return OraclePiece.Of(
            span, values, span.Differentiated(roundings, derivative, sign: 1), [.. values.Select(_ => tolerance)]);
    }

    private IEnumerable<OraclePiece> Power(JsonNode power)
    {
        Fraction[] given = Fraction.Of(power["coefficients"].Numbers());
        ExactPolynomial p = ExactPolynomial.Of((string?)power["order"] == "descending" ? given.Reverse() : given)
            .Derivative(derivative);
        ExactPolynomial sizes = ExactPolynomial.Of(Enumerable.Range(0, p.Degree + 1).Select(i => p[i].Abs().TimesTwoTo(-48)));
        double bound = RootBound(p - level, sizes + tolerance);
        double[] domain = power["domain"]?.Numbers() ?? [-bound, bound];
        double[] breaks = domain[0] < 0 && 0 < domain[1] ? [domain[0], 0, domain[1]] : domain;

        ExactPolynomial Band(double side, Room room, int order) =>
            (sizes.Derivative(order).After(ExactPolynomial.X * side) + (order == 0 ? tolerance : 0))
            * OraclePiece.Scaled(1, room);

        return breaks.Zip(breaks.Skip(1), (start, end) =>
            new OraclePiece(start, end, p.Degree, p - level, (room, order) => Band(start < 0 ? -1 : 1, room, order))
            {
                Continues = start != breaks[0],
                IsFlat = room => p.Degree < 1 && (p[0] - level).Abs() <= Band(1, room, 0)[0],
            });
    }
}
