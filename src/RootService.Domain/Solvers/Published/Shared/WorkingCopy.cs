using RootService.Domain.Beziers;
using RootService.Domain.Numerics;
using RootService.Domain.Solvers.Certified.Doubles;
using RootService.Domain.Splines;

namespace RootService.Domain.Solvers.Published.Shared;

/// <summary>
/// f − level and its band as arrays of doubles, which is what the published methods work on. The band is never narrower
/// than the rounding of their own arithmetic, and extreme coefficients are scaled by a power of two.
/// </summary>
internal sealed class WorkingCopy : ICoefficientSigns
{
    private const double NoiseShare = Banded.RelativeRounding / 2;
    private const int Batch = 32;

    private readonly int exponent;
    private bool mirrored;

    public WorkingCopy(BandedSpline source, CancellationToken cancellation)
    {
        Source = source;
        int count = source.Count;
        (Degree, Knots) = (source.Degree, source.Knots.ToArray());
        (VanishesAtStart, VanishesAtEnd) = (source.VanishesAtStart, source.VanishesAtEnd);
        (Values, Lows) = (new double[count], new double[count]);
        (Rounding, Band) = (new double[count], new double[count]);
        // Binomial weights and derivatives grow by up to 2^d, and double-doubles need room below.
        int highest = 900 - Degree;
        double largest = Load(source, cancellation);
        if (largest > 0 && double.IsFinite(largest) && Math.ILogB(largest) >= -300 && Math.ILogB(largest) <= highest)
            return;
        exponent = highest - LargestExponent(source, cancellation);
        for (int i = 0; i < count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            LoadExactly(source, i);
        }
    }

    /// <summary>What was copied, neither scaled nor mirrored.</summary>
    public BandedSpline Source { get; }

    public int Degree { get; }

    public double[] Knots { get; }

    public double[] Values { get; }

    /// <summary>What rounding took off <see cref="Values"/>.</summary>
    public double[] Lows { get; }

    /// <summary>The part of <see cref="Band"/> that passes to derivatives.</summary>
    public double[] Rounding { get; }

    public double[] Band { get; }

    public bool VanishesAtStart { get; private set; }

    public bool VanishesAtEnd { get; private set; }

    public Interval Domain => new(Knots[Degree], Knots[Values.Length]);

    ReadOnlySpan<double> ICoefficientSigns.Knots => Knots;

    public SideBits Signs(int first, int count)
    {
        ulong above = 0, below = 0;
        for (int bit = 0; bit < count; bit++)
        {
            above |= (Values[first + bit] > 0 ? 1UL : 0) << bit;
            below |= (Values[first + bit] < 0 ? 1UL : 0) << bit;
        }

        return new SideBits(above, below);
    }

    /// <summary>Turns f(x) into f(−x), so that a search from the right is a search from the left.</summary>
    public void Mirror()
    {
        foreach (double[] list in (ReadOnlySpan<double[]>)[Knots, Values, Lows, Rounding, Band])
            list.AsSpan().Reverse();
        foreach (ref double knot in Knots.AsSpan())
            knot = -knot;
        (VanishesAtStart, VanishesAtEnd) = (VanishesAtEnd, VanishesAtStart);
        mirrored = true;
    }

    /// <summary>A value in the caller's units.</summary>
    public double Unscaled(double value) => exponent == 0 ? value : Math.ScaleB(value, -exponent);

    public int SpanAfter(double x) => KnotSpans.Find(Knots, Degree, x);

    public int SpanBefore(double x) => KnotSpans.FindFromLeft(Knots, Degree, x);

    /// <summary>What a span has in common with <paramref name="range"/>, which must meet it.</summary>
    public Interval Part(int span, Interval range) =>
        new(Math.Max(Knots[span], range.Start), Math.Min(Knots[span + 1], range.End));

    public bool IsEmpty(int span) => Knots[span] == Knots[span + 1];

    public bool IsFlat(int span)
    {
        for (int i = span - Degree; i <= span; i++)
        {
            if (SideOfCoefficient(i) != 0)
                return false;
        }

        return !Source.JudgesFlatByWidth || Origin(span).IsWide || !Acting(Values, span).ContainsAnyExcept(0);
    }

    public FormulaSpan Origin(int span) => new(Source, Knots, span, mirrored);

    /// <summary>As <see cref="BandedSpline.RestateBand"/>, in this copy's scale.</summary>
    public void RestateBand(int span, int order, Span<double> band)
    {
        if (!Source.JudgesFlatByWidth)
            return;
        var exact = new Rational[band.Length];
        for (int i = 0; i < exact.Length; i++)
            exact[i] = Rational.Scale(Rational.From(Scalars.Saturate(band[i])), -exponent);
        Origin(span).RestateBand(order, exact.AsSpan());
        for (int i = 0; i < exact.Length; i++)
            band[i] = Rational.Scale(exact[i], exponent).ToDouble();
    }

