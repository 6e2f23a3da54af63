using System.Text.Json.Nodes;

namespace RootService.IntegrationTests.Fuzzing;

/// <summary>An ideal curve. Its operations are exact, and it is rounded once, when it is written into a request.</summary>
internal sealed record Sketch(int Degree, double[] Knots, ExactPoint[] Points, Fraction[] Weights)
{
    public double Start => Knots[Degree];

    public double End => Knots[Points.Length];

    public double[] Breaks => [.. Knots[Degree..(Points.Length + 1)].Distinct()];

    public static Sketch Bezier(params ExactPoint[] points) =>
        new(points.Length - 1, Clamped(points.Length - 1, [0, 1]), points, [.. points.Select(_ => (Fraction)1)]);

    /// <summary>The Bézier curve on [0, 1] with these weighted coordinates, and last this weight.</summary>
    public static Sketch Of(ExactPolynomial[] homogeneous)
    {
        int degree = Math.Max(homogeneous.Max(part => part.Degree), 1);
        Fraction[][] columns = [.. homogeneous.Select(part => part.Bernstein(degree, 0, 1))];
        return FromHomogeneous(degree, Clamped(degree, [0, 1]), columns.Transposed());
    }

    public static double[] Clamped(int degree, double[] breaks) =>
        [.. Enumerable.Repeat(breaks[0], degree), .. breaks, .. Enumerable.Repeat(breaks[^1], degree)];

    /// <summary>The span that holds t, and at a knot the one to its right.</summary>
    public CurveSpan SpanAt(Fraction t) =>
        new(SplineSpan.All(Degree, Fraction.Of(Knots)).Last(span => span.Start <= t), Points, Weights);

    public ExactPoint At(double t) => SpanAt(t).At(t);

    public Sketch Moved(Func<ExactPoint, ExactPoint> motion) => this with { Points = [.. Points.Select(motion)] };

    /// <summary>The parameter t becomes −t, which rounds no knot.</summary>
    public Sketch Reversed() =>
        new(Degree, [.. Knots.Reverse().Select(knot => 0 - knot)], [.. Points.Reverse()], [.. Weights.Reverse()]);

    public Sketch Refined(double knot) =>
        Knots.Count(other => other == knot) >= Degree ? this : On(Degree, [.. Knots.Append(knot).Order()]);

    public Sketch Cut(double start, double end) =>
        On(Degree, Clamped(Degree, [start, .. Knots.Where(knot => start < knot && knot < end), end]));

    public Sketch Raised()
    {
        Sketch clamped = Cut(Start, End);
        return clamped.On(Degree + 1, [.. clamped.Knots.Concat(Breaks).Order()]);
    }

    /// <summary>One Bézier piece keeps its shape when its weights are multiplied by the powers of a number.</summary>
    public Sketch Reweighted(double ratio) =>
        Breaks.Length > 2 || Knots[0] != Start || Knots[^1] != End || Points.Length > Degree + 1
            ? this
            : this with { Weights = [.. Weights.Select((weight, i) => weight * Math.Pow(ratio, i))] };

    /// <summary>One curve that runs along this one, leaps, and runs along the other.</summary>
    public Sketch Then(Sketch other)
    {
        if (Degree != other.Degree)
            return Degree < other.Degree ? Raised().Then(other) : Then(other.Raised());
        (Sketch first, Sketch second) = (Cut(Start, End), other.Cut(other.Start, other.End));
        IEnumerable<double> shifted = second.Knots.Skip(Degree + 1).Select(knot => knot - second.Start + End);
        double[] knots = [.. first.Knots, .. shifted];
        return new(Degree, knots, [.. first.Points, .. second.Points], [.. first.Weights, .. second.Weights]);
    }

    public JsonObject ToJson() => Json.Of(new
    {
        degree = Degree,
        knots = Knots,
        points = Points.Select(point => point.Rounded()),
        weights = Weights.Distinct().Count() == 1 ? null : Weights.Select(weight => weight.Rounded()),
    });

    private static Sketch FromHomogeneous(int degree, double[] knots, Fraction[][] rows)
    {
        ExactPoint[] points = [.. rows.Select(row => new ExactPoint(row[..^1]) * (1 / row[^1]))];
        return new(degree, knots, points, [.. rows.Select(row => row[^1])]);
    }

    /// <summary>The same curve in another basis. A control point is the blossom of any span that it bears on.</summary>
    private Sketch On(int degree, double[] knots)
    {
        Dictionary<double, CurveSpan> spans = [];
        Fraction[] Row(int i)
        {
            double start = Breaks[..^1].Last(at => at <= Math.Max(knots[i], Start));
            CurveSpan span = spans.TryGetValue(start, out CurveSpan? known) ? known : spans[start] = SpanAt(start);
            Fraction[] arguments = Fraction.Of(knots[(i + 1)..(i + degree + 1)]);
            return [.. span.Weighted.Append(span.Weight).Select(part => Blossoms.At(part, arguments))];
        }

        return FromHomogeneous(degree, knots, [.. Enumerable.Range(0, knots.Length - degree - 1).Select(Row)]);
    }
}
