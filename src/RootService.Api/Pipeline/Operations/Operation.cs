using System.Diagnostics.CodeAnalysis;
using System.Net.Mime;
using RootService.Api.Pipeline.Capacity;
using RootService.Api.Pipeline.Settings;

namespace RootService.Api.Pipeline.Operations;

/// <summary>A POST route, as the OpenAPI document describes it.</summary>
internal abstract class Operation
{
    /// <summary>The route within its group, such as <c>/roots</c>.</summary>
    public required string Route { get; init; }

    /// <summary>The method's name in generated clients, such as <c>findRoots</c>.</summary>
    public required string Name { get; init; }

    /// <summary>The heading in Swagger UI.</summary>
    public required string Tag { get; init; }

    public required string Summary { get; init; }

    /// <summary>Markdown.</summary>
    public required string Description { get; init; }

    /// <summary>Requests that succeed; a test posts each. Swagger UI starts with the first.</summary>
    public required IReadOnlyList<Example> Examples { get; init; }

    /// <summary>True also maps <c>/batch</c> under the route.</summary>
    public bool Batch { get; init; }

    /// <summary>Whole JSON batches that succeed, beside the one that is made of the first examples.</summary>
    public IReadOnlyList<Example> BatchExamples { get; init; } = [];

    /// <summary>Anything but JSON needs a <see cref="TextResponse"/>, and cannot be batched.</summary>
    public string MediaType { get; init; } = MediaTypeNames.Application.Json;

    public Footprint Footprint { get; init; } = Footprint.Default;

    public abstract Type RequestType { get; }

    public abstract Type ResponseType { get; }
}

/// <summary>
/// A function from a request to a response. Mapping it adds lenient reading, refusals by field, the limits, the time
/// limit, the batch route and the OpenAPI entry.
/// </summary>
internal sealed class Operation<TRequest, TResponse> : Operation
    where TRequest : OperationRequest
    where TResponse : OperationResponse
{
    /// <summary>
    /// Does the work, on any thread, and may be run again. It refuses by throwing a <see cref="Problems.RefusalException"/>,
    /// or by letting the library's exceptions pass.
    /// </summary>
    public required Func<TRequest, OperationContext, TResponse> Answer { get; init; }

    public override Type RequestType => typeof(TRequest);

    public override Type ResponseType => typeof(TResponse);
}

/// <summary>What an operation works under. The token fires at the time limit, and when the client leaves.</summary>
internal readonly record struct OperationContext(Limits Limits, Allowance Memory, CancellationToken Cancellation)
{
    /// <summary>Starts the time limit, and an attempt's account of memory.</summary>
    public static OperationContext Begin(Limits limits, WorkTurn turn)
    {
        CancellationToken deadline = turn.StartTimeLimit(TimeSpan.FromSeconds(limits.TimeLimitSeconds));
        turn.Memory.Begin(deadline);
        return new(limits, turn.Memory, deadline);
    }
}

/// <summary>A working request for the OpenAPI document.</summary>
internal sealed record Example(string Name, string Summary, [StringSyntax(StringSyntaxAttribute.Json)] string Json);
