using System.Buffers.Binary;
using System.Runtime.InteropServices;
using RootService.Api.Pipeline.Json;
using RootService.Api.Pipeline.Problems;
using RootService.Api.Pipeline.Settings;

namespace RootService.Api.Pipeline.Tables;

/// <summary>
/// Checks the messages of an Arrow stream before the Arrow library reads them. That library trusts its input: it allocates
/// what a header claims, recurses as deep as a schema goes, and passes over a message that it does not know.
/// The slot numbers are those of the format's Message.fbs and Schema.fbs.
/// </summary>
internal static class ArrowMessages
{
    private const int PrefixBytes = 8;
    private const int MostPadding = 64;
    private const int MostEntries = 64;
    private const int FieldsSlot = 1, NameSlot = 0, ChildrenSlot = 5;
    private const byte SchemaMessage = 1, BatchMessage = 3;

    private enum TypeTag : byte
    {
        Null = 1,
        Integer = 2,
        Float = 3,
        List = 12,
        FixedSizeList = 16,
        LargeList = 21,
    }

    /// <summary>Returns the number of rows, or refuses the table.</summary>
    public static int Check(ReadOnlySpan<byte> stream, Limits limits)
    {
        (int nodes, int buffers) = CheckSchema(Schema(ref stream));
        long rows = 0;
        while (!stream.IsEmpty && stream is not [0xFF, 0xFF, 0xFF, 0xFF, 0, 0, 0, 0])
        {
            FlatTable batch = NextMessage(ref stream, BatchMessage, out long bodyBytes);
            long length = CheckBatch(batch, nodes, buffers, bodyBytes);
            if (length > limits.MaxBatchItems - rows)
            {
                throw RefusalException.OverLimit(
                    RefusalException.WholeBody, $"more than {limits.MaxBatchItems} rows", limits.MaxBatchItems,
                    nameof(Limits.MaxBatchItems));
            }

            rows += length;
        }

        return (int)rows;
    }

    public static int SchemaBytes(ReadOnlySpan<byte> stream) => Schema(ref stream).HeaderBytes;

    /// <summary>
    /// Arrow for JavaScript gives a list's items no name, and the Arrow library needs one. Their empty list of children reads
    /// as an empty name too. This changes the stream, so it comes before <see cref="Check"/>.
    /// </summary>
    public static void NameItems(Span<byte> stream)
    {
        ReadOnlySpan<byte> rest = stream;
        FlatTable schema = Schema(ref rest);
        for (int i = 0, count = Count(schema, FieldsSlot, "columns"); i < count; i++)
        {
            FlatTable column = schema.Table(FieldsSlot, i);
            if (column.CountTables(ChildrenSlot) == 1 && column.Table(ChildrenSlot, 0) is var item && !item.Has(NameSlot))
                item.Share(stream[PrefixBytes..], ChildrenSlot, NameSlot);
        }
    }

    private static FlatTable Schema(ref ReadOnlySpan<byte> stream) => stream.StartsWith("ARROW1"u8)
        ? throw new InvalidDataException("Arrow's file format, not its stream format")
        : NextMessage(ref stream, SchemaMessage, out _);

    private static FlatTable NextMessage(ref ReadOnlySpan<byte> stream, byte expected, out long bodyBytes)
    {
        const int KindSlot = 1, ContentSlot = 2, BodyLengthSlot = 3;
        if (stream is not [0xFF, 0xFF, 0xFF, 0xFF, _, _, _, _, ..])
            throw new InvalidDataException("no message where one should start, with the bytes FF FF FF FF");
        int headerBytes = BinaryPrimitives.ReadInt32LittleEndian(stream[sizeof(int)..]);
        stream = stream[PrefixBytes..];
        if (headerBytes == 0)
            throw new InvalidDataException("the mark that ends a stream, but not after the last message");
        var message = FlatTable.Root(Take(ref stream, headerBytes, "header"));
        bodyBytes = message.Scalar<long>(BodyLengthSlot);
        Take(ref stream, bodyBytes, "body");
        return message.Scalar<byte>(KindSlot) == expected && (expected == BatchMessage || bodyBytes == 0)
            ? message.Table(ContentSlot)
            : throw new InvalidDataException("messages other than one schema and then record batches");
    }

    private static ReadOnlySpan<byte> Take(ref ReadOnlySpan<byte> stream, long length, string what)
    {
        if (length < 0 || length > stream.Length)
            throw new InvalidDataException($"a message that claims a {what} of {length} bytes, with {stream.Length} left");
        ReadOnlySpan<byte> taken = stream[..(int)length];
        stream = stream[(int)length..];
        return taken;
    }

