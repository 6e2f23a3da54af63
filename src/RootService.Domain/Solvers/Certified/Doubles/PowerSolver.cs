using System.Diagnostics;
using System.Runtime.CompilerServices;
using RootService.Domain.Beziers;
using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;
using RootService.Domain.Splines;

namespace RootService.Domain.Solvers.Certified.Doubles;

/// <summary>
/// Tier 2 for a polynomial in power form whose roots are all simple. With x = ±2^k·t/(1 − t), each half line is one Bernstein
/// polynomial, on which subdivision counts the stretches. As many are then proven one by one in x (docs/internals/proofs.md).
/// </summary>
internal sealed unsafe class PowerSolver
{
    private const int MaxDegree = 64;
    private const int MostCorrections = 3;

    /// <summary>Within 2 to this power of 1, the end coefficients scale without overflow.</summary>
    private const int MostExponent = 900;

    /// <summary>After a step of 2^-26, Newton's method has about reached the last bit.</summary>
    private const double CloseEnough = 1.0 / (1 << 26);

    private const double Unit = ErrorFree.Unit;

    private static readonly Place WholeLine = new(0, double.NegativeInfinity, double.PositiveInfinity);

    private readonly RootIsolator isolator = new();
    private readonly Buffer<Leaf> leaves = new();
    private readonly AlignedBuffer bernstein = new(MaxDegree + 1);

    /// <summary>The terms of f − level, in z = x/<see cref="unit"/> and times <see cref="scale"/>.</summary>
    private readonly Term[] terms = new Term[MaxDegree + 1];
    private int degree;
    private double unit, scale, share, allowance;

    /// <summary>Where the last proven stretch ends at the latest.</summary>
    private double frontier;

    /// <summary>Adds the roots in order. False, after which they mean nothing, if anything is in doubt.</summary>
    /// <param name="ascending">The coefficients; the last is not zero.</param>
    /// <param name="search">Where roots are wanted. Its ends may be infinite.</param>
    /// <param name="options">The level, the tolerance and the derivative.</param>
    /// <param name="roots">Where the roots go.</param>
    public bool TrySolve(ReadOnlySpan<double> ascending, Interval search, RootOptions options, Buffer<Root> roots)
    {
        degree = ascending.Length - 1 - options.Derivative;
        frontier = double.NegativeInfinity;
        return degree is >= 1 and <= MaxDegree && TryLoad(ascending[options.Derivative..], options)
            && TryHalfLine(-1, search, roots) && TryHalfLine(1, search, roots);
    }

    private static int ExponentOf(double value) => (int)((BitConverter.DoubleToInt64Bits(value) >> 52) & 2047) - 1023;

    /// <summary>Differentiates, takes off the level, and scales by powers of two so that both end terms are near 1.</summary>
    private bool TryLoad(ReadOnlySpan<double> ascending, RootOptions options)
    {
        int first = Math.Max(ExponentOf(ascending[0]), ExponentOf(options.Level)), last = ExponentOf(ascending[^1]);
        if (Math.Abs(first) > MostExponent || Math.Abs(last) > MostExponent || Math.Abs(first - last) > MostExponent)
            return false;
        unit = RoughLanes.PowerOfTwo((int)Math.Round((double)(first - last) / degree));
        scale = RoughLanes.PowerOfTwo(-first);
        share = Banded.RoundingShare(options.Tolerance);
        allowance = (options.Tolerance ?? 0) * scale;
        double weight = scale, factor = 1;
        for (int i = 0; i <= degree; i++, weight *= unit)
        {
            factor = 1;
            for (int power = i + 1; power <= i + options.Derivative; power++)
                factor *= power;
            terms[i].High = ErrorFree.Product(ascending[i] * weight, factor, out terms[i].Low);
            terms[i].Size = Math.Abs(terms[i].High);
        }

        ref Term constant = ref terms[0];
        constant.High = ErrorFree.Sum(constant.High, -options.Level * scale, out double carry);
        constant.Low += carry;
        constant.Size = double.MaxNative(constant.Size, Math.Abs(constant.High));
        // The last factor is the largest, and all are exact if it is.
        return factor < 1 / Unit;
    }

