using RootService.Domain.Curves.Intersections.Pieces;
using RootService.Domain.Curves.Spans;
using RootService.Domain.Geometry;
using RootService.Domain.Numerics;

namespace RootService.Domain.Curves.Intersections.Crossings;

/// <summary>Proves that a small box of parameters holds one simple crossing, and finds its last bits.</summary>
internal static class CrossingProof
{
    /// <summary>The error allowed, which leaves half of 2^-50 of the span to the final rounding.</summary>
    private const double Accuracy = 1.0 / (1L << 51);

    /// <summary>The error allowed in a point, over ρ. Rounding it adds less than the rest.</summary>
    private const double PointAccuracy = 0.5;

    /// <summary>Over ρ: 1,024 times the largest coordinate in a span's width.</summary>
    private const double OrdinarySpeed = 1L << 58;

    /// <summary>
    /// The image of the linear part leaves more than the distortion free, so that of the whole is inside the box.
    /// </summary>
    private const double MostDistortion = 0.25, ImageRadius = 0.7;

    private const long Half = SpanSection.One / 2;
    private const int MostSteps = 40;

    /// <summary>
    /// False if nothing is proven. Otherwise the box holds the one contact <paramref name="crossing"/>, or in space perhaps
    /// none.
    /// </summary>
    public static bool Settle(
        BezierSpan first, BezierSpan second, in ParameterBox box, in ContactBand band, bool planar, out Crossing? crossing)
    {
        crossing = null;
        if (!Fits(first, box.S, box.SRadius) || !Fits(second, box.T, box.TRadius))
            return false;
        first.Powers.Enclose(box.S, box.SRadius, out TaylorModel a);
        second.Powers.Enclose(box.T, box.TRadius, out TaylorModel b);
        long s = Position(box.S), t = Position(box.T);
        HomogeneousPoint point = first.PointAt(s);
        Vector3D gap = point - second.PointAt(t);
        Vector3D along = Vector3D.FromLanes(a.Derivative), other = Vector3D.FromLanes(b.Derivative);
        var krawczyk = new Krawczyk(along, other);

        // How far the preconditioned Jacobian is from the identity is the image's radius when the gap is left out.
        Double4 derivativeRadius = a.DerivativeRadius + b.DerivativeRadius;
        ParameterBox jacobian = krawczyk.Step(default, derivativeRadius);
        double distortion = Math.Max(jacobian.SRadius, jacobian.TRadius);
        Double4 error = new(first.Error + second.Error + (16 * ErrorFree.Unit * gap.Largest));
        ParameterBox image = krawczyk.Step(gap, error + new Double4(band.Search));
        (double sMove, double tMove) = (image.S, image.T);
        if (!(distortion < MostDistortion && image.IsInside(ImageRadius, ImageRadius)))
            return false;

        double distance = 0;
        if (!planar)
        {
            double norm = krawczyk.Normal.Norm();
            distance = Math.Abs(krawczyk.Normal.Dot(gap)) / norm;
            double drift = krawczyk.NormalDrift(derivativeRadius + error) / norm;
            if (distance - drift > band.Search)
                return true;
            if (!(double.Hypot(distance + drift, band.Search) <= band.Near + (0.9 * band.Slack)))
                return false;
        }

        // The exact crossing lies within this many radii of the Newton step's end.
        (double sError, double tError) = krawczyk.Spread(error);
        double bound = ((distortion * Math.Max(Math.Abs(sMove), Math.Abs(tMove))) + Math.Max(sError, tError)) / (1 - distortion);
        s = SpanSection.Whole.Move(s, 0.5 * sMove * box.SRadius);
        t = SpanSection.Whole.Move(t, 0.5 * tMove * box.TRadius);
        Vector3D at = point.Rounded + (sMove * along);
        double remainder = (bound * along.Norm()) + ((Math.Abs(sMove) + bound) * Vector3D.FromLanes(a.DerivativeRadius).Norm());
        if (!(bound * Math.Max(box.SRadius, box.TRadius) < Accuracy && remainder < PointAccuracy * band.Rho))
        {
            if (Polish(new CurvePosition(first, s), new CurvePosition(second, t), band) is not { } polished)
                return false;
            (s, t, at) = polished;
        }

        crossing = new Crossing(s, t, Around(box.S, box.SRadius), Around(box.T, box.TRadius), at, distance);
        return true;
    }

    /// <summary>
    /// Newton's method in double-double, kept inside the two pieces. It gives positions within 2^-51 of the span of an exact
    /// crossing, in space as seen along the common normal, and the first curve's point there. Null if that is not proven.
    /// </summary>
    public static (long S, long T, Vector3D Point)? Polish(CurvePosition first, CurvePosition second, in ContactBand band)
    {
        for (int step = 0; step < MostSteps; step++)
        {
            HomogeneousPoint point = first.Piece.PointAt(first.At, out Vector3D along);
            Vector3D gap = point - second.Piece.PointAt(second.At, out Vector3D other);
            var krawczyk = new Krawczyk(along, other);
            (double sMove, double tMove) = krawczyk.Solve(gap);
            if (!double.IsFinite(sMove + tMove))
                return null;
            (long s, long t) = (SpanSection.Whole.Move(first.At, sMove), SpanSection.Whole.Move(second.At, tMove));
            if (Math.Max(Math.Abs(sMove), Math.Abs(tMove)) <= Accuracy / 16)
            {
                // Krawczyk's test, on a box that is narrower for a piece that is fast, or the faster.
                double error = first.Piece.Error + second.Piece.Error + (16 * ErrorFree.Unit * gap.Largest);
                (double sError, double tError) = krawczyk.Spread(new Double4(error));
                double pace = Math.Min(Math.Min(along.Norm(), other.Norm()), OrdinarySpeed * band.Rho);
                double sRadius = Radius(pace / along.Norm(), Math.Abs(sMove) + sError);
                double tRadius = Radius(pace / other.Norm(), Math.Abs(tMove) + tError);
                double bend = first.DerivativeRadius(along, sRadius) * sRadius;
                error += bend + (second.DerivativeRadius(other, tRadius) * tRadius);
                ParameterBox image = krawczyk.Step(gap, new Double4(error), sRadius, tRadius);
                if (image.IsInside(sRadius, tRadius) && (image.SRadius * along.Norm()) + bend < PointAccuracy * band.Rho)
                    return (s, t, point.Rounded + (sMove * along));
                if (s == first.At && t == second.At)
                    return null;
            }

            (first, second) = (first with { At = s }, second with { At = t });
        }

        return null;

        static double Radius(double slowness, double least) =>
            Math.Min(Math.Max(slowness * Accuracy, 2 * least), 0.99 * Accuracy);
    }

    /// <summary>A box this small holds the band only at an angle that is out of the first derivative's band.</summary>
    private static bool Fits(BezierSpan piece, double centre, double radius) =>
        Math.Abs(centre) + radius < 1 - 1e-15 && 8 * piece.Degree * radius <= 1;

    private static long Position(double x) => Half + double.ConvertToIntegerNative<long>(x * Half);

    private static SpanSection Around(double centre, double radius) =>
        new(Position(centre) - (long)(radius * Half) - 2, Position(centre) + (long)(radius * Half) + 2);
}
