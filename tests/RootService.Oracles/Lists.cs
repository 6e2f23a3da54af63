using System.Text.Json.Nodes;

namespace RootService.Oracles;

/// <summary>Reads the lists of numbers in a request or an answer.</summary>
internal static class Lists
{
    public static double[] Numbers(this JsonNode? list) => [.. list!.AsArray().Select(number => (double)number!)];

    public static double[][] Rows(this JsonNode? list) => [.. list!.AsArray().Select(row => row.Numbers())];

    public static T[][] Transposed<T>(this T[][] rows) => [.. rows[0].Select((_, i) => rows.Select(row => row[i]).ToArray())];
}
