using System.ComponentModel;
using RootService.Api.Json;
using RootService.Domain;

namespace RootService.Api.Roots;

[Description("A polynomial in Bernstein form: one Bézier piece.")]
internal sealed class BernsteinForm
{
    [Description("The d + 1 coefficients of a polynomial of degree d.")]
    [AtMost(nameof(Limits.MaxDegree), Plus = 1)]
    public required double[] Coefficients { get; set; }

    [Description("Where the piece lies; [0, 1] by default.")]
    public Interval? Domain { get; set; }

    public BSpline ToFunction() => BSpline.FromBernstein(Coefficients, Domain);
}
