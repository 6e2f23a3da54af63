using System.Text.Json.Nodes;

namespace RootService.Oracles;

/// <summary>
/// A periodic curve as it was given, and the clamped one that the certificate is about (docs/internals/contract-curves.md).
/// </summary>
internal sealed record ClampedLoop(JsonNode Given, JsonNode Clamped)
{
    /// <summary>Whether rounding the knots beyond one period moves a periodic curve's ends more than so many ρ apart.</summary>
    public static bool IsParted(JsonNode curve, double rhos)
    {
        var rounded = new ExactCurve(curve);
        return !rounded.Spans[0].At(rounded.Start).IsWithin(rounded.Rho() * rhos, rounded.Spans[^1].At(rounded.End));
    }

    /// <summary>Each point must be within ρ of the exact loop's after clamping, and each weight within 2^-48 of itself.</summary>
    public IEnumerable<string> Faults()
    {
        (ExactCurve loop, ExactCurve clamped) = (new ExactCurve(Given), new ExactCurve(Clamped));
        (int degree, int count) = (loop.Degree, loop.Points.Length - loop.Degree);
        Fraction period = (Fraction)loop.End - loop.Start;
        Fraction[] knots = [..
            from i in Enumerable.Range(0, loop.Knots.Length)
            let turns = (int)Math.Floor((double)(i - degree) / count)
            select loop.Knots[i - turns * count] + period * turns];
        if (!IsParted(Given, 0.5))
            yield return "a loop whose ends meet was clamped";
        if (!clamped.Spans.Select(span => span.Range).SequenceEqual(loop.Spans.Select(span => span.Range)))
            yield return "the clamped loop has other spans";
        foreach ((SplineSpan exact, CurveSpan span) in SplineSpan.All(degree, knots).Zip(clamped.Spans))
        {
            Fraction[] around = span.Basis.Knots[(span.Basis.Index - degree)..(span.Basis.Index + degree + 2)];
            Fraction[] Inserted(IEnumerable<Fraction> row) =>
                Blossoms.Coefficients(exact.Polynomial(exact.Active([.. row])), degree, around);
            Fraction[] weights = Inserted(loop.Weights);
            Fraction[][] axes = [.. Enumerable.Range(0, loop.Dimension)
                .Select(axis => Inserted(loop.Points.Zip(loop.Weights, (point, weight) => point[axis] * weight)))];
            bool IsOff(int i) => (span.Weights[i] - weights[i]).Abs() > weights[i].TimesTwoTo(-48)
                || !span.Points[i].IsWithin(loop.Rho(), new ExactPoint(axes.Select(axis => axis[i] / weights[i])));
            if (Enumerable.Range(0, degree + 1).Any(IsOff))
                yield return $"the clamped span from {span.Start} is not the exact loop's";
        }
    }
}
