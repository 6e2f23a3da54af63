using RootService.Domain;
using static RootService.Compare.Timing.Entry;

namespace RootService.Compare.Timing;

/// <summary>The public calls that answer the catalogs' questions. An answer that is not certified is given as NaN.</summary>
internal static class QuestionEntries
{
    private static readonly RootOptions FirstDerivative = new() { Derivative = 1 }, SecondDerivative = new() { Derivative = 2 };
    private static readonly RootOptions FirstRoot = new() { Find = RootSelection.First };

    public static Entry? Create(string name, double[][][] problems) => name switch
    {
        "derivative" => OneByOne(problems, arrays => new BSpline(4, arrays[0], arrays[1]).FindRoots(FirstDerivative), Roots),
        "samples" => OneByOne(problems, arrays => Fit(arrays).FindRoots(), Roots),
        "samples-ranges" => OneByOne(problems, arrays => Fit(arrays).FindRoots(), Ranges),
        "samples-inflections" => OneByOne(problems, arrays => Fit(arrays).FindRoots(SecondDerivative), Ranges),
        "piecewise" => OneByOne(problems,
            arrays => new PiecewisePolynomial(arrays[0], arrays[1..], PieceLayout.Columns).FindRoots(), Roots),
        "power" => OneByOne(problems, arrays => new Polynomial(arrays[0], PowerOrder.Descending).FindRoots(), Roots),
        "fit-and-levels" => OneByOne(problems, arrays => AtLevels(Fit(arrays), arrays[2]), all => all.SelectMany(Roots)),
        "levels" => OneByOne([.. problems.Select(arrays => (Fit: Fit(arrays), Levels: arrays[2]))],
            problem => AtLevels(problem.Fit, problem.Levels), all => all.SelectMany(Roots)),
        "first-root" => OneByOne([.. problems.Select(Fit)], fit => fit.FindRoots(FirstRoot), Roots),
        "closest" => OneByOne([.. problems.Select(arrays => (Curve: CurveArrays.InSpace(arrays).Build(), Queries: arrays[3]))],
            problem => Project(problem.Curve, problem.Queries), Places),
        "build-and-closest" => OneByOne([.. problems.Select(arrays => (Curve: CurveArrays.InSpace(arrays), Queries: arrays[3]))],
            problem => Project(problem.Curve.Build(), problem.Queries), Places),
        "build-and-extrema" => OneByOne([.. problems.Select(CurveArrays.InSpace)], curve => curve.Build().Extrema(), BoxAndTurns),
        "intersect" => OneByOne([.. problems.Select(CurveArrays.AllInPlane).Select(BuildAll)],
            pair => pair[0].Intersect(pair[1]), Contacts),
        "build-and-intersect" => OneByOne([.. problems.Select(CurveArrays.AllInPlane)],
            pair => pair[0].Build().Intersect(pair[1].Build()), Contacts),
        "intersect-all" => OneByOne([.. problems.Select(CurveArrays.AllInPlane).Select(BuildAll)],
            curves => NurbsCurve.IntersectAll(curves), Contacts),
        "build-and-intersect-all" => OneByOne([.. problems.Select(CurveArrays.AllInPlane)],
            curves => NurbsCurve.IntersectAll(BuildAll(curves)), Contacts),
        _ => null,
    };

    private static Interpolant Fit(double[][] arrays) => new(arrays[0], arrays[1]);

    private static NurbsCurve[] BuildAll(CurveArrays[] curves) => Array.ConvertAll(curves, curve => curve.Build());

    private static RootResult[] AtLevels(RealFunction function, double[] levels) =>
        Array.ConvertAll(levels, level => function.FindRoots(new() { Level = level }));

    private static ClosestPointResult[] Project(NurbsCurve curve, double[] queries)
    {
        var results = new ClosestPointResult[queries.Length / 3];
        for (int i = 0; i < results.Length; i++)
            results[i] = curve.ClosestPoint(queries.AsSpan(3 * i, 3));
        return results;
    }

    private static IEnumerable<double> Roots(RootResult result) => OnlyIf(
        result.Diagnostics.Certified && result.ZeroIntervals.Count + result.Jumps.Count == 0,
        result.Roots.Select(root => root.X));

    private static IEnumerable<double> Ranges(RootResult result) => OnlyIf(result.Diagnostics.Certified,
    [
        .. result.Roots.SelectMany(root => (double[])[root.X, root.X]),
        .. result.ZeroIntervals.SelectMany(range => (double[])[range.Start, range.End]),
    ]);

    private static IEnumerable<double> Places(ClosestPointResult[] results) =>
        results.SelectMany(result => OnlyIf(result.Diagnostics.Certified, [result.T, result.Distance]));

    private static IEnumerable<double> Contacts(CurveIntersectionResult result) => OnlyIf(result.Certified,
        [result.Overlaps.Count, .. result.Intersections.SelectMany(hit => (double[])[hit.Point.X, hit.Point.Y])]);

    private static IEnumerable<double> BoxAndTurns(ExtremaResult result)
    {
        (CurvePoint min, CurvePoint max) = result.BoundingBox;
        var turns = result.Axes.SelectMany(axis => axis.TurningPoints).Select(turn => turn.T);
        return OnlyIf(result.Diagnostics.Certified, [min.X, min.Y, min.Z, max.X, max.Y, max.Z, .. turns]);
    }
}