    /// <summary>True if the span's coefficients all lie on one side of the band.</summary>
    public bool IsClear(int span) => BandSigns.Clear(Acting(Values, span), Acting(Band, span));

    public ReadOnlySpan<double> Acting(double[] list, int span) => list.AsSpan(span - Degree, Degree + 1);

    /// <summary>The Bézier form, in doubles, of a part of a span that has some width.</summary>
    public BandedPiece Piece(int span, Interval part)
    {
        var piece = new BandedPiece(part, Degree);
        SpanToBezier.Convert(Knots, Values, Degree, span, part, piece.Values);
        SpanToBezier.Convert(Knots, Band, Degree, span, part, piece.Band);
        return piece;
    }

    /// <summary>The side of the band on which the span's piece lies at x, or 0 within it.</summary>
    public int SideAt(int span, double x)
    {
        int only = Degree == 0 || x == Knots[span - Degree + 1] ? span - Degree : x == Knots[span + Degree] ? span : -1;
        if (only >= 0)
            return SideOfCoefficient(only);
        double value = DeBoor.Evaluate(Knots, Values, Degree, span, x), widest = 0;
        foreach (double band in Acting(Band, span))
            widest = Math.Max(widest, band);
        return Math.Abs(value) > 4 * widest
            ? Math.Sign(value)
            : PrecisePiece.Of(this, span, new Interval(x, x)).Rounded().Side(0);
    }

    private int SideOfCoefficient(int index) => BandSigns.Side(Values[index], PrecisePiece.Widened(Band[index], Rounding[index]));

    private static int LargestExponent(BandedSpline source, CancellationToken cancellation)
    {
        long? largest = null;
        var exact = new Banded<Rational>[1];
        for (int i = 0; i < source.Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            source.Load<Rational>(i, exact);
            Rational size = Rational.Abs(exact[0].Value) + exact[0].Rounding + exact[0].Allowance;
            if (size.Sign != 0)
                largest = Math.Max(largest ?? long.MinValue, size.Numerator.GetBitLength() - size.Denominator.GetBitLength());
        }

        return (int)(largest ?? 0);
    }

    /// <summary>Returns the largest size, which is not finite if doubles cannot hold some coefficient.</summary>
    private double Load(BandedSpline source, CancellationToken cancellation)
    {
        Span<Banded<Ball>> batch = stackalloc Banded<Ball>[Math.Min(Batch, Values.Length)];
        double largest = 0;
        for (int first = 0; first < Values.Length; first += Batch)
        {
            cancellation.ThrowIfCancellationRequested();
            batch = batch[..Math.Min(Batch, Values.Length - first)];
            source.Load(first, batch);
            for (int i = 0; i < batch.Length; i++)
            {
                (Ball value, Ball rounding, Ball allowance) = batch[i];
                double size = Math.Abs(value.High) + rounding.High + allowance.High;
                bool tiny = !value.IsZero && size < 1e-280;
                if (tiny || !double.IsFinite(size + value.Radius + rounding.Radius + allowance.Radius))
                    return double.NaN;
                if (value.Radius > ErrorFree.Unit * Math.Abs(value.High))
                    LoadExactly(source, first + i);
                else
                    Store(first + i, value.High, value.Low, rounding.High, allowance.High);
                largest = Math.Max(largest, size);
            }
        }

        return largest;
    }

    private void LoadExactly(BandedSpline source, int index)
    {
        var exact = new Banded<Rational>[1];
        source.Load<Rational>(index, exact);
        var power = System.Numerics.BigInteger.One << Math.Abs(exponent);
        Rational scale = exponent >= 0 ? new Rational(power, 1) : new Rational(1, power), value = exact[0].Value * scale;
        double high = value.ToDouble();
        if (value.Sign != 0 && !double.IsNormal(high) && exponent != 0)
            throw SolverRun.Failure("the sizes of the coefficients differ by more than doubles can hold");
        double low = (value - Rational.From(high)).ToDouble();
        Store(index, high, low, (exact[0].Rounding * scale).ToDouble(), (exact[0].Allowance * scale).ToDouble());
    }

    private void Store(int index, double high, double low, double rounding, double allowance)
    {
        (Values[index], Lows[index]) = (high, low);
        Rounding[index] = Math.Max(rounding, NoiseShare * Math.Max(Math.Abs(high), allowance));
        Band[index] = Rounding[index] + allowance;
    }
}
