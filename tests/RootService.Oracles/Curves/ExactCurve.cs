using System.Text.Json.Nodes;

namespace RootService.Oracles;

/// <summary>A curve of a request, read as exact spans.</summary>
internal sealed class ExactCurve
{
    public ExactCurve(JsonNode curve, double[]? interval = null)
    {
        double[][] points = curve["points"].Rows();
        double[] weights = curve["weights"]?.Numbers() ?? [.. points.Select(_ => 1.0)];
        Degree = (int?)curve["degree"] ?? points.Length - 1;
        Largest = points.SelectMany(point => point).Max(Math.Abs);
        bool periodic = (bool?)curve["periodic"] == true;
        int count = points.Length + (periodic ? Degree : 0);
        Points = [.. Enumerable.Range(0, count).Select(i => (ExactPoint)points[i % points.Length])];
        Weights = Fraction.Of(Enumerable.Range(0, count).Select(i => weights[i % points.Length]));
        Knots = periodic ? Unwrapped(WrittenKnots(curve), points.Length) : WrittenKnots(curve);

        CurveSpan[] all = [.. SplineSpan.All(Degree, Knots).Select(basis => new CurveSpan(basis, Points, Weights))];
        interval ??= [all[0].Start, all[^1].End];
        IsClosed = (periodic || (bool?)curve["closed"] == true) && interval[0] <= all[0].Start && all[^1].End <= interval[1];
        foreach (CurveSpan span in all)
            span.Range = (Math.Max(span.Start, interval[0]), Math.Min(span.End, interval[1]));
        Spans = [.. all.Where(span => span.Start < span.End)];
    }

    public int Degree { get; }

    public Fraction[] Knots { get; }

    public ExactPoint[] Points { get; }

    public Fraction[] Weights { get; }

    public double Largest { get; }

    /// <summary>Whether the searched range has a seam in place of two ends.</summary>
    public bool IsClosed { get; }

    /// <summary>The spans of the searched range.</summary>
    public CurveSpan[] Spans { get; }

    public double Start => Spans[0].Start;

    public double End => Spans[^1].End;

    public int Dimension => Points[0].Coordinates.Length;

    /// <summary>How far the control points lie from the first.</summary>
    public Fraction Size => field ??= Points.Max(point => (point - Points[0]).Length)!;

    /// <summary>The contract's ρ, for a request that also holds these coordinates.</summary>
    public Fraction Rho(params double[] others) => ((Fraction)others.Append(Largest).Max(Math.Abs)).TimesTwoTo(-48);

    private Fraction[] WrittenKnots(JsonNode curve)
    {
        if (curve["knots"]?.Numbers() is not { } knots)
        {
            double spans = Points.Length - Degree;
            return Fraction.Of(Enumerable.Range(-Degree, Points.Length + Degree + 1).Select(i => Math.Clamp(i / spans, 0, 1)));
        }

        double[] counts = curve["multiplicities"]?.Numbers() ?? [.. knots.Select(_ => 1.0)];
        return Fraction.Of(knots.Zip(counts).SelectMany(knot => Enumerable.Repeat(knot.First, (int)knot.Second)));
    }

    /// <summary>The knots repeat with the period, each rounded once, from d places before the last copy of the first.</summary>
    private Fraction[] Unwrapped(Fraction[] knots, int count)
    {
        int first = knots.Count(knot => knot == knots[0]) - 1 - Degree;
        return [..
            from i in Enumerable.Range(first, count + 2 * Degree + 1)
            let turns = (int)Math.Floor((double)i / count)
            select (Fraction)(knots[i - turns * count] + (knots[^1] - knots[0]) * turns).Rounded()];
    }
}
