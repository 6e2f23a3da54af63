using Apache.Arrow;
using RootService.Api.Pipeline.Batches;
using RootService.Api.Pipeline.Json;
using RootService.Api.Pipeline.Operations;

namespace RootService.Api.Pipeline.Tables;

/// <summary>The requests of one record batch. They stay in the body's bytes until a row is read.</summary>
internal sealed class RequestRows<TRequest>(RecordBatch batch, ColumnField[] fields, Common<TRequest> common)
    where TRequest : OperationRequest
{
    public int Count => batch.Length;

    public Common<TRequest> Common => common;

    public Column[] Columns { get; } =
        [.. fields.Select((field, i) => new Column(field.Path, batch.Column(i).Data, batch.Length))];

    public Column? this[string path] => System.Array.Find(Columns, column => column.Path == path);

    /// <summary>The size of a row's numbers as doubles.</summary>
    public int Bytes(int row) =>
        (int)Math.Min(int.MaxValue, Columns.Sum(column => column.Has(row) ? (long)sizeof(double) * column.Length(row) : 0));

    public TRequest Read(int row, OperationContext context)
    {
        object request = Common<TRequest>.Requests.Create();
        ulong given = 0;
        for (int i = 0; i < fields.Length; i++)
        {
            WireField field = fields[i].Owner ?? fields[i].Field;
            if ((given & field.Bit) != 0 || !Columns[i].Has(row))
                continue;
            object value = fields[i].Owner is null ? fields[i].Read(Columns[i], row, context) : ReadObject(field, row, context);
            field.Set(request, value);
            given |= field.Bit;
        }

        return Common<TRequest>.Requests.FirstMissing(common.Values.Fill(request, given)) is { } missing
            ? throw missing.Missing(missing.Name)
            : (TRequest)request;
    }

    private object ReadObject(WireField owner, int row, OperationContext context)
    {
        object target = owner.Inner!.Create();
        ulong given = 0;
        for (int i = 0; i < fields.Length; i++)
        {
            if (fields[i].Owner != owner || !Columns[i].Has(row))
                continue;
            fields[i].Field.Set(target, fields[i].Read(Columns[i], row, context));
            given |= fields[i].Field.Bit;
        }

        given = common.Parts.GetValueOrDefault(owner)?.Fill(target, given) ?? given;
        return owner.Inner.FirstMissing(given) is { } missing ? throw missing.Missing($"{owner.Name}.{missing.Name}") : target;
    }
}
