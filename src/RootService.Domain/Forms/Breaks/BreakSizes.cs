using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RootService.Domain.Numerics;
using RootService.Domain.Numerics.Simd;

namespace RootService.Domain.Forms.Breaks;

/// <summary>
/// S at each break: rules 1 and 2 of docs/internals/contract-forms.md. It is worked out to six digits or more, and is exact from
/// then on.
/// </summary>
internal sealed class BreakSizes
{
    /// <summary>S is at most 2 to this power times the size from the smaller side.</summary>
    private const int CapExponent = 20;

    /// <summary>A size is ordinary if its exponent is within this of zero. Its band then fits balls and lanes.</summary>
    private const int OrdinaryExponent = 900;

    private const double MostError = 1.0 / (1 << 20);

    /// <summary>The binary logarithms, if some size is not ordinary.</summary>
    private readonly double[]? logarithms;

    private BreakSizes(double[] plain, double[]? logarithms) => (Plain, this.logarithms) = (plain, logarithms);

    /// <summary>Each S, or NaN if it is not ordinary.</summary>
    public double[] Plain { get; }

    /// <summary>Null if the size of some piece is neither zero nor ordinary.</summary>
    public static BreakSizes? TryMeasure<TPieces>(TPieces pieces, CancellationToken cancellation)
        where TPieces : struct, IPieces<TPieces>
    {
        using var rows = new RentedRows(1, pieces.Grid.Count + Vector<double>.Count);
        Span<double> sizes = rows[0][..pieces.Grid.Count];
        Estimate(pieces, rows[0], cancellation);
        return Scalars.AllFinite(sizes)
            ? new BreakSizes(AtBreaks(pieces.Grid, sizes, inLogarithms: false, cancellation), null)
            : null;
    }

    /// <summary>For sizes of any magnitude.</summary>
    public static BreakSizes Measure<TPieces>(TPieces pieces, CancellationToken cancellation)
        where TPieces : struct, IPieces<TPieces>
    {
        using var rows = new RentedRows(1, pieces.Grid.Count + Vector<double>.Count);
        Span<double> sizes = rows[0][..pieces.Grid.Count];
        Estimate(pieces, rows[0], cancellation);
        for (int piece = 0; piece < sizes.Length; piece++)
        {
            cancellation.ThrowIfCancellationRequested();
            sizes[piece] = double.IsNaN(sizes[piece])
                ? Logarithm(Size(pieces, piece, new Rational[pieces.Degree + 1].AsSpan()))
                : Math.Log2(sizes[piece]);
        }

        double[] logarithms = AtBreaks(pieces.Grid, sizes, inLogarithms: true, cancellation);
        return new BreakSizes(
            Array.ConvertAll(logarithms, static log => double.IsFinite(log) && Math.Abs(log) > OrdinaryExponent
                ? double.NaN
                : double.Exp2(log)),
            logarithms);
    }

    public T At<T>(int index)
        where T : struct, IScalar<T>
    {
        if (!double.IsNaN(Plain[index]))
            return T.From(Plain[index]);
        double whole = Math.Floor(logarithms![index]);
        return T.Scale(T.From(double.Exp2(logarithms[index] - whole)), (int)whole);
    }

    private static double Logarithm(Rational size) => BigInteger.Log(size.Numerator, 2) - BigInteger.Log(size.Denominator, 2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Size<TPieces, T>(TPieces pieces, int piece, Span<T> terms)
        where TPieces : struct, IPieces<TPieces>
        where T : struct, IBandArithmetic<T>
    {
        pieces.Terms(piece, terms);
        T size = default;
        foreach (T term in terms)
            size += T.Abs(term);
        return size;
    }

    /// <summary>Each piece's size, or NaN if it is neither zero nor ordinary. Lanes write past the last piece.</summary>
    private static void Estimate<TPieces>(TPieces pieces, Span<double> sizes, CancellationToken cancellation)
        where TPieces : struct, IPieces<TPieces>
    {
        int count = pieces.Grid.Count;
        Span<RoughLanes> terms = new RoughLanes[pieces.Degree + 1];
        Vector<double> least = new(Math.ScaleB(1, -OrdinaryExponent)), most = new(Math.ScaleB(1, OrdinaryExponent));
        for (int first = 0; first < count; first += Vector<double>.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            RoughLanes size = Size(pieces, first, terms);
            Vector<long> isOrdinary = Vector.GreaterThan(size.Value, least) & Vector.LessThan(size.Value, most)
                & Vector.LessThan(size.Radius, size.Value * MostError);
            size.Value.CopyTo(sizes[first..]);
            if (isOrdinary == Vector<long>.AllBitsSet)
                continue;
            for (int lane = 0; lane < Math.Min(Vector<double>.Count, count - first); lane++)
            {
                if (isOrdinary[lane] == 0)
                    sizes[first + lane] = pieces.ConstantOver(first + lane, 1) == 0 ? 0 : double.NaN;
            }
        }
    }

    private static double[] AtBreaks(
        BreakGrid grid, ReadOnlySpan<double> sizes, bool inLogarithms, CancellationToken cancellation)
    {
        // The largest size that reaches each break from either side: from next to it, past one piece, and from further.
        int count = grid.Count, lanes = Vector<double>.Count;
        using var rows = new RentedRows(1, count + 1);
        double[] found = GC.AllocateUninitializedArray<double>(count + 1);
        Span<double> left = found, right = rows[0];
        sizes.CopyTo(left[1..]);
        sizes.CopyTo(right);
        for (int piece = lanes; piece + lanes < count; piece += lanes)
        {
            Vector<double> own = new(sizes[piece..]), none = new(double.NegativeInfinity);
            Raise(left[(piece + 2)..], Vector.ConditionalSelect(grid.SurelyReachesPast(piece, 1), own, none));
            Raise(right[(piece - 1)..], Vector.ConditionalSelect(grid.SurelyReachesPast(piece, -1), own, none));
        }

        foreach ((int piece, int first, int last) in CollectionsMarshal.AsSpan(grid.FarReaches))
        {
            cancellation.ThrowIfCancellationRequested();
            for (int index = piece + 2; index <= last; index++)
                left[index] = double.MaxNative(left[index], sizes[piece]);
            for (int index = first; index < piece; index++)
                right[index] = double.MaxNative(right[index], sizes[piece]);
        }

        (double factor, double shift) = inLogarithms ? (1, CapExponent) : (1 << CapExponent, 0);
        for (int i = 1; i < count; i++)
        {
            double capped = (double.MinNative(left[i], right[i]) * factor) + shift;
            found[i] = double.MinNative(double.MaxNative(left[i], right[i]), capped);
        }

        (found[0], found[^1]) = count == 1 ? (right[0], left[1]) : (Math.Min(right[0], found[1]), Math.Min(left[^1], found[^2]));
        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Raise(Span<double> sizes, Vector<double> least) =>
        Vector.MaxNative(new Vector<double>(sizes), least).CopyTo(sizes);
}
