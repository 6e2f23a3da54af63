using Microsoft.OpenApi;
using RootService.Api.Pipeline.Json;
using RootService.Api.Pipeline.Operations;
using RootService.Api.Pipeline.Problems;

namespace RootService.Api.Pipeline.Batches;

/// <summary>
/// The fields that a batch gives to each item that lacks them. The items share the very objects, so what a
/// <see cref="Form{T}"/> among them builds is built once.
/// </summary>
internal sealed class Common<TRequest> : IWireValue<Common<TRequest>>
    where TRequest : OperationRequest
{
    internal const string Name = "common";

    internal static readonly ObjectReader Requests = new(Wire.TypeInfo<TRequest>());

    private readonly Dictionary<WireField, FieldValues> parts = [];

    /// <summary>The fields that are whole.</summary>
    internal FieldValues Values { get; } = new();

    /// <summary>The objects that lack a required field. Only a table's columns can complete them.</summary>
    internal IReadOnlyDictionary<WireField, FieldValues> Parts => parts;

    /// <summary>How many numbers it has. The work on every item is estimated with them.</summary>
    internal long Numbers { get; private set; }

    public static Common<TRequest> Read(ref RequestReader reader)
    {
        var common = new Common<TRequest>();
        foreach ((WireField field, object value) in Requests.ReadSome(ref reader).All)
            common.Add(field, value);
        return common;
    }

    public static void Describe(OpenApiSchema schema) => schema.Type = JsonSchemaType.Object;

    /// <summary>Validates the fields and builds their forms, or refuses the batch.</summary>
    /// <param name="context">What the work runs under. This is all that has been read under it.</param>
    /// <param name="footprint">That of the operation.</param>
    /// <param name="columns">For an object among the <see cref="Parts"/>, the set of its fields that a table supplies.</param>
    public void Prepare(OperationContext context, Footprint footprint, Func<WireField, ulong>? columns = null)
    {
        Numbers = context.Memory.Numbers;
        footprint.Claim(context.Memory);
        try
        {
            foreach ((WireField field, FieldValues part) in parts)
            {
                if (field.Inner!.FirstMissing(part.Given | (columns?.Invoke(field) ?? 0)) is { } missing)
                    throw missing.Missing($"{field.Name}.{missing.Name}");
            }

            foreach ((WireField field, object value) in Values.All)
                Prepare(field.Name, value, context.Cancellation);
            ToRequest().CheckAsCommon(context);
        }
        catch (Exception exception) when (RefusalException.From(exception) is { Path: { } path } refusal)
        {
            string within = path == RefusalException.WholeBody ? Name : $"{Name}.{path}";
            throw new RefusalException(refusal.Kind, within, refusal.Message);
        }
    }

    /// <summary>A request with these fields alone, which may lack required ones.</summary>
    public TRequest ToRequest()
    {
        var request = (TRequest)Requests.Create();
        Values.Fill(request);
        return request;
    }

    private static void Prepare(string path, object value, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (value is IForm form)
            RefusalException.Within(path, form.Prepare);
        for (int i = 0; value is IForm[] forms && i < forms.Length; i++)
            Prepare($"{path}[{i}]", forms[i], cancellation);
    }

    private void Add(WireField field, object value)
    {
        if (value is not FieldValues part)
        {
            Values.Add(field, value);
        }
        else if (field.Inner!.FirstMissing(part.Given) is null)
        {
            object whole = field.Inner.Create();
            part.Fill(whole);
            Values.Add(field, whole);
        }
        else
        {
            parts[field] = part;
        }
    }
}
