using System.Diagnostics;

namespace RootService.IntegrationTests.Hosting;

internal static class Gauges
{
    /// <summary>Waits until <c>/metrics</c> has this line. A request is counted just after its response is sent.</summary>
    public static async Task ShowsAsync(this HttpClient client, string line)
    {
        var waited = Stopwatch.StartNew();
        string metrics;
        while (!(metrics = await client.GetStringAsync("/metrics")).Contains($"\n{line}\n", StringComparison.Ordinal))
        {
            Assert.True(waited.Elapsed < Probe.Patience, $"No line {line} in:\n{metrics}");
            await Task.Delay(10);
        }
    }
}
