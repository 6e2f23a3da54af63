using RootService.Domain.Splines;

namespace RootService.Domain.Geometry;

/// <summary>What a user's knots turned out to be.</summary>
internal enum KnotForm
{
    /// <summary>Those of the whole curve.</summary>
    Whole,

    /// <summary>One period. They were continued, and the first d control points must be repeated after the last.</summary>
    OnePeriod,

    /// <summary>The same, but there are also as many as Rhino writes for a whole curve. Only the points can tell.</summary>
    OnePeriodOrRhino,
}

/// <summary>Checked knots, each as often as it counts, and what was assumed in reading them.</summary>
internal readonly record struct KnotVector(int Degree, double[] Knots, string[] Warnings, KnotForm Form = KnotForm.Whole);

/// <summary>
/// Reads the knots of a curve, or of one direction of a surface, or refuses them by field. Of the control points it knows only
/// how many there are.
/// </summary>
internal static class KnotReader
{
    private const string Items = "points";

    /// <summary>Takes n + d + 1 knots as they stand.</summary>
    public static KnotVector Plain(int degree, ReadOnlySpan<double> knots, int count)
    {
        SplineValidation.CheckDegree(degree);
        double[] copy = DefaultKnots.CopyOrShare(knots);
        SplineValidation.CheckKnots(degree, copy, count, fullSupport: false, Items);
        return new KnotVector(degree, copy, []);
    }

    /// <summary>Also reads multiplicities, and Rhino's knots.</summary>
    public static KnotVector Import(int degree, ReadOnlySpan<double> knots, ReadOnlySpan<int> multiplicities, int count)
    {
        string? reading = KnotConventions.ReadKnots(degree, ref knots, multiplicities, count, Items, fullSupport: false);
        return Plain(degree, knots, count) with { Warnings = reading is null ? [] : [reading] };
    }

    /// <summary>Reads every form, and fills in what is left out.</summary>
    public static KnotVector Read(
        int? degree, ReadOnlySpan<double> knots, ReadOnlySpan<int> multiplicities, int count, bool periodic)
    {
        if (degree is { } given)
            SplineValidation.CheckDegree(given);
        if (knots.IsEmpty && !multiplicities.IsEmpty)
            throw new InvalidInputException("knots", "Found multiplicities but no knots; expected both, or neither.");
        if (periodic)
        {
            return degree is { } known
                ? Periodic(known, knots, multiplicities, count)
                : throw new InvalidInputException("degree", "Found none; expected one, since a period fits every degree.");
        }

        int chosen = degree ?? DefaultKnots.Degree(count, knots, multiplicities);
        KnotVector read = knots.IsEmpty
            ? Plain(chosen, DefaultKnots.Clamped(chosen, count), count)
            : Import(chosen, knots, multiplicities, count);

        // Too few points, or one period, also fit some degree, and then leave an end unclamped.
        if (degree is not null || (read.Knots[0] == read.Knots[chosen] && read.Knots[count] == read.Knots[^1]))
            return read;
        string doubt = $"The knots fit degree {chosen}, with an unclamped end. Give degree to be sure.";
        return read with { Warnings = [.. read.Warnings, doubt] };
    }

    private static KnotVector Periodic(int degree, ReadOnlySpan<double> knots, ReadOnlySpan<int> multiplicities, int count)
    {
        if (degree == 0)
            throw new InvalidInputException("degree", "Found 0; expected 1 or more for a periodic curve.");
        double[] period =
            knots.IsEmpty ? DefaultKnots.Clamped(0, count) : Period.WrittenOut(degree, knots, multiplicities, count);
        bool rhino = multiplicities.IsEmpty && knots.Length == count + degree - 1;
        if (Period.Misfit(degree, period, count) is not { } misfit)
        {
            KnotForm form = rhino ? KnotForm.OnePeriodOrRhino : KnotForm.OnePeriod;
            return new KnotVector(degree, Period.Unwrap(degree, period, count), [], form);
        }

        // Rhino and SciPy call a curve periodic whose knots and points are written out past one period.
        if (!rhino && period.Length != count + degree + 1)
            throw new InvalidInputException(multiplicities.IsEmpty ? "knots" : "multiplicities", misfit);
        KnotVector whole = Import(degree, period, [], count);
        const string Reading = "The knots do not cover one period but a whole curve, so periodic was read as closed.";
        return whole with { Warnings = [Reading, .. whole.Warnings] };
    }
}
