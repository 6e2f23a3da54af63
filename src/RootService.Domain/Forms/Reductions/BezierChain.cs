using RootService.Domain.Numerics;
using RootService.Domain.Solvers.Certified.Doubles;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Reductions;

/// <summary>A spline of independent Bézier pieces: every break is a knot of multiplicity d + 1.</summary>
/// <param name="degree">The degree of each piece.</param>
/// <param name="breaks">Distinct and ascending. They are not copied.</param>
internal abstract class BezierChain(int degree, double[] breaks) : BandedSpline
{
    private double[]? knots;

    /// <summary>The last piece that was wanted in part. Its other parts usually follow, a coefficient at a time.</summary>
    private (int Piece, Array? Coefficients) recent;

    public sealed override int Degree => degree;

    public sealed override bool IsChain => true;

    public sealed override int Count => (breaks.Length - 1) * (degree + 1);

    public sealed override ReadOnlySpan<double> Knots
    {
        get
        {
            if (knots is null)
                CopyKnots(0, knots = new double[Count + degree + 1]);
            return knots;
        }
    }

    public sealed override double Knot(int index) => breaks[index / (degree + 1)];

    public sealed override void CopyKnots(int first, Span<double> destination)
    {
        int order = degree + 1, piece = first / order;
        for (int next = 0, end = order - (first % order); next < destination.Length; end += order)
        {
            double knot = breaks[piece++];
            for (int last = Math.Min(end, destination.Length); next < last; next++)
                destination[next] = knot;
        }
    }

    public sealed override int CountPieces(Interval range) =>
        range.Start == range.End ? 1 : KnotSpans.FindFromLeft(breaks, 0, range.End) - KnotSpans.Find(breaks, 0, range.Start) + 1;

    public sealed override void Load<T>(int first, Span<Banded<T>> destination)
    {
        int order = Degree + 1;
        while (!destination.IsEmpty)
        {
            (int piece, int skipped) = Math.DivRem(first, order);
            int length = Math.Min(order - skipped, destination.Length);
            if (length == order)
            {
                LoadPiece(piece, destination[..order]);
            }
            else
            {
                if (recent.Piece != piece || recent.Coefficients is not Banded<T>[] whole)
                {
                    LoadPiece<T>(piece, whole = new Banded<T>[order]);
                    recent = (piece, whole);
                }

                whole.AsSpan(skipped, length).CopyTo(destination);
            }

            first += length;
            destination = destination[length..];
        }
    }

    /// <summary>The piece that starts at a break.</summary>
    protected int PieceFrom(double start) => KnotSpans.CountBelow(breaks, start);

    /// <summary>Where a piece lies.</summary>
    protected Interval Ends(int piece) => new(breaks[piece], breaks[piece + 1]);

    /// <summary>Computes the d + 1 Bézier coefficients of a piece.</summary>
    protected abstract void LoadPiece<T>(int piece, Span<Banded<T>> bezier)
        where T : struct, IScalar<T>;
}
