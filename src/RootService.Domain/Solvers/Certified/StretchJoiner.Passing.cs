using RootService.Domain.Numerics;
using RootService.Domain.Solvers.Certified.Scan;
using RootService.Domain.Solvers.Certified.Stretches;
using RootService.Domain.Splines;

namespace RootService.Domain.Solvers.Certified;

/// <summary>Tells the stretches that only the shape of a fit's band makes.</summary>
internal sealed partial class StretchJoiner
{
    private static Banded<Rational>[] Exactly<TSpline>(scoped ref TSpline spline, int first, int count)
        where TSpline : ISplineSource, allows ref struct
    {
        var coefficients = new Banded<Rational>[count];
        spline.Load<Rational>(first, coefficients);
        return coefficients;
    }

    /// <summary>As <see cref="BandedSpline.HasUnevenBand"/>: f nears the level all along the stretch, and goes on to.</summary>
    private bool OnlyPasses<TSpline>(scoped ref TSpline spline, int signAfter)
        where TSpline : ISplineSource, allows ref struct
    {
        Span<Fragment> all = parts.Items;
        if (signBefore * signAfter <= 0 || search.Formula is not { HasUnevenBand: true })
            return false;
        int slope = all[0].Direction;
        foreach (ref Fragment part in all)
        {
            if (part.Multiplicity > 1 || slope == 0 || part.Direction != slope || part.Point.Status != ZeroStatus.None)
                return false;
            if (part.SignBefore == 0 && Exactly(ref spline, part.Place.Span - spline.Degree, 1)[0].Value.Sign != signBefore)
                return false;
        }

        return slope == signBefore
            ? all[0].SignBefore != 0 || GoesOn(ref spline, all[0].Place.Span - spline.Degree, -1)
            : all[^1].SignAfter != 0 || GoesOn(ref spline, all[^1].Place.Span, 1);
    }

    /// <summary>True if, past a Bézier piece's end coefficient, f neither leaps nor turns away from the level.</summary>
    private bool GoesOn<TSpline>(scoped ref TSpline spline, int end, int side)
        where TSpline : ISplineSource, allows ref struct
    {
        Banded<Rational>[] three = Exactly(ref spline, Math.Min(end, end + (2 * side)), 3);
        (Banded<Rational> own, Rational limit, Rational next) = (three[1 - side], three[1].Value, three[1 + side].Value);
        return (Rational.Abs(limit) - Rational.Abs(own.Value)).CompareTo(own.Rounding) <= 0 && (limit - next).Sign == signBefore;
    }
}