    /// <summary>Returns how many arrays and buffers each record batch must have.</summary>
    private static (int Nodes, int Buffers) CheckSchema(FlatTable schema)
    {
        const int EndiannessSlot = 0, MetadataSlot = 2;
        if (schema.Scalar<short>(EndiannessSlot) != 0)
            throw new InvalidDataException("big-endian numbers");
        long room = schema.HeaderBytes;
        CheckMetadata(schema, MetadataSlot, ref room);
        int nodes = 0, buffers = 0;
        for (int i = 0, count = Count(schema, FieldsSlot, "columns"); i < count; i++)
        {
            FlatTable column = schema.Table(FieldsSlot, i);
            string name = RequestReader.Excerpt(column.List(NameSlot));
            TypeTag? type = CheckField(column, ref room);
            int children = column.CountTables(ChildrenSlot);
            bool fits = type is TypeTag.List or TypeTag.LargeList or TypeTag.FixedSizeList
                ? children == 1 && column.Table(ChildrenSlot, 0) is var item && item.CountTables(ChildrenSlot) == 0
                    && CheckField(item, ref room) is TypeTag.Integer or TypeTag.Float
                : children == 0 && type is TypeTag.Null or TypeTag.Integer or TypeTag.Float;
            if (!fits)
            {
                throw RefusalException.Invalid(
                    name,
                    "Found a column of another type; expected integers, floats or lists of them, named by a field's whole path, "
                    + "such as bernstein.coefficients.");
            }

            nodes += 1 + children;
            buffers += (2 * children) + type switch { TypeTag.Null => 0, TypeTag.FixedSizeList => 1, _ => 2 };
        }

        return (nodes, buffers);
    }

    /// <summary>Returns the field's type, or none if it is encoded with a dictionary.</summary>
    private static TypeTag? CheckField(FlatTable field, ref long room)
    {
        const int TypeSlot = 2, DictionarySlot = 4, MetadataSlot = 6;
        Spend(field.List(NameSlot), ref room);
        CheckMetadata(field, MetadataSlot, ref room);
        return field.Has(DictionarySlot) ? null : field.Scalar<TypeTag>(TypeSlot);
    }

    private static void CheckMetadata(FlatTable owner, int slot, ref long room)
    {
        const int KeySlot = 0, ValueSlot = 1;
        for (int i = 0, count = Count(owner, slot, "entries of metadata"); i < count; i++)
        {
            Spend(owner.Table(slot, i).List(KeySlot), ref room);
            Spend(owner.Table(slot, i).List(ValueSlot), ref room);
        }
    }

    /// <summary>Many entries may point to one long string, and each would get a copy. Writers share only short ones.</summary>
    private static void Spend(ReadOnlySpan<byte> text, ref long room)
    {
        const int Short = 256;
        room -= text.Length > Short ? text.Length : 0;
        if (room < 0)
            throw new InvalidDataException("a schema that claims more text than it holds");
    }

    private static int Count(FlatTable owner, int slot, string what) => owner.CountTables(slot) is <= MostEntries and int count
        ? count
        : throw new InvalidDataException($"more than {MostEntries} {what}");

    /// <summary>Returns the number of rows that the batch claims.</summary>
    private static long CheckBatch(FlatTable batch, int nodes, int buffers, long bodyBytes)
    {
        const int LengthSlot = 0, NodesSlot = 1, BuffersSlot = 2, CompressionSlot = 3, PairBytes = 2 * sizeof(long);
        if (batch.Has(CompressionSlot))
            throw new InvalidDataException("compressed buffers, where only the whole body may be, with Content-Encoding");
        ReadOnlySpan<long> arrays = MemoryMarshal.Cast<byte, long>(batch.List(NodesSlot, PairBytes));
        ReadOnlySpan<long> places = MemoryMarshal.Cast<byte, long>(batch.List(BuffersSlot, PairBytes));
        long rows = batch.Scalar<long>(LengthSlot);
        if (arrays.Length != 2 * nodes || places.Length != 2 * buffers)
            throw new InvalidDataException("a record batch that does not match the schema");
        if (rows < 0 || arrays.ContainsAnyExceptInRange(0, int.MaxValue))
            throw new InvalidDataException("a record batch with an impossible length");
        long used = 0;
        for (int i = 0; i < places.Length; i += 2)
        {
            (long offset, long length) = (places[i], places[i + 1]);
            if (offset < 0 || length < 0 || length > bodyBytes - offset)
                throw new InvalidDataException("a buffer that lies outside its record batch");
            used = Math.Max(used, offset + length);
        }

        // A body that claims too much would swallow the batches after it, and their rows would go unanswered.
        return bodyBytes - used <= MostPadding ? rows : throw new InvalidDataException("a record batch longer than its buffers");
    }
}
