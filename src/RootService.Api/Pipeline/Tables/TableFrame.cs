using Apache.Arrow;
using Apache.Arrow.Ipc;

namespace RootService.Api.Pipeline.Tables;

/// <summary>The parts of an answer's stream that do not depend on the request.</summary>
internal sealed class TableFrame
{
    public static readonly byte[] End = [0xFF, 0xFF, 0xFF, 0xFF, 0, 0, 0, 0];

    public TableFrame(RecordBatch empty)
    {
        // A writer puts the schema and the dictionaries before its first batch only.
        using var stream = new MemoryStream();
        using var writer = new ArrowStreamWriter(stream, empty.Schema);
        writer.WriteRecordBatch(empty);
        int first = (int)stream.Length;
        writer.WriteRecordBatch(empty);
        NoRows = stream.ToArray()[first..];
        Start = stream.ToArray()[..(first - NoRows.Length)];
    }

    /// <summary>The schema and the dictionaries.</summary>
    public byte[] Start { get; }

    /// <summary>An empty record batch.</summary>
    public byte[] NoRows { get; }
}
