namespace RootService.Oracles;

/// <summary>One span of a curve, as a polynomial for each axis over a common positive weight.</summary>
internal sealed class CurveSpan
{
    /// <summary>A change of the parameter that moves the point by less than 2^-140 of the largest coordinate.</summary>
    private readonly Fraction negligible;

    public CurveSpan(SplineSpan basis, ExactPoint[] points, Fraction[] weights)
    {
        (Basis, Points, Weights) = (basis, basis.Active(points), basis.Active(weights));
        Range = (basis.Start.Rounded(), basis.End.Rounded());
        Weight = basis.Polynomial(Weights);
        Weighted = [.. Points[0].Coordinates.Select((_, axis) =>
            basis.Polynomial([.. Points.Zip(Weights, (p, w) => p[axis] * w)]))];
        negligible = ((basis.End - basis.Start) * Weights.Min()! / Weights.Max()!).Shortened(4).TimesTwoTo(-150);
    }

    public SplineSpan Basis { get; }

    /// <summary>The control points that bear on this span.</summary>
    public ExactPoint[] Points { get; }

    public Fraction[] Weights { get; }

    /// <summary>The part of the span that is searched.</summary>
    public (double Start, double End) Range { get; set; }

    public double Start => Range.Start;

    public double End => Range.End;

    public ExactPolynomial Weight { get; }

    public ExactPolynomial[] Weighted { get; }

    /// <summary>About where any coordinate turns.</summary>
    public Fraction[] TurningPoints => field ??= [.. Velocities.Where(velocity => !velocity.IsZero)
        .SelectMany(velocity => velocity.Zeros(Start, End))
        .Select(t => t.Approximation(((Fraction)End - Start).TimesTwoTo(-30)))];

    /// <summary>For each axis, the range of the control points.</summary>
    private (Fraction Min, Fraction Max)[] Box => field ??=
        [.. Weighted.Select((_, axis) => (Points.Min(point => point[axis])!, Points.Max(point => point[axis])!))];

    private ExactPolynomial[] Velocities => field ??= [.. Weighted.Select(axis => axis.Slope * Weight - axis * Weight.Slope)];

    public bool MayMeet(CurveSpan other) =>
        Box.Zip(other.Box).All(axis => axis.First.Min <= axis.Second.Max && axis.Second.Min <= axis.First.Max);

    public bool MayPass(ExactPoint point, Fraction distance) =>
        Box.Zip(point.Coordinates, (side, at) => side.Min - distance <= at && at <= side.Max + distance).All(inside => inside);

    public Fraction Settle(RealNumber t) => t.Approximation(negligible);

    /// <summary>The point, to far more digits than any answer has.</summary>
    public ExactPoint At(RealNumber t)
    {
        Fraction settled = Settle(t);
        return new(Weighted.Select(axis => axis.Ratio(Weight, settled, bits: 200)));
    }

    public ExactPoint ExactlyAt(Fraction t) => new(Weighted.Select(axis => axis.At(t) / Weight.At(t)));

    /// <summary>One coordinate's derivative, times the square of the weight.</summary>
    public ExactPolynomial Velocity(int axis) => Velocities[axis];

    /// <summary>A polynomial with the sign of the derivative of the distance from a point.</summary>
    public ExactPolynomial Recession(ExactPoint point) =>
        ExactPolynomial.Sum(Weighted.Select((axis, k) => (axis - Weight * point[k]) * Velocity(k)));

    /// <summary>The ends of a range, and the places in it where the distance from a point is stationary.</summary>
    public IEnumerable<RealNumber> Stops(ExactPoint point, RealRange range) =>
        [range.Low, range.High, .. range.Low.Is(range.High) ? [] : Recession(point).Zeros(range)];

    /// <summary>Whether the curve comes this close to a point within a range of the parameter.</summary>
    public bool Passes(ExactPoint point, Fraction distance, RealRange range) =>
        At(range.Low).IsWithin(distance, point) || Stops(point, range).Any(t => At(t).IsWithin(distance, point));
}
