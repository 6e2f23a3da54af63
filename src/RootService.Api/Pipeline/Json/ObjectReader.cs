using System.Numerics;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace RootService.Api.Pipeline.Json;

/// <summary>
/// Reads a wire class from the serializer's metadata. Its fields are <c>{ get; set; }</c> properties; those that
/// must be given are <c>required</c>. Null means absent, and an unknown or repeated field is refused.
/// </summary>
internal sealed class ObjectReader
{
    private readonly WireField[] fields;
    private readonly ulong required;

    public ObjectReader(JsonTypeInfo type)
    {
        fields = [.. type.Properties.Where(each => each.Set is not null).Select((each, index) => new WireField(each, index))];
        if (type.Kind != JsonTypeInfoKind.Object || type.CreateObject is null || fields.Length > 64)
            throw new NotSupportedException($"{type.Type} cannot be part of a request.");
        Create = type.CreateObject;
        foreach (WireField field in fields)
            required |= field.IsRequired ? field.Bit : 0;
    }

    public Func<object> Create { get; }

    public IReadOnlyList<WireField> Fields => fields;

    private IEnumerable<string> FieldNames => fields.Select(each => each.Name);

    public object Read(ref RequestReader reader) => ReadOver(ref reader, defaults: null);

    /// <summary>Reads an object, which takes from <paramref name="defaults"/> the fields that it does not have.</summary>
    public object ReadOver(ref RequestReader reader, FieldValues? defaults)
    {
        Open(ref reader);
        object target = Create();
        ulong given = 0;
        for (ulong seen = 0; EnterNext(ref reader, ref seen) is { } field; reader.Path.Leave())
        {
            field.Set(target, field.Read(ref reader));
            given |= field.Bit;
        }

        if (target is IHasOverhead { OverheadBytes: var overhead })
            reader.Charge(overhead);
        if (FirstMissing(defaults?.Fill(target, given) ?? given) is not { } missing)
            return target;
        reader.Path.Enter(missing.Name);
        throw missing.Missing(reader.Path.ToString());
    }

    /// <summary>Reads an object that may lack required fields. Each object in it becomes <see cref="FieldValues"/> too.</summary>
    public FieldValues ReadSome(ref RequestReader reader)
    {
        Open(ref reader);
        var values = new FieldValues();
        for (ulong seen = 0; EnterNext(ref reader, ref seen) is { } field; reader.Path.Leave())
            values.Add(field, field.Inner is { } inner ? inner.ReadSome(ref reader) : field.Read(ref reader));
        return values;
    }

    public WireField? FirstMissing(ulong given) =>
        (required & ~given) == 0 ? null : fields[BitOperations.TrailingZeroCount(required & ~given)];

    /// <summary>The field of this name, in any spelling.</summary>
    public WireField? Find(string name)
    {
        string folded = Names.Fold(name);
        return Array.Find(fields, field => field.FoldedNames.Contains(folded));
    }

    private void Open(ref RequestReader reader)
    {
        if (reader.Token != JsonTokenType.StartObject)
            throw reader.Unexpected($"an object with fields from {string.Join(", ", FieldNames)}");
    }

    /// <summary>Moves to the value of the next field that has one. Null at the object's end.</summary>
    private WireField? EnterNext(ref RequestReader reader, ref ulong seen)
    {
        for (; reader.Next() == JsonTokenType.PropertyName; reader.Path.Leave())
        {
            WireField field = FindExactly(reader.Json.ValueSpan) ?? FindLoosely(ref reader);
            reader.EnterField(field.Name, field.Limit);
            if ((seen & field.Bit) != 0)
                throw reader.Invalid($"Found \"{field.Name}\" twice; expected it once.");
            seen |= field.Bit;
            if (reader.Next() != JsonTokenType.Null)
                return field;
        }

        return null;
    }

    private WireField? FindExactly(ReadOnlySpan<byte> name)
    {
        foreach (WireField field in fields)
        {
            if (name.SequenceEqual(field.Utf8Name))
                return field;
        }

        return null;
    }

    private WireField FindLoosely(ref RequestReader reader)
    {
        string name = reader.ReadWord();
        if (Find(name) is { } field)
            return field;
        name = RequestReader.Excerpt(Encoding.UTF8.GetBytes(name));
        reader.Path.Enter(name);
        throw reader.Invalid(
            $"Found the unknown field \"{name}\"; expected one of {string.Join(", ", FieldNames)}."
            + (name == "common" ? " It stands once in a batch: beside requests, or as a stream's first line." : "")
            + Names.Suggest(name, FieldNames));
    }
}
