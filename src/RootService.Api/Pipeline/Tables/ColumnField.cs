using System.Globalization;
using System.Text;
using Apache.Arrow;
using Apache.Arrow.Types;
using RootService.Api.Pipeline.Json;
using RootService.Api.Pipeline.Operations;
using RootService.Api.Pipeline.Problems;
using RootService.Api.Pipeline.Settings;

namespace RootService.Api.Pipeline.Tables;

/// <summary>A field of a request that can be a column: a number or a list of numbers, perhaps within an object.</summary>
/// <param name="Owner">The request's field whose object holds this one, if any.</param>
/// <param name="Field">The field itself.</param>
internal sealed record ColumnField(WireField? Owner, WireField Field)
{
    public string Path { get; } = Owner is null ? Field.Name : $"{Owner.Name}.{Field.Name}";

    private bool IsList => Field.Type == typeof(double[]);

    /// <summary>The field for each column of a schema, or a refusal that names the column.</summary>
    public static ColumnField[] For(Schema schema, ObjectReader request)
    {
        ColumnField[] known =
        [
            .. request.Fields
                .SelectMany(outer => outer.Inner?.Fields.Select(inner => new ColumnField(outer, inner)) ?? [new(null, outer)])
                .Where(each => each.IsList || each.Field.Type == typeof(double) || each.Field.Type == typeof(int)),
        ];
        List<ColumnField> fields = [];
        foreach (Field column in schema.FieldsList)
        {
            string name = RequestReader.Excerpt(Encoding.UTF8.GetBytes(column.Name));
            ColumnField field = System.Array.Find(known, each => each.IsNamed(name)) ?? throw Unknown(name, known);
            if (fields.Contains(field))
                throw RefusalException.Invalid(field.Path, "Found the column twice; expected it once.");
            if (column.DataType is not NullType && column.DataType is NestedType != field.IsList)
            {
                throw RefusalException.Invalid(
                    field.Path,
                    $"Found a column of {column.DataType.Name}; expected {(field.IsList ? "lists of " : "")}numbers.");
            }

            fields.Add(field);
        }

        return [.. fields];
    }

    /// <summary>A row's value, under the rules and limits that hold in JSON.</summary>
    public object Read(Column column, int row, OperationContext context)
    {
        Limits limits = context.Limits;
        int start = column.Start(row), length = column.Length(row);
        if (IsList && length > Field.Limit.ForList(limits))
            throw Field.Limit.Refuse(Path, $"more than {Field.Limit.ForList(limits)} values", limits);
        context.Memory.Numbers += length;
        context.Memory.Charge((long)sizeof(double) * length);
        double[] numbers = new double[length];
        column.Read(start, numbers);
        if (System.Array.FindIndex(numbers, number => !double.IsFinite(number)) is >= 0 and int bad)
        {
            throw RefusalException.Invalid(
                IsList ? $"{Path}[{bad}]" : Path,
                $"Found {(column.IsNull(start + bad) ? "null" : Text(numbers[bad]))}; expected a finite number.");
        }

        return IsList ? numbers : Field.Type == typeof(int) ? ToInteger(numbers[0], limits) : (object)numbers[0];
    }

    private static string Text(double number) => number.ToString(CultureInfo.InvariantCulture);

    private static RefusalException Unknown(string name, ColumnField[] known)
    {
        string[] paths = [.. known.Select(each => each.Path)];
        return RefusalException.Invalid(
            name,
            $"Found the unknown column \"{name}\"; expected one of {string.Join(", ", paths)}.{Names.Suggest(name, paths)} "
            + "Other fields go in the metadata `common`.");
    }

    private bool IsNamed(string name) => name.Split('.').Select(Names.Fold).ToArray() switch
    {
        [var only] => Owner is null && Field.FoldedNames.Contains(only),
        [var outer, var inner] => Owner is not null && Owner.FoldedNames.Contains(outer) && Field.FoldedNames.Contains(inner),
        _ => false,
    };

    private int ToInteger(double number, Limits limits)
    {
        if (double.IsInteger(number) && Field.Limit != FieldLimit.Default && number > Field.Limit.Value(limits))
            throw Field.Limit.Refuse(Path, Text(number), limits);
        return double.IsInteger(number) && Math.Abs(number) <= int.MaxValue
            ? (int)number
            : throw RefusalException.Invalid(
                Path, $"Found {Text(number)}; expected a whole number of size {int.MaxValue} at most.");
    }
}
