namespace RootService.Oracles;

/// <summary>
/// Judges where in its contact an intersection is placed. It steps from there towards the place that the contract names, in
/// fractions, and complains if that is better by more than the docs allow.
/// </summary>
internal sealed class PlaceOracle(CurvePair pair, Hit hit)
{
    private const int Bits = 320, HighestOrder = 5;

    private readonly CurveSpan first = pair.Tracks[0].Around(hit.S).First().Span;
    private readonly CurveSpan second = pair.Tracks[1].Around(hit.T).First().Span;

    /// <summary>A tie, and the error that the reported distance may have.</summary>
    private Fraction Tie => pair.Rho * 4 + hit.Distance * 1e-13;

    private ExactPoint Along => field ??= new Place(first, hit.S).Stride();

    private ExactPoint Other => field ??= new Place(second, hit.T).Stride();

    /// <summary>For a hit at a break of one curve: the other's point must be the nearest.</summary>
    public IEnumerable<string> AtBreak(IEnumerable<Witness> held)
    {
        bool onFirst = pair.Tracks[0].Breaks.Any(side => side.T.Is(hit.S));
        bool onSecond = pair.Tracks[1].Breaks.Any(side => side.T.Is(hit.T));
        return from witness in held
               where onFirst != onSecond && (onFirst ? witness.At.S == hit.S : witness.At.T == hit.T)
               where (witness.First.Point - witness.Second.Point).Length + Tie < hit.Distance
               select $"is not as near as {witness}";
    }

    /// <summary>For a contact that holds no break.</summary>
    public IEnumerable<string> Between()
    {
        bool moves = new[] { Along, Other }.All(stride => stride.Length > pair.Tracks.Max(track => track.Curve.Size)! * 1e-3);
        if (moves && hit.Multiplicity == 1 && CloserPair() is { } closer)
            yield return $"is not as close as ({closer.S}, {closer.T})";
        if (moves && hit.Multiplicity is > 1 and <= HighestOrder && IsSteady(0) && IsSteady(1) && FlatterPlace() is { } flatter)
            yield return $"is not where derivative {hit.Multiplicity - 1} of the gap is least: it is less at {flatter}";
    }

    private static Fraction Width(CurveSpan span) => (Fraction)span.End - span.Start;

    private static ExactPoint At(CurveSpan span, Fraction t) =>
        new(span.Weighted.Select(axis => axis.Ratio(span.Weight, t, Bits)));

    /// <summary>The divided difference of the highest order: that derivative over its factorial.</summary>
    private static ExactPoint Divided((Fraction X, ExactPoint Y)[] nodes) => nodes.Length == 1
        ? nodes[0].Y
        : ((Divided(nodes[1..]) - Divided(nodes[..^1])) * (1 / (nodes[^1].X - nodes[0].X))).Shortened(Bits);

    /// <summary>Evenly spaced about a parameter, so that a divided difference is off by a square of their step.</summary>
    private static IEnumerable<Fraction> Nodes(CurveSpan span, Fraction t, int order) =>
        Enumerable.Range(0, order + 1).Select(j => t + Width(span).TimesTwoTo(-40) * (2 * j - order));

    /// <summary>γ of the docs.</summary>
    private static double Bend(CurveSpan span, double t)
    {
        double Term(int order) =>
            Divided([.. Nodes(span, t, order).Select(node => (node / Width(span), At(span, node)))]).Length.Rounded();
        return Math.Max(4 * Math.Max(Term(2) / Term(1), Math.Sqrt(Term(3) / Term(1))), 1) / Term(1);
    }

    /// <summary>The gap has derivatives only on a contact along which neither curve turns or speeds up much.</summary>
    private bool IsSteady(int curve)
    {
        ExactPoint StrideAt(double t) => new Place(curve == 0 ? first : second, t).Stride();
        ExactPoint middle = StrideAt(hit.Intervals[curve].Average());
        return hit.Intervals[curve].All(rim => StrideAt(rim).IsWithin(middle.Length * 0.2, middle));
    }

    private bool IsInside(int curve, Fraction t) =>
        hit.Intervals[curve][0] < t && t < hit.Intervals[curve][1] && (curve == 0 ? first : second) is var span
        && span.Start < t && t < span.End;

