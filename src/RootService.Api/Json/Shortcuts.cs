using System.Buffers;
using System.Globalization;
using csFastFloat;

namespace RootService.Api.Json;

/// <summary>
/// Passes over the bulk of a body faster than a JSON reader goes token by token. Each method gives up with −1 on anything
/// unusual, and the reader then takes that part itself.
/// </summary>
internal static class Shortcuts
{
    private static readonly SearchValues<byte> Structure = SearchValues.Create("\"/[]{}"u8);

    /// <summary>Reads exactly as many finite JSON numbers as <paramref name="numbers"/> holds, and returns the index of the <c>]</c> after them.</summary>
    public static int ReadNumbers(ReadOnlySpan<byte> text, Span<double> numbers)
    {
        int at = 0;
        for (int i = 0; i < numbers.Length; i++)
        {
            at = SkipSpace(text, at);
            ReadOnlySpan<byte> rest = text[at..];
            if (!StartsAsJsonNumber(rest)
                || !FastDoubleParser.TryParseDouble(rest, out int length, out numbers[i], NumberStyles.Float)
                || !double.IsFinite(numbers[i]))
            {
                return -1;
            }

            at = SkipSpace(text, at + length);
            if (at == text.Length || text[at++] != (i == numbers.Length - 1 ? ']' : ','))
                return -1;
        }

        return at - 1;
    }

    /// <summary>The index of the bracket that closes the one just before the text. Only strings and brackets are looked at.</summary>
    public static int FindClosingBracket(ReadOnlySpan<byte> text)
    {
        for (int at = 0, depth = 1; text[at..].IndexOfAny(Structure) is >= 0 and int distance; at++)
        {
            at += distance;
            switch ((char)text[at])
            {
                case '/':
                    return -1;
                case '"':
                    at = FindClosingQuote(text, at + 1);
                    if (at < 0)
                        return -1;
                    break;
                case '[' or '{':
                    depth++;
                    break;
                default:
                    if (--depth == 0)
                        return at;
                    break;
            }
        }

        return -1;
    }

    private static int FindClosingQuote(ReadOnlySpan<byte> text, int at)
    {
        for (; at < text.Length && text[at..].IndexOfAny((byte)'"', (byte)'\\') is >= 0 and int distance; at += 2)
        {
            at += distance;
            if (text[at] == '"')
                return at;
        }

        return -1;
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
        return end > first && (text[first] != '0' || end == first + 1) && (end == text.Length || text[end] != '.' || IsDigit(text, end + 1));
    }

    private static bool IsDigit(ReadOnlySpan<byte> text, int at) => at < text.Length && char.IsAsciiDigit((char)text[at]);
}
