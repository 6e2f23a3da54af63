using System.ComponentModel;
using RootService.Api.Json;
using RootService.Domain;

namespace RootService.Api.Roots;

[Description("A polynomial in power form: the sum of a[i]·x^i.")]
internal sealed class PowerForm : IFunctionForm
{
    [Description("The coefficients, in the order that `order` names.")]
    [AtMost(nameof(Limits.MaxDegree), Plus = 1)]
    public required double[] Coefficients { get; set; }

    [Description("`ascending`, the default, lists the constant first. "
        + "`descending` lists the highest power first, as `numpy.roots` does.")]
    public PowerOrder Order { get; set; }

    [Description("Where the polynomial is defined. Without it, all real roots are found.")]
    public Interval? Domain { get; set; }

    public RealFunction ToFunction() => new Polynomial(Coefficients, Order, Domain);
}
