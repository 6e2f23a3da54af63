using System.Buffers.Binary;
using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using RootService.Api.Pipeline.Bodies;
using RootService.Domain;

namespace RootService.Api.Pipeline.Json;

/// <summary>Writes a value into the current part of an outbox.</summary>
internal delegate void WriteValue<in T>(ByteBuffer output, T value, Outbox outbox);

/// <summary>The pieces from which <see cref="ValueWriters"/> puts a response together.</summary>
internal static class JsonOutput
{
    public const int BlockBytes = 16;

    private const int LongList = 1000;

    /// <summary>Writes up to a block of constant text. Two stores cost less than a call to copy it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Block(ByteBuffer output, ulong first, ulong second, int length)
    {
        Span<byte> target = output.GetSpan(BlockBytes);
        BinaryPrimitives.WriteUInt64LittleEndian(target[8..], second);
        BinaryPrimitives.WriteUInt64LittleEndian(target, first);
        output.Advance(length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Mark(ByteBuffer output, char mark)
    {
        output.GetSpan(1)[0] = (byte)mark;
        output.Advance(1);
    }

    /// <summary>Every member is followed by a comma; the closing bracket takes the place of the last.</summary>
    public static void Close(ByteBuffer output, char bracket)
    {
        if (output.Span[^1] == ',')
            output.Truncate(output.Length - 1);
        Mark(output, bracket);
    }

    public static void Write(ByteBuffer output, bool value) => Copy(output, value ? "true"u8 : "false"u8);

    public static void Write(ByteBuffer output, int value)
    {
        Utf8Formatter.TryFormat(value, output.GetSpan(ShortestDecimal.MaxLength), out int length);
        output.Advance(length);
    }

    public static void Write(ByteBuffer output, double value) =>
        output.Advance(ShortestDecimal.Write(value, output.GetSpan(ShortestDecimal.MaxLength)));

    public static void Write(ByteBuffer output, Interval value)
    {
        Mark(output, '[');
        Write(output, value.Start);
        Mark(output, ',');
        Write(output, value.End);
        Mark(output, ']');
    }

    public static void Write(ByteBuffer output, RequestId id) => Copy(output, id.Utf8Json);

    public static void List<T>(ByteBuffer output, IReadOnlyList<T> items, Outbox outbox, WriteValue<T> write)
    {
        // The items stay in memory beside their text. Until here they were only expected.
        int count = items.Count;
        if (count > LongList)
            outbox.Allowance.Charge((long)count * (items is IListView view ? view.ItemBytes : Unsafe.SizeOf<T>()));
        Mark(output, '[');
        for (int i = 0; i < count; i++)
        {
            outbox.MakeRoom();
            write(output, items[i], outbox);
            Mark(output, ',');
        }

        Close(output, ']');
    }

    /// <summary>For what is rare, or needs escaping.</summary>
    public static void Serialize(ByteBuffer output, object? value, JsonTypeInfo type)
    {
        using var writer = new Utf8JsonWriter(output, Wire.WriterOptions);
        JsonSerializer.Serialize(writer, value, type);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(ByteBuffer output, ReadOnlySpan<byte> json)
    {
        json.CopyTo(output.GetSpan(json.Length));
        output.Advance(json.Length);
    }
}
