using RootService.Domain.Numerics;
using RootService.Domain.Solvers.Certified.Scan;
using RootService.Domain.Solvers.Certified.Stretches;
using RootService.Domain.Splines;

namespace RootService.Domain.Solvers.Certified;

/// <summary>Tells the stretches that only the shape of a fit's band makes.</summary>
internal sealed partial class StretchJoiner
{
    /// <summary>As <see cref="BandedSpline.HasUnevenBand"/>: f nears the level all along the stretch, and goes on to.</summary>
    private bool OnlyPasses<TSpline>(scoped ref TSpline spline, int signAfter)
        where TSpline : ISplineSource, allows ref struct
    {
        Span<Fragment> all = parts.Items;
        if (signBefore * signAfter <= 0 || search.Formula is not { HasUnevenBand: true })
            return false;
        foreach (ref Fragment part in all)
        {
            if (part.Point.Status != ZeroStatus.None)
                return false;
        }

        int slope = 0;
        for (int i = 0; i < all.Length; i++)
        {
            Fragment part = all[i];
            if (part.SignBefore == 0 || part.SignAfter == 0)
                Reexamine(ref spline, ref part, new Inquiry(part.Multiplicity, Course: true), part.Tier);
            if (part.Course.Value != signBefore || part.Course.Slope == 0 || part.Course.Slope == -slope)
                return false;
            slope = part.Course.Slope;
        }

        return slope == signBefore
            ? all[0].SignBefore != 0 || GoesOn(ref spline, all[0].Place.Span - spline.Degree, -1)
            : all[^1].SignAfter != 0 || GoesOn(ref spline, all[^1].Place.Span, 1);
    }

    /// <summary>True if, past a Bézier piece's end coefficient, f neither leaps nor turns away from the level.</summary>
    private bool GoesOn<TSpline>(scoped ref TSpline spline, int end, int side)
        where TSpline : ISplineSource, allows ref struct
    {
        var three = new Banded<Rational>[3];
        spline.Load<Rational>(Math.Min(end, end + (2 * side)), three);
        (Banded<Rational> own, Rational limit, Rational next) = (three[1 - side], three[1].Value, three[1 + side].Value);
        return (Rational.Abs(limit) - Rational.Abs(own.Value)).CompareTo(own.Rounding) <= 0 && (limit - next).Sign == signBefore;
    }
}
