using System.Text.Json.Nodes;

namespace RootService.Oracles;

/// <summary>Reads the lists in a request or an answer.</summary>
internal static class Lists
{
    public static double[] Numbers(this JsonNode? list) => [.. list!.AsArray().Select(number => (double)number!)];

    public static double[][] Rows(this JsonNode? list) => [.. list!.AsArray().Select(row => row.Numbers())];

    /// <summary>Intervals, in which null is an infinite end.</summary>
    public static double[][] Ranges(this JsonNode? list) => [.. list!.AsArray().Select(range =>
        new[] { (double?)range![0] ?? double.NegativeInfinity, (double?)range[1] ?? double.PositiveInfinity })];

    public static IEnumerable<string> Warnings(this JsonNode answer) =>
        answer["diagnostics"]!["warnings"]!.AsArray().Select(warning => (string)warning!);

    public static T[][] Transposed<T>(this T[][] rows) => [.. rows[0].Select((_, i) => rows.Select(row => row[i]).ToArray())];
}
