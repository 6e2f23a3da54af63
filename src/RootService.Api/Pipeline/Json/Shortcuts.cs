using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RootService.Api.Pipeline.Json;

/// <summary>
/// Passes over the bulk of a body faster than a JSON reader goes token by token. Each method gives up with −1 on anything
/// unusual, and the reader then takes that part itself.
/// </summary>
internal static class Shortcuts
{
    /// <summary>
    /// Reads exactly as many finite JSON numbers as <paramref name="numbers"/> holds, and returns the index of the <c>]</c>
    /// after them.
    /// </summary>
    public static int ReadNumbers(ReadOnlySpan<byte> text, Span<double> numbers)
    {
        int at = 0;
        for (int i = 0; i < numbers.Length; i++)
        {
            at = SkipSpace(text, at);
            ReadOnlySpan<byte> rest = text[at..];
            if (!StartsAsJsonNumber(rest) || !NumberText.TryReadStart(rest, out int length, out numbers[i]))
                return -1;

            at = SkipSpace(text, at + length);
            if (at == text.Length || text[at++] != (i == numbers.Length - 1 ? ']' : ','))
                return -1;
        }

        return at - 1;
    }

    /// <summary>
    /// Adds the place of each object in the list that opens just before <paramref name="start"/>, and returns the index of
    /// its <c>]</c>. Within an object only strings and brackets are looked at; the rest is checked when it is read.
    /// </summary>
    public static int SplitObjects(ReadOnlySpan<byte> text, int start, List<Range> places, int most)
    {
        for (int at = SkipSpace(text, start); at < text.Length && text[at] == '{' && places.Count < most;)
        {
            int close = FindClosingBracket(text, at);
            if (close < 0 || text[close] != '}')
                return -1;
            places.Add(at..(close + 1));
            at = SkipSpace(text, close + 1);
            if (at < text.Length && text[at] == ',')
                at = SkipSpace(text, at + 1);
            else if (at == text.Length || text[at] != ']')
                return -1;
            if (at < text.Length && text[at] == ']')
                return at;
        }

        return -1;
    }

    public static int FindClosingBracket(ReadOnlySpan<byte> text, int open)
    {
        bool inString = false;
        for (int block = open, depth = 0, escaped = -1; block < text.Length; block += Vector128<byte>.Count)
        {
            for (uint marks = Marks(text[block..]); marks != 0; marks &= marks - 1)
            {
                int at = block + BitOperations.TrailingZeroCount(marks);
                byte mark = text[at];
                if (at == escaped)
                    continue;
                if (mark == '"')
                    inString = !inString;
                else if (inString)
                    escaped = mark == '\\' ? at + 1 : escaped;
                else if (mark is (byte)'[' or (byte)'{')
                    depth++;
                else if (mark is not ((byte)']' or (byte)'}'))
                    return -1;
                else if (--depth == 0)
                    return at;
            }
        }

        return -1;
    }

    /// <summary>A bit for each of the next 16 bytes that is a bracket, a quote or a slash of either kind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Marks(ReadOnlySpan<byte> text)
    {
        Vector128<byte> bytes = text.Length >= Vector128<byte>.Count ? Vector128.Create(text) : Padded(text);

        // [ \ ] differ from { | } in one bit. The stray | is harmless: in a string it is ignored, and elsewhere invalid.
        Vector128<byte> brackets =
            Vector128.LessThan((bytes | Vector128.Create((byte)0x20)) - Vector128.Create((byte)'{'), Vector128.Create((byte)3));
        return (brackets | Vector128.Equals(bytes, Vector128.Create((byte)'"'))
            | Vector128.Equals(bytes, Vector128.Create((byte)'/')))
            .ExtractMostSignificantBits();
    }

    private static Vector128<byte> Padded(ReadOnlySpan<byte> text)
    {
        Span<byte> padded = stackalloc byte[Vector128<byte>.Count];
        text.CopyTo(padded);
        return Vector128.Create<byte>(padded);
    }

    private static int SkipSpace(ReadOnlySpan<byte> text, int at)
    {
        while (at < text.Length && text[at] is (byte)' ' or (byte)'\n' or (byte)'\r' or (byte)'\t')
            at++;
        return at;
    }

    /// <summary>The parser also takes <c>+1</c>, <c>01</c>, <c>.5</c> and <c>5.</c>, which JSON does not.</summary>
    private static bool StartsAsJsonNumber(ReadOnlySpan<byte> text)
    {
        int first = text.StartsWith((byte)'-') ? 1 : 0;
        int end = first;
        while (IsDigit(text, end))
            end++;
        return end > first && (text[first] != '0' || end == first + 1)
            && (end == text.Length || text[end] != '.' || IsDigit(text, end + 1));
    }

    private static bool IsDigit(ReadOnlySpan<byte> text, int at) => at < text.Length && char.IsAsciiDigit((char)text[at]);
}