    /// <summary>The closest pair of the two tangent lines, if the curves are closer there.</summary>
    private (Fraction S, Fraction T)? CloserPair()
    {
        ExactPoint gap = At(first, hit.S) - At(second, hit.T);
        Fraction aa = Along.Dot(Along), ab = Along.Dot(Other), bb = Other.Dot(Other), area = aa * bb - ab * ab;
        if (area.Sign == 0)
            return null;
        Fraction s = (hit.S + Width(first) * (ab * gap.Dot(Other) - bb * gap.Dot(Along)) / area).Shortened(Bits);
        Fraction t = (hit.T + Width(second) * (aa * gap.Dot(Other) - ab * gap.Dot(Along)) / area).Shortened(Bits);
        return IsInside(0, s) && IsInside(1, t) && (At(first, s) - At(second, t)).Length + Tie < hit.Distance ? (s, t) : null;
    }

    /// <summary>A secant step on derivative m − 1, if that is much less there.</summary>
    private Fraction? FlatterPlace()
    {
        ExactPoint axis = Along * (1 / Along.Length) + Other * (Along.Dot(Other).Sign / Other.Length);
        axis = (axis * (1 / axis.Length)).Shortened(64);
        Fraction step = Width(first).TimesTwoTo(-60);
        ExactPoint here = GapDerivative(axis, hit.S), slope = (GapDerivative(axis, hit.S + step) - here) * (1 / step);
        if (slope.Dot(slope).Sign == 0)
            return null;
        Fraction s = (hit.S - here.Dot(slope) / slope.Dot(slope)).Shortened(Bits);
        Fraction rounding = Fraction.Max(Width(first).TimesTwoTo(-50), (Fraction)Math.BitIncrement(hit.S) - hit.S);
        Fraction allowed = 2 * (slope.Length * rounding + Fraction.Max(Band(first, hit.S, Along), Band(second, hit.T, Other)));
        Fraction there = IsInside(0, s) ? GapDerivative(axis, s).Length : here.Length;
        if (there + allowed >= here.Length)
            return null;

        // If it is least at the contact's rim, the curves may be far there, and the closest approach is the place.
        return hit.Intervals[0].Any(rim => GapDerivative(axis, rim).Length < there) ? null : s;
    }

    /// <summary>The band of derivative m − 1 without the tolerance, and what the choice of the axis can do to it.</summary>
    private Fraction Band(CurveSpan span, double t, ExactPoint stride)
    {
        int degree = span.Points.Length - 1, order = hit.Multiplicity - 1;
        Fraction bend = Bend(span, t), sum = 0, term = pair.Rho * 4;
        Fraction turn = bend * Along.Length * (hit.Intervals[0][1] - hit.Intervals[0][0]) / Width(first);
        Fraction ofAxis = turn * pair.Far;
        for (int j = 1; j <= order; j++)
        {
            term = (term * 2 * Math.Max(degree - j + 1, 0) / j / stride.Length).Shortened(64);
            (sum, ofAxis) = (sum * bend + term, ofAxis * bend);
        }

        return sum + ofAxis;
    }

    private ExactPoint GapDerivative(ExactPoint axis, Fraction s)
    {
        Fraction t = hit.T;
        (Fraction X, ExactPoint Y) Gap(Fraction node)
        {
            ExactPoint point = At(first, node);
            t = Across(axis, axis.Dot(point), t);
            return (axis.Dot(point), point - At(second, t));
        }

        return Divided([.. Nodes(first, s, hit.Multiplicity - 1).Select(Gap)]);
    }

    /// <summary>Newton's method for the parameter at which the second curve has the same abscissa.</summary>
    private Fraction Across(ExactPoint axis, Fraction x, Fraction t)
    {
        ExactPolynomial miss = ExactPolynomial.Sum(second.Weighted.Select((part, k) => part * axis[k])) - second.Weight * x;
        for (int step = 0; step < 12; step++)
        {
            Fraction move = miss.Ratio(miss.Slope, t, Bits);
            t = (t - move).Shortened(Bits + 40);
            if (move.Abs() < Width(second).TimesTwoTo(-Bits / 2))
                break;
        }

        return t;
    }
}
