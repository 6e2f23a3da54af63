using System.Diagnostics;

namespace RootService.Compare;

/// <summary>The other programs that a comparison runs. Paths are relative to the repository's root.</summary>
internal static class Tools
{
    public const string Scratch = "artifacts/compare";

    public static string Python => Environment.GetEnvironmentVariable("PYTHON") ?? "python3";

    public static ProcessStartInfo Piped(IReadOnlyList<string> command) =>
        new(command[0], command.Skip(1)) { RedirectStandardInput = true, RedirectStandardOutput = true };

    public static Process Start(ProcessStartInfo start) =>
        Process.Start(start) ?? throw new BenchmarkFailedException($"{start.FileName} did not start.");

    /// <summary>Runs a command to its end, and returns what it printed.</summary>
    public static string Run(string[] command, string input = "")
    {
        using Process process = Start(Piped(command));
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output.Trim()
            : throw new BenchmarkFailedException($"{command[0]} ended with status {process.ExitCode}.");
    }
}

/// <summary>A figure could not be measured. That is not the same as a missed target.</summary>
internal sealed class BenchmarkFailedException(string message) : Exception(message);
