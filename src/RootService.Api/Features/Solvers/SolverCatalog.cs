using System.ComponentModel;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using RootService.Api.Pipeline.Json;
using RootService.Domain;

namespace RootService.Api.Features.Solvers;

internal static class SolverCatalog
{
    private const string Unproven = " The answer is not proven. If the method cannot finish, the request gets 422.";

    public static readonly SolversResponse All = new()
    {
        Solvers =
        [
            new()
            {
                Name = Solver.Auto,
                Summary =
                    "Descartes' rule and Newton's method with error bounds, in doubles where they suffice and exactly where not.",
                Source = "This project; the proofs are in docs/internals/proofs.md.",
                Certified = true,
                Guarantee =
                    "Every root, multiplicity, zero interval and jump is proven for this input, or the request is refused.",
                WhenToChoose = "Always, unless you want to compare, teach or reproduce a published method.",
                Options = [],
            },
            new()
            {
                Name = Solver.KnotInsertion,
                Summary =
                    "Inserts the control polygon's first zero as a knot until the knots converge, then splits there and goes on.",
                Source =
                    "Mørken and Reimers, An unconditionally convergent method for computing zeros of splines "
                    + "and polynomials (2007).",
                Certified = false,
                Guarantee =
                    "In exact arithmetic it needs no starting value and always converges, quadratically every d − 1 knots."
                    + Unproven,
                WhenToChoose = "To watch a control polygon close in on a root, or to follow the method behind MATLAB's fnzeros.",
                Options = [],
            },
            new()
            {
                Name = Solver.BezierFactoring,
                Summary =
                    "Finds a root of a Bézier piece by Newton's method, splits there, and divides the root out of both parts.",
                Source = "Revisiting the problem of zeros of univariate scalar Béziers.",
                Certified = false,
                Guarantee = "Each step lowers the degree or halves the piece, and each root is polished on the original."
                    + Unproven,
                WhenToChoose = "To study deflation and Newton seeds on polynomials with many real roots.",
                Options = OptionsOf(new BezierFactoringChoices(), "bezierFactoring"),
            },
            new()
            {
                Name = Solver.Isolation,
                Summary =
                    "Narrows the search by the coefficients' signs and the values at the knots, then halves by Descartes' rule.",
                Source = "Wang and Wu, Real root isolation of spline functions.",
                Certified = false,
                Guarantee = "Each root comes with the method's isolating interval, and the halving ends at multiple roots too."
                    + Unproven,
                WhenToChoose =
                    "To get wide brackets that hold one root each, as starting intervals for an iteration of your own.",
                Options = [],
            },
        ],
    };

    /// <summary>Read from the request type, so that the list cannot drift from what a request takes.</summary>
    private static SolverOption[] OptionsOf<T>(T defaults, string field)
        where T : class =>
        [.. Wire.TypeInfo<T>().Properties.Select(property => Describe(property, property.Get!(defaults), field))];

    private static SolverOption Describe(JsonPropertyInfo property, object? byDefault, string field) => new()
    {
        Name = $"{field}.{property.Name}",
        Description = ((MemberInfo)property.AttributeProvider!).GetCustomAttribute<DescriptionAttribute>()!.Description,
        Default = JsonSerializer.Serialize(byDefault, Wire.TypeInfo(property.PropertyType)),
        Values = property.PropertyType.IsEnum
            ? [.. Enum.GetNames(property.PropertyType).Select(JsonNamingPolicy.KebabCaseLower.ConvertName)]
            : null,
    };
}
