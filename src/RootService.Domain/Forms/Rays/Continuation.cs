using RootService.Domain.Forms.Breaks;
using RootService.Domain.Forms.Reductions;
using RootService.Domain.Solvers.Certified;
using RootService.Domain.Splines;

namespace RootService.Domain.Forms.Rays;

/// <summary>Reduces functions that go on for ever, by a <see cref="Ray"/> on each side that the search reaches.</summary>
internal static class Continuation
{
    private const string BeyondDoubles = "There may be roots beyond the largest double, about 1.8e308. "
        + "They are not listed, and the domain reported ends there. Rescale x to find them.";

    /// <summary>Continues the end pieces of a reduced spline over the whole line.</summary>
    public static Reduction Extrapolate(Reduction inner, RootOptions options, CancellationToken cancellation)
    {
        Interval search = Search(options, Reduction.WholeLine), ends = inner.Domain;
        BandedSpline spline = ClampedEnd.Of(inner.Spline, cancellation);
        Ray? left = search.Start < ends.Start && ends.Start > double.MinValue ? Continue(-1) : null;
        Ray? right = search.End > ends.End && ends.End < double.MaxValue ? Continue(1) : null;
        Reduction whole = Join(left, spline, right, Reduction.WholeLine, search);
        return whole with
        {
            Residual = root => root.X < ends.Start ? left!.ValueAt(root.X) : root.X > ends.End ? right!.ValueAt(root.X)
                : root.X == ends.Start && left is not null ? left.ValueAt(root.X)
                : root.X == ends.End && right is not null ? right.ValueAt(root.X)
                : root.Residual,
            IsArtificialBreak = x => x == ends.Start || x == ends.End || inner.IsArtificialBreak?.Invoke(x) == true,
            Warnings = [.. inner.Warnings, .. Dropped(left, "first"), .. Dropped(right, "last"), .. whole.Warnings],
        };

        Ray Continue(int direction)
        {
            var piece = new EndPiece(spline, direction > 0 ? spline.Count : 0, -direction);
            RayPolynomial polynomial = spline is PieceChain chain
                ? new EndOfPiecesRay(chain, piece, cancellation)
                : new EndPieceRay(piece, cancellation);
            return new Ray(polynomial, search, cancellation);
        }
    }

    /// <summary>Reduces Σ a[i]·xⁱ on <paramref name="domain"/>.</summary>
    public static Reduction OfPowers(double[] ascending, Interval domain, RootOptions options, CancellationToken cancellation)
    {
        Interval search = Search(options, domain);
        Ray? left = search.Start < 0 ? new Ray(new PowerRay(ascending, -1, options), search, cancellation) : null;
        Ray? right = search.End > 0 || left is null ? new Ray(new PowerRay(ascending, 1, options), search, cancellation) : null;
        return Join(left, null, right, domain, search) with
        {
            Residual = root => (root.X < 0 ? left! : right ?? left!).ValueAt(root.X),
            IsArtificialBreak = _ => true,
        };
    }

    private static Interval Search(RootOptions options, Interval domain)
    {
        Interval search = options.SearchWithin(domain);
        return search.Start < double.PositiveInfinity && search.End > double.NegativeInfinity
            ? search
            : throw InvalidInputException.For($"interval", $"Found {search}; expected an interval that holds a finite number.");
    }

    private static Reduction Join(Ray? left, BandedSpline? middle, Ray? right, Interval domain, Interval search)
    {
        var spline = new SplineSequence([.. new[] { left?.Spline, middle, right?.Spline }.OfType<BandedSpline>()]);
        bool cutLeft = left?.RunsOutOfDoubles ?? double.IsInfinity(search.Start);
        bool cutRight = right?.RunsOutOfDoubles ?? double.IsInfinity(search.End);
        domain = new Interval(cutLeft ? double.MinValue : domain.Start, cutRight ? double.MaxValue : domain.End);
        return new Reduction(spline, domain) { Warnings = cutLeft || cutRight ? [BeyondDoubles] : [] };
    }

    private static string[] Dropped(Ray? ray, string which) => ray is { DropsTerms: true }
        ? [$"The {which} piece was continued with degree {ray.TrueDegree}: "
            + "its higher terms are within rounding of zero. Tolerance 0 keeps them."]
        : [];
}
