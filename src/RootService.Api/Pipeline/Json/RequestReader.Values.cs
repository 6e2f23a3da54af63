using System.Text;
using System.Text.Json;
using RootService.Api.Pipeline.Problems;
using RootService.Api.Pipeline.Settings;
using RootService.Domain;

namespace RootService.Api.Pipeline.Json;

// Turns tokens into numbers, words and lists. RequestReader.cs moves through the text.
internal ref partial struct RequestReader
{
    private const int LongestWord = 2048;

    public double ReadNumber()
    {
        if (Token != JsonTokenType.Number)
            return ReadQuotedNumber();
        return NumberText.TryReadStart(Json.ValueSpan, out _, out double value)
            ? value
            : throw Unexpected("a finite number, of size 1.797e308 at most");
    }

    public int ReadInteger()
    {
        double value = Token is JsonTokenType.Number or JsonTokenType.String ? ReadNumber() : double.NaN;
        if (!double.IsInteger(value))
            throw Unexpected("a whole number");
        if (limit != FieldLimit.Default && value > limit.Value(Limits))
            throw limit.Refuse(Path.ToString(), Found(), Limits);
        return Math.Abs(value) <= int.MaxValue ? (int)value : throw Unexpected($"a whole number of size {int.MaxValue} at most");
    }

    public bool ReadBoolean() => Token switch
    {
        JsonTokenType.True => true,
        JsonTokenType.False => false,
        JsonTokenType.String when bool.TryParse(ReadWord(), out bool value) => value,
        _ => throw Unexpected("true or false"),
    };

    public string ReadString()
    {
        if (Token is not (JsonTokenType.String or JsonTokenType.PropertyName))
            throw Unexpected("a string");
        if (Json.ValueSpan.Length > LongestWord)
            Charge(3L * Json.ValueSpan.Length);
        try
        {
            return Json.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw NotUnicode();
        }
    }

    /// <summary>A string that should be a name. One that is far too long is cut short.</summary>
    public string ReadWord() => Json.ValueSpan.Length <= LongestWord ? ReadString() : Excerpt(Json.ValueSpan);

    public Interval ReadInterval()
    {
        const string Expected = "two numbers, [start, end]";
        if (Token != JsonTokenType.StartArray)
            throw Unexpected(Expected);
        Span<double> ends = stackalloc double[2];
        int count = 0;
        for (Path.EnterList(); count <= 2 && Next() != JsonTokenType.EndArray; Path.MoveTo(++count))
        {
            if (count < 2)
                ends[count] = ReadNumber();
        }

        Path.Leave();
        return count == 2
            ? new(ends[0], ends[1])
            : throw Invalid($"Found a list of {(count > 2 ? "more than 2" : count)}; expected {Expected}.");
    }

    public double[] ReadNumbers()
    {
        if (Token != JsonTokenType.StartArray)
            throw Unexpected("a list of numbers");

        // Counting commas first sizes the array exactly, unless a comment or a trailing comma misleads.
        ReadOnlySpan<byte> rest = text[Position..];
        int end = rest.IndexOf((byte)']');
        int expected = (end < 0 ? rest : rest[..end]).Count((byte)',') + 1;
        expected = Math.Min(expected, numbersLeft);
        ChargeNumbers(expected);
        double[] numbers = GC.AllocateUninitializedArray<double>(expected);
        if (takesShortcuts && Shortcuts.ReadNumbers(rest, numbers) == end && end > 0)
        {
            JumpToClosingBracket(end);
            numbersLeft -= numbers.Length;
            return numbers;
        }

        int count = 0;
        for (Path.EnterList(); Next() != JsonTokenType.EndArray; Path.MoveTo(++count))
        {
            if (count == numbersLeft)
                throw TooMany();
            if (count == numbers.Length)
            {
                ChargeNumbers(count);
                Array.Resize(ref numbers, Math.Min(2 * count, numbersLeft));
            }

            numbers[count] = ReadNumber();
        }

        Path.Leave();
        numbersLeft -= count;
        Array.Resize(ref numbers, count);
        return numbers;
    }

    /// <summary>A field's list. MATLAB and R write a list of one number without its brackets.</summary>
    public double[] ReadNumbersOrOne() => IsBareNumber() ? [ReadNumber()] : ReadNumbers();

    public int[] ReadIntegersOrOne() => IsBareNumber() ? [ReadInteger()] : ReadList((ref item) => item.ReadInteger());

    /// <summary>Reads an object that stands for a list of numbers. They count against the outer field's limit.</summary>
    public double[] ReadAsNumbers(ReadValue<double[]> read)
    {
        (FieldLimit outerLimit, int left) = (limit, numbersLeft);
        double[] numbers = read(ref this);
        ChargeNumbers(numbers.Length);
        (limit, numbersLeft) = (outerLimit, left - numbers.Length);
        return numbersLeft >= 0 ? numbers : throw TooMany();
    }

    /// <summary>
    /// Reads a list of anything. In a list of lists, the field's limit counts the rows and also all their numbers.
    /// </summary>
    public T[] ReadList<T>(ReadValue<T> readItem)
    {
        if (Token != JsonTokenType.StartArray)
            throw Unexpected("a list");
        FieldLimit listLimit = limit;
        int most = listLimit.ForList(Limits);
        List<T> items = [];
        for (Path.EnterList(); Next() != JsonTokenType.EndArray; Path.MoveTo(items.Count))
        {
            limit = listLimit;
            if (items.Count == most)
                throw TooMany();
            Charge(PlaceBytes);
            items.Add(readItem(ref this));
        }

        Path.Leave();
        return [.. items];
    }

    private readonly void ChargeNumbers(int count)
    {
        memory?.Numbers += count;
        Charge(ArrayBytes + ((long)sizeof(double) * count));
    }

    private readonly bool IsBareNumber() =>
        Token == JsonTokenType.Number || (Token == JsonTokenType.String && NumberText.TryRead(Json.ValueSpan, out _));

    private double ReadQuotedNumber()
    {
        if (Token != JsonTokenType.String)
            throw Unexpected("a number");
        ReadOnlySpan<byte> word = Json.ValueIsEscaped ? Encoding.UTF8.GetBytes(ReadString()) : Json.ValueSpan;
        if (NumberText.TryRead(word, out double value))
            return value;
        throw Unexpected(word.Contains((byte)',')
            ? "a number with a point for decimals and no commas, such as 1.5"
            : "a finite number");
    }

    private readonly RefusalException TooMany() =>
        limit.Refuse(Path.Field(), $"more than {limit.ForList(Limits)} values", Limits);
}
