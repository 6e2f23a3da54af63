using RootService.Domain.Forms.Rays;
using RootService.Domain.Forms.Reductions;
using RootService.Domain.Numerics;
using RootService.Domain.Solvers.Certified;
using RootService.Domain.Splines;

namespace RootService.Domain;

/// <summary>The order in which a polynomial's coefficients are listed.</summary>
public enum PowerOrder
{
    /// <summary>The constant first, as in <c>numpy.polynomial</c>.</summary>
    Ascending,

    /// <summary>The highest power first, as in <c>numpy.roots</c> and MATLAB.</summary>
    Descending,
}

/// <summary>A polynomial in power form, Σ a[i]·xⁱ, with the band 2^-48·Σ|a[i]·xⁱ|.</summary>
/// <example><code>
/// var roots = new Polynomial([-2, 0, 1]).FindRoots().Roots; // ±√2
/// </code></example>
public sealed class Polynomial : RealFunction, IReducible
{
    private readonly double[] coefficients;

    /// <summary>Checks and copies a polynomial.</summary>
    /// <param name="coefficients">The coefficients. The leading ones may be zero.</param>
    /// <param name="order">Which power comes first.</param>
    /// <param name="domain">Where the polynomial is defined; the whole line by default. An end may be infinite.</param>
    /// <exception cref="InvalidInputException">The arguments describe no polynomial.</exception>
    public Polynomial(ReadOnlySpan<double> coefficients, PowerOrder order = PowerOrder.Ascending, Interval? domain = null)
    {
        double[] ascending = coefficients.ToArray();
        SplineValidation.CheckBernstein(ascending, new Interval(0, 1));
        if (!Enum.IsDefined(order))
            throw InvalidInputException.For($"order", $"Found {order}; expected ascending or descending.");
        Domain = domain ?? Reduction.WholeLine;
        if (!(Domain.Start < Domain.End))
            throw InvalidInputException.For($"domain", $"Found {Domain}; expected two numbers, the first below the second.");
        if (order == PowerOrder.Descending)
            Array.Reverse(ascending);
        this.coefficients = ascending[^1] != 0
            ? ascending
            : ascending[..(Math.Max(ascending.AsSpan().LastIndexOfAnyExcept(0.0), 0) + 1)];
    }

    /// <summary>The coefficients from the constant up to the highest power that is not zero.</summary>
    public ReadOnlySpan<double> Coefficients => coefficients;

    /// <inheritdoc/>
    public override Interval Domain { get; }

    /// <inheritdoc/>
    public override double[] GetBreakpoints() => Array.FindAll([Domain.Start, Domain.End], double.IsFinite);

    Reduction IReducible.Reduce(RootOptions options, CancellationToken cancellation)
    {
        Reduction reduction = Continuation.OfPowers(
            coefficients, options.Extrapolate ? Reduction.WholeLine : Domain, options, cancellation);
        return reduction with
        {
            SignChanges = DescartesBound(options, reduction.Domain),
            Warnings = [.. Reduction.Vanishing(options.Derivative, coefficients.Length - 1), .. reduction.Warnings],
        };
    }

    /// <summary>The answer if doubles can prove it without cutting the line into pieces; else null.</summary>
    internal RootResult? TryFindSimpleRoots(RootOptions options)
    {
        Interval domain = options.Extrapolate ? Reduction.WholeLine : Domain, search = options.SearchWithin(domain);
        return options is { Solver: Solver.Auto, Trace: false } && search.Start < search.End
            ? CertifiedSolver.TrySolvePowers(coefficients, search, domain, DescartesBound(options, domain), options)
            : null;
    }

    private protected override double ValueAt(double x, int derivative) => Scalars.Horner(coefficients, x, derivative);

    /// <summary>Descartes' rule on each side of zero that the domain reaches, plus one for a crossing at zero.</summary>
    private int DescartesBound(RootOptions options, Interval domain)
    {
        int changes = 0, last = -1, lastSign = 0;
        for (int i = 0; i < coefficients.Length - options.Derivative; i++)
        {
            int sign = i > 0 ? Math.Sign(coefficients[i + options.Derivative]) : SignAtZero(options);
            if (sign == 0)
                continue;
            bool differs = sign != lastSign, differsMirrored = differs == ((i - last) % 2 == 0);
            if (last < 0)
                changes += i % 2 == 1 && domain.Start < 0 && domain.End > 0 ? 1 : 0;
            else
                changes += (domain.End > 0 && differs ? 1 : 0) + (domain.Start < 0 && differsMirrored ? 1 : 0);
            (last, lastSign) = (i, sign);
        }

        return changes;
    }

    private int SignAtZero(RootOptions options)
    {
        if (options.Derivative < 2 || options.Level == 0)
            return coefficients[options.Derivative].CompareTo(options.Level);
        var ray = new PowerRay(coefficients, 1, options);
        return ray.Terms<Ball>()[0].Value.Sign ?? ray.Terms<Rational>()[0].Value.Sign;
    }
}
