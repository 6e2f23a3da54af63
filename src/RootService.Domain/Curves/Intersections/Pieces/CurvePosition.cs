using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Intersections.Pieces;

/// <summary>A position on a curve. The two sides of a knot are two places.</summary>
internal readonly record struct CurvePosition(BezierSpan Piece, long At) : IComparable<CurvePosition>
{
    public HomogeneousPoint Point => Piece.PointAt(At);

    public double Parameter => Piece.ParameterAt(At);

    /// <summary>Bounds how far the velocity, within a share of the span from here, is from the one that was computed.</summary>
    public double DerivativeRadius(in Vector3D velocity, double within)
    {
        Vector3D slope = new TaylorExpansion(this, Point).Velocity(within, out double derivativeRadius);
        return derivativeRadius + (slope - velocity).Norm() + (8 * ErrorFree.Unit * velocity.Norm());
    }

    /// <summary>A span may have been converted more than once, so pieces are told apart by their numbers.</summary>
    public bool Equals(CurvePosition other) => Piece.Span == other.Piece.Span && At == other.At;

    public override int GetHashCode() => HashCode.Combine(Piece.Span, At);

    public int CompareTo(CurvePosition other) =>
        Piece.Span != other.Piece.Span ? Piece.Span.CompareTo(other.Piece.Span) : At.CompareTo(other.At);
}
