using System.Globalization;
using RootService.Api.Pipeline.Metrics;

namespace RootService.Api.Hosting;

/// <summary>The standard figures of a process that prometheus-net lacks or names otherwise.</summary>
internal static class ProcessMetrics
{
    public static void WatchProcess(this ServiceMetrics metrics)
    {
        metrics.Watch("process_resident_memory_bytes", "Resident memory.", () => Environment.WorkingSet);
        if (!OperatingSystem.IsLinux())
            return;
        metrics.Watch("process_open_fds", "Open file descriptors.", () => Directory.GetFileSystemEntries("/proc/self/fd").Length);
        metrics.Watch("process_max_fds", "The limit on open file descriptors.", MostOpenFiles);
    }

    private static double MostOpenFiles()
    {
        const string Row = "Max open files";
        string limits = File.ReadLines("/proc/self/limits").First(line => line.StartsWith(Row, StringComparison.Ordinal));
        string softLimit = limits[Row.Length..].TrimStart().Split(' ')[0];
        return double.TryParse(softLimit, CultureInfo.InvariantCulture, out double count) ? count : double.PositiveInfinity;
    }
}
