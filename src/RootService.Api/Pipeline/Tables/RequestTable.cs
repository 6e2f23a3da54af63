using System.Text;
using Apache.Arrow;
using Apache.Arrow.Ipc;
using RootService.Api.Pipeline.Batches;
using RootService.Api.Pipeline.Capacity;
using RootService.Api.Pipeline.Json;
using RootService.Api.Pipeline.Operations;
using RootService.Api.Pipeline.Problems;

namespace RootService.Api.Pipeline.Tables;

/// <summary>An Arrow stream of requests that is known to be sound, so that only single rows can still be refused.</summary>
internal sealed class RequestTable<TRequest>
    where TRequest : OperationRequest
{
    /// <summary>Two readers at once hold its text as UTF-16, and <c>common</c> is turned back into UTF-8.</summary>
    private const long CopiesOfSchema = 5;

    private readonly ReadOnlyMemory<byte> bytes;
    private readonly ColumnField[] fields;

    private RequestTable(Memory<byte> bytes, OperationContext context)
    {
        this.bytes = bytes;
        ArrowMessages.NameItems(bytes.Span);
        RowCount = ArrowMessages.Check(bytes.Span, context.Limits);
        context.Memory.Charge(CopiesOfSchema * ArrowMessages.SchemaBytes(bytes.Span));
        using var reader = new ArrowStreamReader(bytes);
        fields = ColumnField.For(reader.Schema, Common<TRequest>.Requests);
        Common = ReadCommon(reader.Schema, context);

        // Each batch checks its columns. None is kept: a body of tiny batches would take many times its size.
        if (Batches(context.Cancellation).Sum(rows => rows.Count) != RowCount)
            throw new InvalidDataException("record batches that cannot all be read");
    }

    public int RowCount { get; }

    public Common<TRequest> Common { get; }

    public static RequestTable<TRequest> Read(Memory<byte> bytes, OperationContext context)
    {
        try
        {
            return new(bytes, context);
        }
        catch (Exception exception)
            when (exception is not (RefusalException or OperationCanceledException
                or ShortOfMemoryException or OutOfMemoryException))
        {
            // The Arrow library throws all kinds of exceptions for what it cannot read.
            string found = exception is InvalidDataException ? exception.Message.TrimEnd('.') : "a damaged message";
            throw new RefusalException(
                ProblemKind.MalformedBody, RefusalException.WholeBody, $"Found {found}; expected an Apache Arrow IPC stream.");
        }
    }

    /// <summary>The set of an object's fields that have columns.</summary>
    public ulong ColumnsOf(WireField owner) =>
        fields.Where(field => field.Owner == owner).Aggregate(0UL, (set, field) => set | field.Field.Bit);

    public IEnumerable<RequestRows<TRequest>> Batches(CancellationToken cancellation)
    {
        using var reader = new ArrowStreamReader(bytes);
        while (reader.ReadNextRecordBatch() is { } batch)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return new(batch, fields, Common);
        }
    }

    private static Common<TRequest> ReadCommon(Schema schema, OperationContext context)
    {
        const string Name = Common<TRequest>.Name;
        string? json = schema.Metadata?.FirstOrDefault(entry => entry.Key.Equals(Name, StringComparison.OrdinalIgnoreCase)).Value;
        byte[] utf8 = Encoding.UTF8.GetBytes(string.IsNullOrWhiteSpace(json) ? "{}" : json);
        return RequestReader.Read(utf8, context.Limits, ReadNamed, context.Memory);

        static Common<TRequest> ReadNamed(ref RequestReader reader)
        {
            reader.Path.Enter(Name);
            return Common<TRequest>.Read(ref reader);
        }
    }
}
