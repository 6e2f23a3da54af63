using System.Text;
using System.Text.Json;
using RootService.Api.Pipeline.Capacity;
using RootService.Api.Pipeline.Problems;
using RootService.Api.Pipeline.Settings;

namespace RootService.Api.Pipeline.Json;

/// <summary>Reads one value from the token on which the reader stands to the value's last token.</summary>
internal delegate T ReadValue<out T>(ref RequestReader reader);

/// <summary>
/// Reads a request as people write it, in one pass. It knows which field it is in and how much that field may hold, so
/// a refusal names the field, and a list that is too long is refused before it is stored. What it stores is charged to
/// the allowance first.
/// </summary>
internal ref partial struct RequestReader
{
    public Utf8JsonReader Json;
    public FieldPath Path;

    private const int LongestQuote = 40;

    /// <summary>An array's header, and an item's place in a list that grows by doubling.</summary>
    private const int ArrayBytes = 24, PlaceBytes = 16;

    /// <summary>
    /// The JSON reader sees this much at a time: on a word such as <c>nan</c> it copies all it sees into its error.
    /// </summary>
    private const int WindowBytes = 64 << 10;

    private readonly ReadOnlySpan<byte> text;
    private readonly Allowance? memory;
    private readonly bool takesShortcuts;
    private int origin;
    private FieldLimit limit;
    private int numbersLeft;

    public RequestReader(ReadOnlySpan<byte> utf8, Limits limits, Allowance? memory = null, bool takesShortcuts = false)
    {
        text = utf8;
        this.memory = memory;
        this.takesShortcuts = takesShortcuts;
        limit = FieldLimit.Default;
        numbersLeft = limits.MaxCoefficients;
        Limits = limits;
        LookAt(0, WindowBytes, new JsonReaderState(new JsonReaderOptions
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = limits.MaxNesting,
        }));
    }

    public Limits Limits { get; }

    public readonly JsonTokenType Token => Json.TokenType;

    public readonly int Position => origin + (int)Json.BytesConsumed;

    /// <summary>Reads a whole document, which holds one value.</summary>
    public static T Read<T>(
        ReadOnlySpan<byte> utf8, Limits limits, ReadValue<T> read, Allowance? memory = null, long linesBefore = 0)
    {
        // Shortcuts lose count of lines and columns, so a syntax error is looked for again without them.
        for (bool takesShortcuts = true; ; takesShortcuts = false)
        {
            var reader = new RequestReader(utf8, limits, memory, takesShortcuts);
            try
            {
                reader.Next();
                T value = read(ref reader);
                reader.TryNext();
                return value;
            }
            catch (JsonException error)
            {
                if (takesShortcuts)
                    continue;
                throw SyntaxErrors.Explain(error, utf8, reader.Path.ToString(), reader.Json.CurrentDepth, limits, linesBefore);
            }
        }
    }

    /// <summary>Shortens what a user wrote for a message.</summary>
    public static string Excerpt(ReadOnlySpan<byte> utf8) =>
        utf8.Length <= LongestQuote ? Encoding.UTF8.GetString(utf8) : Encoding.UTF8.GetString(utf8[..LongestQuote]) + "…";

    public JsonTokenType Next() => TryNext() ? Json.TokenType : throw new JsonException("There is no value.");

    public readonly void Charge(long bytes) => memory?.Charge(bytes);

    public void EnterField(string name, FieldLimit fieldLimit)
    {
        Path.Enter(name);
        limit = fieldLimit;
        numbersLeft = fieldLimit.ForList(Limits);
    }

    /// <summary>Passes over a value, and returns its text.</summary>
    public ReadOnlySpan<byte> SkipValue()
    {
        int start = origin + (int)Json.TokenStartIndex;
        if (Token is JsonTokenType.StartObject or JsonTokenType.StartArray)
        {
            int depth = Json.CurrentDepth;
            do
            {
                Next();
            }
            while (Json.CurrentDepth > depth);
        }

        return text[start..Position];
    }

    /// <summary>
    /// Moves from the start of a document to the value of one of its fields. False if it has none, or null. No time limit covers
    /// this, so other values are passed over by their brackets where that is possible.
    /// </summary>
    public bool SkipTo(ReadOnlySpan<byte> name)
    {
        if (Next() != JsonTokenType.StartObject)
            return false;
        while (Next() == JsonTokenType.PropertyName)
        {
            bool found = Ascii.EqualsIgnoreCase(Json.ValueSpan, name);
            if (Next() != JsonTokenType.Null && found)
                return true;
            if (Token is JsonTokenType.StartObject or JsonTokenType.StartArray
                && Shortcuts.FindClosingBracket(text, Position - 1) is >= 0 and int close)
            {
                JumpToClosingBracket(close - Position);
            }
            else
            {
                SkipValue();
            }
        }

        return false;
    }

    /// <summary>
    /// Passes over a list, and returns the places of its items, or null if there are more than <paramref name="most"/>.
    /// </summary>
    public List<Range>? SkipItems(int most)
    {
        List<Range> places = [];
        if (takesShortcuts && Shortcuts.SplitObjects(text, Position, places, most) is >= 0 and int end)
        {
            Charge(PlaceBytes * (long)places.Count);
            JumpToClosingBracket(end - Position);
            return places;
        }

        places.Clear();
        for (Path.EnterList(); Next() != JsonTokenType.EndArray; Path.MoveTo(places.Count))
        {
            if (places.Count == most)
                return null;
            int length = SkipValue().Length;
            Charge(PlaceBytes);
            places.Add((Position - length)..Position);
        }

        Path.Leave();
        return places;
    }

    public readonly RefusalException Invalid(string message) => RefusalException.Invalid(Path.ToString(), message);

    public readonly RefusalException Unexpected(string expected) => Invalid($"Found {Found()}; expected {expected}.");

    public readonly RefusalException NotUnicode() => Invalid("Found text that is not valid Unicode; expected UTF-8 or UTF-16.");

    /// <summary>From an opening bracket, goes on as if the next <paramref name="distance"/> bytes were not there.</summary>
    private void JumpToClosingBracket(int distance)
    {
        LookAt(Position + distance, WindowBytes, Json.CurrentState);
        Next();
    }

    private bool TryNext()
    {
        // A token that is longer than the window widens it.
        for (long width = WindowBytes; !Json.Read(); width *= 2)
        {
            if (Json.IsFinalBlock)
                return false;

            // Passing over text costs no memory, but has to stop when the time is up.
            Charge(0);
            width = Json.BytesConsumed > 0 ? WindowBytes : width;
            LookAt(Position, width, Json.CurrentState);
        }

        return true;
    }

    private void LookAt(int start, long width, JsonReaderState state)
    {
        origin = start;
        int length = (int)Math.Min(width, text.Length - start);
        Json = new Utf8JsonReader(text.Slice(start, length), isFinalBlock: start + length == text.Length, state);
    }

    private readonly string Found() => Token switch
    {
        JsonTokenType.StartObject => "an object",
        JsonTokenType.StartArray => "a list",
        JsonTokenType.String => $"\"{Excerpt(Json.ValueSpan)}\"",
        _ => Excerpt(Json.ValueSpan),
    };
}
