using System.Diagnostics;
using System.Globalization;
using Xunit.Abstractions;

namespace RootService.IntegrationTests.Fuzzing;

/// <summary>
/// Runs numbered trials, each from a seed of its own. By default these are the same few every time; FUZZ_SECONDS runs
/// for that long instead, and FUZZ_SEED names the first trial, so a fault comes back at once from its number.
/// </summary>
internal static class Campaign
{
    private const int MostFaults = 25;

    /// <param name="trial">Returns a word for how the trial ended, or throws.</param>
    public static async Task RunAsync(int quickTrials, ITestOutputHelper output, Func<Random, Task<string>> trial)
    {
        int first = Setting("FUZZ_SEED") ?? 0;
        int? seconds = Setting("FUZZ_SECONDS");
        var clock = Stopwatch.StartNew();
        SortedDictionary<string, int> outcomes = [];
        List<string> faults = [];
        int count = 0;
        bool GoesOn() => seconds is null ? count < quickTrials : clock.Elapsed.TotalSeconds < seconds;
        for (; GoesOn() && faults.Count < MostFaults; count++)
        {
            try
            {
                string outcome = await trial(new Random(first + count));
                outcomes[outcome] = outcomes.GetValueOrDefault(outcome) + 1;
            }
            catch (Exception fault)
            {
                faults.Add($"FUZZ_SEED={first + count}: {fault.Message}");
            }
        }

        output.WriteLine($"{count} trials: {string.Join(", ", outcomes.Select(outcome => $"{outcome.Value} {outcome.Key}"))}");
        Assert.True(faults.Count == 0, string.Join("\n\n", faults));
    }

    private static int? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;
}
