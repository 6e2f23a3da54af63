using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RootService.Domain.Beziers;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Spans;

/// <summary>
/// A piece in doubles, as powers of x = 2·share − 1 about a point near it. It bounds any arc of itself by a line and a
/// remainder in O(d²), with no error that builds up from one arc to the next.
/// </summary>
internal sealed class PowerForm
{
    /// <summary>Above this degree the powers cancel too much to be of use.</summary>
    public const int MaxDegree = 24;

    /// <summary>The bounds hold for arcs that reach this far, a little past the span.</summary>
    public const double Range = 1.25;

    private const int Cubic = 3;

    /// <summary>Homogeneous coefficients, lowest power first, padded to a cubic; null above <see cref="MaxDegree"/>.</summary>
    private readonly Double4[]? terms;

    /// <summary>Bounds the error of the homogeneous polynomial, and that of its derivative.</summary>
    private readonly Double4 error, slopeError;

    private readonly bool isRational;

    public unsafe PowerForm(ReadOnlySpan<HomogeneousPoint> control, bool isRational, double pieceError)
    {
        this.isRational = isRational;
        int degree = control.Length - 1;
        if (degree > MaxDegree)
            return;
        Origin = (0.5 * (control[0].Rounded + control[degree].Rounded)).ToLanes();
        var origin = new DoubleDouble4(-Origin, default);
        terms = new Double4[Math.Max(degree, Cubic) + 1];
        Double4 largest = default;
        for (int i = 0; i <= degree; i++)
        {
            DoubleDouble4 point = control[i].Coordinates;
            terms[i] = DoubleDouble4.Mix(point, DoubleDouble4.One, point.Last, origin).High;
            largest = Double4.Max(largest, Double4.Abs(terms[i]));
        }

        // Term k is C(d, k) times a mean of the control points' k-th halved differences, so nothing grows on the way.
        Double4 size = default;
        double power = 1, growth = 0, share = 1.0 / (1 << degree);
        for (int k = 0; k <= degree; k++, power *= Range, share *= 2)
        {
            double* binomials = Binomials.Row(degree - k);
            Double4 sum = terms[k], last = sum;
            for (int i = k + 1; i <= degree; i++)
            {
                Double4 next = terms[i];
                sum += next * binomials[2 * (i - k)];
                terms[i] = (next - last) * 0.5;
                last = next;
            }

            double binomial = Binomials.Row(degree)[2 * k];
            terms[k] = sum * (share * binomial);
            size += Double4.Abs(terms[k]) * power;
            growth += binomial * power;
        }

        error = (ErrorFree.Unit * (degree + 4) * ((growth * largest) + (8 * size))) + (2 * growth * pieceError * Coordinates);
        slopeError = degree * error;
    }

    public bool Exists => terms is not null;

    /// <summary>The point that the arcs are measured from.</summary>
    public Double4 Origin { get; }

    private static Double4 Coordinates => new Double4(1.0, 1, 1, 0);

    /// <summary>The point at x and its derivative, with no bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Double4 Evaluate(double x, out Double4 slope)
    {
        Double4[] powers = terms!;
        Double4 at = new Double4(x), value = powers[^1];
        slope = default;
        for (int k = powers.Length - 2; k >= 0; k--)
        {
            slope = Double4.Fma(slope, at, value);
            value = Double4.Fma(value, at, powers[k]);
        }

        if (!isRational)
            return value;
        Double4 inverse = Double4.One / value.Last;
        value *= inverse;
        slope = (slope - (value * slope.Last)) * inverse;
        return value;
    }

    /// <summary>Bounds the arc from centre − radius to centre + radius, which lies within <see cref="Range"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enclose(double centre, double radius, out TaylorModel arc)
    {
        if (isRational || terms!.Length > Cubic + 1)
        {
            EncloseAny(centre, radius, out arc);
            return;
        }

        Debug.Assert(terms.Length == Cubic + 1, "Lower degrees are padded.");
        ref Double4 first = ref MemoryMarshal.GetArrayDataReference(terms);
        Double4 at = new Double4(centre), width = new Double4(radius), third = Unsafe.Add(ref first, 3);
        Double4 upper = Double4.Fma(third, at, Unsafe.Add(ref first, 2));
        Double4 lower = Double4.Fma(upper, at, Unsafe.Add(ref first, 1));
        Double4 middle = Double4.Fma(third, at, upper);
        Double4 second = Double4.Abs(Double4.Fma(third, at, middle)) * width;
        third = Double4.Abs(third) * (width * width);
        arc.Middle = centre;
        arc.Radius = radius;
        arc.Centre = Double4.Fma(lower, at, first);
        arc.Derivative = Double4.Fma(middle, at, lower) * width;
        arc.Remainder = Double4.Fma(second + third, width, error);
        arc.DerivativeRadius = (slopeError + (2 * second) + (3 * third)) * width;
    }

    [SkipLocalsInit]
    private unsafe void EncloseAny(double centre, double radius, out TaylorModel arc)
    {
        Double4[] powers = terms!;
        int degree = powers.Length - 1;
        Debug.Assert(degree <= MaxDegree, "The terms fit on the stack.");
        Double4* local = stackalloc Double4[MaxDegree + 2];
        Double4 at = new Double4(centre), width = new Double4(radius), scale = Double4.One;
        for (int k = 0; k <= degree; k++)
            local[k] = powers[k];
        for (int round = 0; round <= degree; round++, scale *= width)
        {
            Double4 sum = local[degree];
            for (int k = degree - 1; k >= round; k--)
                local[k] = sum = Double4.Fma(sum, at, local[k]);
            local[round] = sum * scale;
        }

        // The remainder is R/w for R = P − (point + step·τ)·w, which starts at τ².
        Double4 inverse = isRational ? Double4.One / local[0].Last : Double4.One, point = local[0] * inverse;
        Double4 step = (local[1] - (point * local[1].Last)) * inverse;
        Double4 remainder = default, derivativeRadius = default, drop = default, tilt = default, order = Double4.One;
        local[degree + 1] = default;
        for (int k = 1; k <= degree; k++)
        {
            Double4 weight = local[k].Last;
            Double4 rest = Double4.Abs(local[k + 1] - (point * local[k + 1].Last) - (step * weight));
            drop += Double4.Abs(weight);
            tilt = Double4.Fma(order, Double4.Abs(weight), tilt);
            order += Double4.One;
            remainder += rest;
            derivativeRadius = Double4.Fma(order, rest, derivativeRadius);
        }

        Double4 line = Double4.Abs(point) + Double4.Abs(step), weightError = isRational ? error.Last : default;
        Double4 weightSlopeError = isRational ? slopeError.Last * width : default;
        remainder += error + (line * weightError);
        derivativeRadius += (slopeError * width) + (line * weightSlopeError) + (Double4.Abs(step) * weightError);
        Double4 least = local[0].Last - drop - weightError;
        if (!(least.X > 1e-3 * Math.Abs(local[0].W)))
        {
            // The weight is not shown to be positive, so nothing is known of the arc.
            Double4 unbounded = new Double4(1e60);
            arc = new TaylorModel { Middle = centre, Radius = radius, Remainder = unbounded, DerivativeRadius = unbounded };
            return;
        }

        inverse = Double4.One / least;
        arc.Middle = centre;
        arc.Radius = radius;
        arc.Centre = point;
        arc.Derivative = step;
        arc.Remainder = remainder * inverse;
        arc.DerivativeRadius = (derivativeRadius + (arc.Remainder * (tilt + weightSlopeError))) * inverse;
    }
}
