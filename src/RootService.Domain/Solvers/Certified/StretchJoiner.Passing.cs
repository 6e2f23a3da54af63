using RootService.Domain.Numerics;
using RootService.Domain.Solvers.Certified.Scan;
using RootService.Domain.Solvers.Certified.Stretches;
using RootService.Domain.Splines;

namespace RootService.Domain.Solvers.Certified;

/// <summary>Rule 4 of pieces and samples: a touching stretch is a root only if f turns back in it.</summary>
internal sealed partial class StretchJoiner
{
    /// <summary>The coefficients of the Bézier piece that ends with coefficient <paramref name="span"/>.</summary>
    private static Rational[] Coefficients<TSpline>(scoped ref TSpline spline, int span)
        where TSpline : ISplineSource, allows ref struct
    {
        var coefficients = new Banded<Rational>[spline.Degree + 1];
        spline.Load<Rational>(span - spline.Degree, coefficients);
        return Array.ConvertAll(coefficients, static each => each.Value);
    }

    private static Course CourseOf(Rational[] coefficients) => coefficients.Zip(coefficients.Skip(1))
        .Aggregate(default(Course), static (course, leg) => course.Then(leg.Second.CompareTo(leg.First)));

    private bool OnlyPasses<TSpline>(scoped ref TSpline spline, int signAfter)
        where TSpline : ISplineSource, allows ref struct
    {
        if (signBefore * signAfter <= 0 || search.Formula is not { DropsPassingStretches: true })
            return false;
        Span<Fragment> all = parts.Items;
        Course course = default;
        foreach (ref Fragment part in all)
            course = course.Then(part.Course);
        if (course.TurnsBack(signBefore))
            return false;

        int order = spline.Degree + 1;
        course = default;
        foreach (ref Fragment part in all)
        {
            if (part.SignBefore == 0)
            {
                // A Bézier piece leaves an end as its control polygon does.
                int step = StepBefore(ref spline, part.Place.Span);
                bool entersHere = part.Place == all[0].Place && step == 0;
                course = course.Then(entersHere ? CourseOf(Coefficients(ref spline, part.Place.Span - order)).Last : step);
            }

            if (part.SignBefore == 0 || part.SignAfter == 0)
                Reexamine(ref spline, ref part, new Inquiry(part.Multiplicity, WholeCourse: true), part.Tier);
            course = course.Then(part.Course);
        }

        if (all[^1].SignAfter == 0)
        {
            int next = all[^1].Place.Span + order, step = StepBefore(ref spline, next);
            course = course.Then(step == 0 ? CourseOf(Coefficients(ref spline, next)).First : step);
        }

        return !course.TurnsBack(signBefore);
    }

    /// <summary>The sign of the step at a Bézier piece's start; 0 if it counts as none.</summary>
    private int StepBefore<TSpline>(scoped ref TSpline spline, int span)
        where TSpline : ISplineSource, allows ref struct => search.RunsOn(spline.Knots[span], 0)
        ? 0
        : Coefficients(ref spline, span)[0].CompareTo(Coefficients(ref spline, span - spline.Degree - 1)[^1]);
}