    private bool TryHalfLine(int direction, Interval search, Buffer<Root> roots)
    {
        Debug.Assert(degree < bernstein.Length, "The coefficients fit.");
        double* coefficients = bernstein.Start, binomials = Binomials.Row(degree);
        double size = 0, sign = 1;
        for (int i = 0; i <= degree; i++, sign *= direction)
        {
            coefficients[i] = sign * terms[i].High / binomials[2 * i];
            size = double.MaxNative(size, terms[i].Size / binomials[2 * i]);
        }

        if (!(size < 1e100))
            return false;
        leaves.Count = 0;
        double band = (share * size) + allowance, error = 8 * Unit * size;
        if (Lanes.Widest >= Lanes4.Count)
            isolator.Isolate<Lanes4>(coefficients, 1, degree, band, error, stopAtCrossing: false, leaves);
        else
            isolator.Isolate<Lanes2>(coefficients, 1, degree, band, error, stopAtCrossing: false, leaves);
        for (int i = 0; i < leaves.Count; i++)
        {
            ref Leaf leaf = ref leaves[direction > 0 ? i : leaves.Count - 1 - i];
            if (leaf.SignBefore == 0 || !TryProve(direction * Approach(in leaf), search, roots))
                return false;
        }

        return true;
    }

    /// <summary>The size of z near the leaf's zero. It proves nothing.</summary>
    private double Approach(in Leaf leaf)
    {
        Lanes1 low = leaf.Low, high = leaf.High;
        double t = leaf.Guess, step = 1;
        for (int count = 0; count < BernsteinLanes.MostSteps && step > CloseEnough * t * (1 - t); count++)
        {
            Lanes1 next = BernsteinLanes.Step<Lanes1>(bernstein.Start, 1, degree, t, leaf.SignBefore, ref low, ref high);
            step = Math.Abs(Lanes1.Largest(next) - t);
            t = Lanes1.Largest(next);
        }

        return t / (1 - t);
    }

    /// <summary>Proves a stretch near z and right of the others. Its names are as in <see cref="Correction"/>.</summary>
    private bool TryProve(double z, Interval search, Buffer<Root> roots)
    {
        for (int round = 0; round < MostCorrections; round++)
        {
            (double value, double slope, double size, double slopeSize) = Evaluate(z);
            double distance = Math.Abs(z), flatness = 1 / Math.Abs(slope), shift = value / slope;
            double valueError = (4.0 * (degree + 2) * (degree + 2) * Unit * Unit * size) + (Unit * Math.Abs(value));
            double slopeError = ((4.0 * degree) + 8) * Unit * slopeSize, curvature = 2 * degree * slopeSize / distance;
            double near = 2 * (Math.Abs(value) + valueError) * flatness;
            double reach = near + (2 * ((2 * share * size) + allowance) * flatness);
            double slopeLoss = (slopeError + (curvature * reach) + (2 * share * slopeSize)) * flatness;
            double doubt = 4 * (valueError + (Math.Abs(shift) * (slopeError + (curvature * near)))) * flatness;
            double zero = z - shift;
            if (!(2 * degree * reach < distance && slopeLoss < 0.25 && doubt < Math.Abs(zero) * (Unit / 8) && size < 1e250))
            {
                z = zero;
                continue;
            }

            double margin = reach + (4 * Unit * distance), x = zero * unit;
            var holder = new Interval((z - margin) * unit, (z + margin) * unit);
            if (!(holder.Start > frontier && distance is > 1e-30 and < 1e30))
                return false;
            frontier = holder.End;
            if (holder.End < search.Start || holder.Start > search.End)
                return true;
            double residual = ((zero - z + shift) * slope / scale) + 0.0;
            roots.Append() = new Root(x, 1, slope > 0 ? RootKind.Rising : RootKind.Falling, WholeLine.Neighbours(x), residual);
            return holder.Start > search.Start && holder.End < search.End && double.IsFinite(residual);
        }

        return false;
    }

    /// <summary>Horner's rule: the value compensated, the slope in doubles, and both with sizes in place of terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Value, double Slope, double Size, double SlopeSize) Evaluate(double z)
    {
        (double value, double tail, double size) = (terms[degree].High, terms[degree].Low, terms[degree].Size);
        double slope = 0, slopeSize = 0, distance = Math.Abs(z);
        for (int i = degree - 1; i >= 0; i--)
        {
            slope = Math.FusedMultiplyAdd(slope, z, value);
            slopeSize = Math.FusedMultiplyAdd(slopeSize, distance, size);
            value = ErrorFree.Sum(ErrorFree.Product(value, z, out double dropped), terms[i].High, out double carry);
            tail = Math.FusedMultiplyAdd(tail, z, dropped + carry + terms[i].Low);
            size = Math.FusedMultiplyAdd(size, distance, terms[i].Size);
        }

        return (value + tail, slope, size, slopeSize);
    }

    /// <summary>A coefficient as a double-double, and a bound on it and on what it was computed from.</summary>
    private struct Term
    {
        public double High, Low, Size;
    }
}
