namespace RootService.Oracles;

/// <summary>
/// Judges where in its contact an intersection is placed. It steps from there towards the place that the contract names, in
/// fractions, and complains if that is better by more than the docs allow.
/// </summary>
internal sealed class PlaceOracle(CurvePair pair, Hit hit)
{
    private readonly CurveSpan first = pair.Tracks[0].Around(hit.S).First().Span;
    private readonly CurveSpan second = pair.Tracks[1].Around(hit.T).First().Span;
    private readonly Fraction[]?[] rims = new Fraction[2][];

    /// <summary>Each order of a divided difference loses 40 bits.</summary>
    private int Bits => Math.Max(320, 120 + 40 * hit.Multiplicity);

    /// <summary>A tie, and the error that the reported distance may have.</summary>
    private Fraction Tie => pair.Rho * 4 + hit.Distance * 1e-13;

    private ExactPoint Along => field ??= new Place(first, hit.S).Stride();

    private ExactPoint Other => field ??= new Place(second, hit.T).Stride();

    /// <summary>It halves the angle between the curves.</summary>
    private ExactPoint Axis => field ??= Unit(Unit(Along) + Unit(Other) * Along.Dot(Other).Sign).Shortened(64);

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
        if (moves && hit.Multiplicity > 1 && FlatterPlace() is { } flatter)
            yield return $"is not where derivative {hit.Multiplicity - 1} of the gap is least: it is less at {flatter}";
    }

    private static ExactPoint Unit(ExactPoint vector) => vector * (1 / vector.Length);

    private static Fraction Width(CurveSpan span) => (Fraction)span.End - span.Start;

    private ExactPoint At(CurveSpan span, Fraction t) =>
        new(span.Weighted.Select(axis => axis.Ratio(span.Weight, t, Bits)));

    /// <summary>The divided difference of the highest order: that derivative over its factorial.</summary>
    private ExactPoint Divided((Fraction X, ExactPoint Y)[] nodes)
    {
        ExactPoint[] row = [.. nodes.Select(node => node.Y)];
        for (int order = 1; order < nodes.Length; order++)
        {
            for (int i = 0; i + order < nodes.Length; i++)
                row[i] = ((row[i + 1] - row[i]) * (1 / (nodes[i + order].X - nodes[i].X))).Shortened(Bits);
        }

        return row[0];
    }

    /// <summary>Evenly spaced about a parameter, so that a divided difference is off by a square of their step.</summary>
    private static IEnumerable<Fraction> Nodes(CurveSpan span, Fraction t, int order) =>
        Enumerable.Range(0, order + 1).Select(j => t + Width(span).TimesTwoTo(-40) * (2 * j - order));

    /// <summary>γ of the docs.</summary>
    private double Bend(CurveSpan span, double t)
    {
        double Term(int order) =>
            Divided([.. Nodes(span, t, order).Select(node => (node / Width(span), At(span, node)))]).Length.Rounded();
        return Math.Max(4 * Math.Max(Term(2) / Term(1), Math.Sqrt(Term(3) / Term(1))), 1) / Term(1);
    }

    /// <summary>
    /// Where a curve gets far from the other on each side of the hit, or its span ends. The hit's own intervals would let an
    /// answer choose what is judged. Bisection finds the logarithm of the step to within an eighth.
    /// </summary>
    private Fraction[] Rims(int curve)
    {
        (CurveSpan own, CurveSpan other, double t) = curve == 0 ? (first, second, hit.S) : (second, first, hit.T);
        Fraction Rim(double end)
        {
            Fraction Step(double exponent) => t + ((Fraction)end - t) * Math.Pow(2, exponent);
            (double inside, double outside) = (-64, 0);
            while (outside - inside > 0.125)
            {
                double middle = (inside + outside) / 2;
                bool isClose = other.Passes(own.At(Step(middle)).Shortened(80), pair.Far, new(other.Start, other.End));
                (inside, outside) = isClose ? (middle, outside) : (inside, middle);
            }

            return Step(outside);
        }

        return rims[curve] ??= [Rim(own.Start), Rim(own.End)];
    }

    private bool IsInside(int curve, Fraction t) => Rims(curve)[0] < t && t < Rims(curve)[1];

    /// <summary>The closest pair of the two tangent lines, if the curves are closer there.</summary>
    private (Fraction S, Fraction T)? CloserPair()
    {
        ExactPoint gap = At(first, hit.S) - At(second, hit.T);
        Fraction aa = Along.Dot(Along), ab = Along.Dot(Other), bb = Other.Dot(Other), area = aa * bb - ab * ab;
        if (area.Sign == 0)
            return null;
        Fraction s = (hit.S + Width(first) * (ab * gap.Dot(Other) - bb * gap.Dot(Along)) / area).Shortened(Bits);
        Fraction t = (hit.T + Width(second) * (aa * gap.Dot(Other) - ab * gap.Dot(Along)) / area).Shortened(Bits);
        bool isCloser = Tie < hit.Distance && IsInside(0, s) && IsInside(1, t)
            && (At(first, s) - At(second, t)).Length + Tie < hit.Distance;
        return isCloser ? (s, t) : null;
    }

    /// <summary>A secant step on derivative m − 1, if that is much less there.</summary>
    private Fraction? FlatterPlace()
    {
        Fraction step = Width(first).TimesTwoTo(-60);
        ExactPoint here = GapDerivative(hit.S), slope = (GapDerivative(hit.S + step) - here) * (1 / step);
        if (slope.Dot(slope).Sign == 0)
            return null;
        Fraction s = (hit.S - here.Dot(slope) / slope.Dot(slope)).Shortened(Bits);
        Fraction rounding = Fraction.Max(Width(first).TimesTwoTo(-50), (Fraction)Math.BitIncrement(hit.S) - hit.S);
        if (here.Length <= 2 * slope.Length * rounding || !IsInside(0, s))
            return null;
        Fraction allowed = 2 * (slope.Length * rounding + Fraction.Max(Band(first, hit.S, Along), Band(second, hit.T, Other)));
        return GapDerivative(s).Length + allowed < here.Length ? s : null;
    }

    /// <summary>The band of derivative m − 1 without the tolerance, and what the choice of the axis can do to it.</summary>
    private Fraction Band(CurveSpan span, double t, ExactPoint stride)
    {
        int degree = span.Points.Length - 1, order = hit.Multiplicity - 1;
        Fraction bend = Bend(span, t), sum = 0, term = pair.Rho * 4;
        Fraction turn = bend * Along.Length * (Rims(0)[1] - Rims(0)[0]) / Width(first);
        Fraction ofAxis = turn * pair.Far;
        for (int j = 1; j <= order; j++)
        {
            term = (term * 2 * Math.Max(degree - j + 1, 0) / j / stride.Length).Shortened(64);
            (sum, ofAxis) = (sum * bend + term, ofAxis * bend);
        }

        return sum + ofAxis;
    }

    private ExactPoint GapDerivative(Fraction s)
    {
        Fraction t = hit.T;
        (Fraction X, ExactPoint Y) Gap(Fraction node)
        {
            ExactPoint point = At(first, node);
            t = Across(Axis.Dot(point), t);
            return (Axis.Dot(point), point - At(second, t));
        }

        return Divided([.. Nodes(first, s, hit.Multiplicity - 1).Select(Gap)]);
    }

    /// <summary>Newton's method for the parameter at which the second curve has the same abscissa.</summary>
    private Fraction Across(Fraction x, Fraction t)
    {
        ExactPolynomial miss = ExactPolynomial.Sum(second.Weighted.Select((part, k) => part * Axis[k])) - second.Weight * x;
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
