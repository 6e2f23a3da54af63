using RootService.Domain;

namespace RootService.Api.Roots;

/// <summary>One of the ways in which a request gives its function.</summary>
internal interface IFunctionForm
{
    RealFunction ToFunction();
}
