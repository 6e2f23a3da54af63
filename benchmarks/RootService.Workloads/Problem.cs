namespace RootService.Workloads;

/// <summary>One question, as plain arrays: a clamped spline, or a Bernstein polynomial as a spline with one span.</summary>
public sealed record Problem(int Degree, double[] Knots, double[] Coefficients)
{
    /// <summary>The curve and plane, if the spline stands for their intersection.</summary>
    public PlaneCut? Cut { get; init; }

    /// <summary>The roots that the problem was built from, if any; a double root stands twice.</summary>
    public double[]? Planted { get; init; }

    public static Problem Bernstein(double[] coefficients) => new(
        coefficients.Length - 1,
        [.. Enumerable.Repeat(0.0, coefficients.Length), .. Enumerable.Repeat(1.0, coefficients.Length)],
        coefficients);
}

/// <summary>A NURBS curve in space, its points given as x, y, z in turn, and a plane.</summary>
public sealed record PlaneCut(double[] Points, double[] Weights, double[] PlanePoint, double[] PlaneNormal);
