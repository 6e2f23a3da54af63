using System.Diagnostics;
using System.Runtime.CompilerServices;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Intersections.Cells;

/// <summary>
/// How far an arc lies from a graph, across it: a rational Bézier function with its two numerators in lanes 1 and 2, and its
/// denominator in lane 3.
/// </summary>
internal sealed class StripHeight
{
    private readonly Double4[] control = new Double4[GraphFit.MaxHeightDegree + 1];
    private readonly double[] excess = new double[GraphFit.MaxHeightDegree + 1];
    private int degree;

    /// <summary>Bounds the distance from the true function.</summary>
    public double Error { get; set; }

    /// <summary>The shares of the arc that the function now covers.</summary>
    public Interval Part { get; private set; }

    /// <summary>Makes room for a new function.</summary>
    public Span<Double4> Reset(int ofDegree)
    {
        (degree, Part) = (ofDegree, new Interval(0, 1));
        return control;
    }

    /// <summary>Bounds the size of the computed function. It is NaN if any coefficient is.</summary>
    public double Largest()
    {
        double largest = 0, total = 0;
        for (int i = 0; i <= degree; i++)
        {
            Vector3D value = Value(i);
            double square = (value.Y * value.Y) + (value.Z * value.Z);
            largest = double.MaxNative(largest, square);
            total += square;
        }

        return double.IsFinite(total) ? Math.Sqrt(largest) : double.NaN;
    }

    /// <summary>A lower bound on the size of the computed function.</summary>
    public double Least()
    {
        Vector3D direction = Value(degree / 2).Unit();
        double least = double.PositiveInfinity;
        for (int i = 0; i <= degree; i++)
            least = double.MinNative(least, direction.Dot(Value(i)));
        return least;
    }

    /// <summary>About how much the function would change over its part at its steepest.</summary>
    public double Steepness()
    {
        double steepest = 0;
        for (int i = 1; i <= degree; i++)
            steepest = double.MaxNative(steepest, (Value(i) - Value(i - 1)).Largest);
        return steepest * degree;
    }

    /// <summary>
    /// The shares of the part outside which the computed function is larger than <paramref name="limit"/>. The start is past
    /// the end if it is everywhere.
    /// </summary>
    public Interval Below(double limit) => new(Entry(0, 1, limit), 1 - Entry(degree, -1, limit));

    /// <summary>Goes on with these shares of the part. <see cref="Part"/> stays right within a few roundings each time.</summary>
    public unsafe void Restrict(Interval kept, double largest)
    {
        Debug.Assert(degree < control.Length, "The coefficients fit.");
        fixed (Double4* first = control)
        {
            Double4* last = first + degree;
            Double4 share = new Double4(kept.End), rest = Double4.One - share;
            for (Double4* done = first; kept.End < 1 && done < last; done++)
            {
                for (Double4* value = last; value > done; value--)
                    *value = Double4.Fma(value[-1], rest, *value * share);
            }

            share = new Double4(kept.Start / kept.End);
            rest = Double4.One - share;
            for (Double4* done = last; kept.Start > 0 && done > first; done--)
            {
                for (Double4* value = first; value < done; value++)
                    *value = Double4.Fma(*value, rest, value[1] * share);
            }
        }

        double width = Part.End - Part.Start;
        Part = new Interval(Part.Start + (kept.Start * width), Part.End - ((1 - kept.End) * width));
        Error += 16 * degree * ErrorFree.Unit * largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector3D Value(int i) => Vector3D.FromLanes(control[i] / control[i].Last);

    /// <summary>
    /// A share from one end on which the function exceeds the limit in the direction that it has at that end: up to where the
    /// lower convex hull of the excess's coefficients reaches zero.
    /// </summary>
    private double Entry(int end, int step, double limit)
    {
        Vector3D start = Value(end);
        if (!(start.Norm() > limit))
            return 0;
        Vector3D direction = start.Unit();
        int firstInside = degree + 1;
        for (int i = degree; i >= 0; i--)
        {
            Double4 value = control[end + (i * step)];
            excess[i] = (direction.Y * value.Y) + (direction.Z * value.Z) - (limit * value.W);
            firstInside = excess[i] > 0 ? firstInside : i;
        }

        if (firstInside > degree || firstInside == 0)
            return firstInside == 0 ? 0 : 2;

        // A line through (entry, 0) that no coefficient is below is a proof. Each round moves to a chord that breaks it.
        double entry = firstInside;
        for (int round = 0; round <= degree; round++)
        {
            int left = 0, right = firstInside;
            for (int i = 1; i < entry; i++)
                left = excess[i] * (entry - left) < excess[left] * (entry - i) ? i : left;
            for (int i = firstInside + 1; i <= degree; i++)
                right = excess[i] * (right - left) - (excess[left] * (right - i)) < excess[right] * (i - left) ? i : right;
            double next = left + ((right - left) * excess[left] / (excess[left] - excess[right]));
            if (!(next < entry * (1 - 1e-12)) && round > 0)
                return entry / degree * (1 - 1e-9);
            entry = Math.Min(next, entry);
        }

        return 0;
    }
}
