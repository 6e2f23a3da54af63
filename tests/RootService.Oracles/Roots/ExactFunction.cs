using System.Text.Json.Nodes;

namespace RootService.Oracles;

/// <summary>Reads a request about a spline or a power form as exact pieces with their bands.</summary>
internal sealed class ExactFunction(JsonNode request)
{
    private readonly AskedOptions options = new(request);
    private readonly bool fullSupport = (bool?)request["bspline"]?["fullSupport"] ?? false;

    /// <summary>The pieces of the whole domain.</summary>
    public OraclePiece[] Pieces => field ??=
        [.. request["power"] is { } power ? Power(power) : Spline((request["bspline"] ?? request["bernstein"])!)];

    /// <summary>The continuations that the search reaches.</summary>
    public IEnumerable<HalfLine> HalfLines => BothSides.Where(line => line.IsReachedBy(options.Interval));

    private HalfLine[] BothSides => field ??= options.Extrapolates
        ? [HalfLine.OfSpline(Pieces[0], -1, options.IsExact), HalfLine.OfSpline(Pieces[^1], 1, options.IsExact)]
        : [];

    public RootOracle Oracle()
    {
        OraclePiece[] all = options.Extrapolates ? HalfLine.Around(BothSides, Pieces, options.Interval) : Pieces;
        return new(OraclePiece.Cut(all, options.Interval), options.Tolerance)
        {
            SilentEnds = SilentEnds(),
            WarningFaults = answer => HalfLines.SelectMany(line => line.WarningFaults(answer)),
        };
    }

    public static IEnumerable<SplineSpan> SpansOf(JsonNode spline)
    {
        Fraction[] knots = KnotsOf(spline);
        return SplineSpan.All(knots.Length - spline["coefficients"]!.AsArray().Count - 1, knots);
    }

    /// <summary>A power of two beyond which f stays more than twice its band from the level (Fujiwara's bound).</summary>
    public static double RootBound(ExactPolynomial f, ExactPolynomial band)
    {
        double Reach(int i) => Math.Pow(((f[i].Abs() + band[i] * 2) / f[f.Degree].Abs()).Rounded(), 1.0 / (f.Degree - i));
        return Math.ScaleB(8, Math.ILogB(Enumerable.Range(0, Math.Max(f.Degree, 0)).Select(Reach).Append(1).Max()));
    }

    private static Fraction[] Padded(Fraction[] values, int count, Fraction before, Fraction after) =>
        [.. Enumerable.Repeat(before, count), .. values, .. Enumerable.Repeat(after, count)];

    private static Fraction[] KnotsOf(JsonNode spline) => Fraction.Of(spline["knots"]?.Numbers()
        ?? (spline["domain"]?.Numbers() ?? [0, 1]).SelectMany(end => spline["coefficients"]!.AsArray().Select(_ => end)));

    /// <summary>The ends of a full support at which the derivative is at the level whatever the coefficients.</summary>
    private double[] SilentEnds()
    {
        if (!fullSupport || options.Level.Sign != 0)
            return [];
        double[] knots = request["bspline"]!["knots"].Numbers();
        int degree = knots.Length - request["bspline"]!["coefficients"].Numbers().Length - 1;
        return [.. new[] { knots[0], knots[^1] }.Where(end => knots.Count(end) <= degree - options.Derivative)];
    }

    private IEnumerable<OraclePiece> Spline(JsonNode spline)
    {
        Fraction[] c = Fraction.Of(spline["coefficients"].Numbers()), roundings = OraclePiece.Roundings(c);
        if (fullSupport)
            return FullSupport(KnotsOf(spline), c, roundings);
        IEnumerable<SplineSpan> spans = SpansOf(spline);
        if (options.Extrapolates)
            return spans.Select(span => Clamped(span, span.Active(c), span.Active(roundings)));
        if (spline["weights"]?.Numbers().Distinct().Count() is null or 1)
            return spans.Select(span => Differentiated(span, span.Active(c), span.Active(roundings)));

        Fraction[] weights = Fraction.Of(spline["weights"].Numbers());
        Fraction[] Weighted(SplineSpan span, IEnumerable<Fraction> values) =>
            span.Active([.. values.Zip(weights, (v, w) => v * w)]);
        return spans.Select(span => OraclePiece.Of(
            span,
            Weighted(span, c.Select(value => value - options.Level)),
            Weighted(span, roundings),
            Weighted(span, c.Select(_ => options.Allowance))));
    }

    /// <summary>
    /// The B-splines that clamp the ends have the coefficient 0 and no δ, so the band fades out with the others. A derivative has
    /// the whole tolerance everywhere.
    /// </summary>
    private IEnumerable<OraclePiece> FullSupport(Fraction[] knots, Fraction[] c, Fraction[] roundings)
    {
        int degree = knots.Length - c.Length - 1;
        Fraction[] Active(SplineSpan span, IEnumerable<Fraction> values) => span.Active(Padded([.. values], degree, 0, 0));
        return SplineSpan.All(degree, Padded(knots, degree, knots[0], knots[^1])).Select(span => options.Derivative > 0
            ? Differentiated(span, Active(span, c), Active(span, roundings))
            : OraclePiece.Of(
                span,
                [.. Active(span, c).Select(value => value - options.Level)],
                Active(span, roundings),
                Active(span, c.Select(_ => options.Allowance))));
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
        Fraction[] values = [.. span.Differentiated(active, options.Derivative, sign: -1).Select(value => value - options.Level)];
        return OraclePiece.Of(
            span,
            values,
            span.Differentiated(roundings, options.Derivative, sign: 1),
            [.. values.Select(_ => options.Allowance)]);
    }

    private IEnumerable<OraclePiece> Power(JsonNode power)
    {
        Fraction[] given = Fraction.Of(power["coefficients"].Numbers());
        ExactPolynomial p = ExactPolynomial.Of((string?)power["order"] == "descending" ? given.Reverse() : given)
            .Derivative(options.Derivative);
        ExactPolynomial sizes = ExactPolynomial.Of(Enumerable.Range(0, p.Degree + 1).Select(i => p[i].Abs().TimesTwoTo(-48)));
        double bound = RootBound(p - options.Level, sizes + options.Allowance);
        double[] domain = power["domain"]?.Numbers() ?? [-bound, bound];
        double[] breaks = domain[0] < 0 && 0 < domain[1] ? [domain[0], 0, domain[1]] : domain;

        ExactPolynomial Band(double side, Room room, int order) =>
            (sizes.Derivative(order).After(ExactPolynomial.X * side) + (order == 0 ? options.Allowance : 0))
            * OraclePiece.Scaled(1, room);

        return breaks.Zip(breaks.Skip(1), (start, end) =>
            new OraclePiece(start, end, p.Degree, p - options.Level, (room, order) => Band(start < 0 ? -1 : 1, room, order))
            {
                Continues = start != breaks[0],
                IsFlat = room => p.Degree < 1 && (p[0] - options.Level).Abs() <= Band(1, room, 0)[0],
            });
    }
}
