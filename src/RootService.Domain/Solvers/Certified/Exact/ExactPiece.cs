using System.Numerics;
using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Exact;
using RootService.Domain.Solvers.Certified.Stretches;

namespace RootService.Domain.Solvers.Certified.Exact;

/// <summary>Tier 4: a piece in exact arithmetic. It answers every question, and every loop in it can be cancelled.</summary>
internal sealed class ExactPiece(PieceDerivatives<Rational> spline, CancellationToken cancellation)
    : IPieceArithmetic<AlgebraicNumber>
{
    /// <summary>After this many of Newton's guesses, bisection finishes the rounding in at most 64 more steps.</summary>
    private const int NewtonRounds = 12;

    private readonly Rational origin = Rational.From(spline.Place.Start);
    private readonly Rational width = Rational.From(spline.Place.End) - Rational.From(spline.Place.Start);
    private readonly Dictionary<int, SignChart<AlgebraicNumber>> derivativeCharts = [];
    private (IntegerPolynomial Polynomial, BigInteger Scale)? function;

    public int Degree => spline.Degree;

    public Place Place => spline.Place;

    public bool Undecided => false;

    public AlgebraicNumber Start { get; } = new(default);

    public AlgebraicNumber End { get; } = new(Rational.From(1));

    public bool HasAllowance => spline.HasAllowance;

    public bool DropsPassingStretches => spline.Origin.DropsPassingStretches;

    public AlgebraicNumber At(double x) => width.Sign == 0 ? Start : new(Parameter(Rational.From(x)));

    public bool HasBand(int order)
    {
        foreach (Rational band in spline.Band(order))
        {
            if (band.Sign != 0)
                return true;
        }

        return false;
    }

    public void Chart(int order, int side, SignChart<AlgebraicNumber> chart)
    {
        Rational[] bernstein = [.. spline.Value(order)];
        for (int i = 0; side != 0 && i < bernstein.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            bernstein[i] += Rational.From(side) * spline.Band(order)[i];
        }

        int afterStart = bernstein.FirstOrDefault(value => value.Sign != 0).Sign;
        chart.Reset(bernstein[0].Sign, afterStart, bernstein[^1].Sign);
        if (bernstein.All(value => value.Sign * afterStart >= 0))
            return;
        var polynomial = IntegerPolynomial.FromBernstein(bernstein, out _, cancellation);
        IntegerPolynomial squareFree = polynomial.SquareFree(cancellation);
        List<AlgebraicNumber> zeros = AlgebraicNumber.ZerosOf(squareFree, cancellation);
        for (int i = 0, sign = afterStart; i < zeros.Count; i++)
        {
            sign = squareFree.Degree == polynomial.Degree
                ? -sign
                : polynomial.SignAt(
                    AlgebraicNumber.Between(zeros[i], i + 1 < zeros.Count ? zeros[i + 1] : End, cancellation), cancellation);
            chart.Zeros.Add((zeros[i], sign));
        }
    }

    public int Compare(AlgebraicNumber left, AlgebraicNumber right) => left.CompareTo(right, cancellation);

    public Location? Zero(int order, AlgebraicNumber from, AlgebraicNumber to, int direction, out AlgebraicNumber point)
    {
        point = from;
        // With no band a stretch is a zero of f, and of every derivative below its multiplicity.
        if (ReferenceEquals(from, to) && !HasBand(order))
            return Round(from);
        if (!derivativeCharts.TryGetValue(order, out SignChart<AlgebraicNumber>? chart))
            Chart(order, 0, chart = derivativeCharts[order] = new SignChart<AlgebraicNumber>());
        IEnumerable<AlgebraicNumber> zeros = chart.Zeros.Select(zero => zero.Point);
        zeros = chart.AtStart == 0 ? zeros.Prepend(Start) : zeros;
        zeros = chart.AtEnd == 0 ? zeros.Append(End) : zeros;
        return zeros.Where(zero => Compare(from, zero) <= 0 && Compare(zero, to) <= 0).ToList() is [var only]
            ? Round(point = only)
            : null;
    }

    public Interval Enclose(AlgebraicNumber from, AlgebraicNumber to) => new(Round(from).Bounds.Start, Round(to).Bounds.End);

    public double Residual(double x)
    {
        if (x == Place.Start || x == Place.End)
            return spline.Value(0)[x == Place.Start ? 0 : ^1].ToDouble();
        function ??= (IntegerPolynomial.FromBernstein(spline.Value(0), out BigInteger common, cancellation), common);
        (IntegerPolynomial polynomial, BigInteger scale) = function.Value;
        Rational t = Parameter(Rational.From(x));
        return Rational.Quotient(
            polynomial.ScaledValue(t, cancellation), scale * BigInteger.Pow(t.Denominator, Math.Max(polynomial.Degree, 0)));
    }

    /// <summary>Numbers the doubles in order.</summary>
    private static long Ordinal(double x) =>
        x < 0 ? -BitConverter.DoubleToInt64Bits(-x) : BitConverter.DoubleToInt64Bits(Math.Abs(x));

    private static double FromOrdinal(long ordinal) => Math.CopySign(BitConverter.Int64BitsToDouble(Math.Abs(ordinal)), ordinal);

    private Rational Parameter(Rational x) => (x - origin) / width;

    /// <summary>The nearest double to a point, and the doubles on either side, by a search over the doubles.</summary>
    private Location Round(AlgebraicNumber point)
    {
        // The point lies strictly between the doubles numbered low and high.
        long low = Ordinal((origin + (width * point.Low)).ToDouble()) - 1;
        long high = Ordinal((origin + (width * point.High)).ToDouble()) + 1;
        double guess = (FromOrdinal(low + 1) / 2) + (FromOrdinal(high - 1) / 2);
        for (int round = 0; low + 1 < high; round++)
        {
            bool promising = guess >= FromOrdinal(low) && guess <= FromOrdinal(high);
            long middle = promising ? Math.Clamp(Ordinal(guess), low + 1, high - 1) : (long)(((Int128)low + high) >> 1);
            double x = FromOrdinal(middle);
            Rational t = width.Sign == 0 ? point.Low : Parameter(Rational.From(x));
            int side = point.CompareTo(t, cancellation);
            if (side == 0)
                return new Location(x, new Interval(x, x), ZeroStatus.Found);
            (low, high) = side > 0 ? (middle, high) : (low, middle);
            guess = round < NewtonRounds && low + 1 < high
                ? x + (point.NewtonStep(t, cancellation) * width.ToDouble())
                : double.NaN;
        }

        var bounds = new Interval(FromOrdinal(low), FromOrdinal(high));
        Rational halfway = (Rational.From(bounds.Start) + Rational.From(bounds.End)) * Rational.From(0.5);
        return new Location(
            point.CompareTo(Parameter(halfway), cancellation) > 0 ? bounds.End : bounds.Start, bounds, ZeroStatus.Found);
    }
}
