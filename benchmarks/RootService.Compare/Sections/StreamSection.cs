using System.Diagnostics;
using System.Text;
using RootService.Compare.Http;
using RootService.Compare.Reporting;
using RootService.Compare.Timing;
using RootService.Workloads;

namespace RootService.Compare.Sections;

/// <summary>Shows that the server's memory does not grow with the length of an NDJSON stream.</summary>
internal static class StreamSection
{
    private const double MostGrowth = 1.2, MostMegabytes = 300;
    private const int BlockLines = 10_000, TimeLimitSeconds = 600;

    public static void Run(Selection selection, Report report)
    {
        int longest = selection.Effort.StreamLines;
        string note = selection.Quick ? $" Scaled down: the target is for {Effort.Full.StreamLines:N0} lines." : "";
        var table = new Table("stream",
            $"Random cubics, each stream to a fresh server. "
            + $"Targets: at most {MostGrowth}× the memory, and under {MostMegabytes} MB.{note}",
            "Lines", "Lines a second", "Peak resident memory");
        Problem[] cubics = (Catalog.RandomCubics with { Count = BlockLines }).Generate();
        byte[] block = Encoding.UTF8.GetBytes(string.Concat(cubics.Select(cubic => Requests.Bernstein(cubic) + "\n")));
        int rootsInBlock = new AnswerKey(cubics).RootCount;

        double PeakMegabytes(int lines)
        {
            using var server = new Server();
            var clock = Stopwatch.StartNew();
            (long Lines, long Roots) found = Stream(server, block, lines / BlockLines);
            (long Lines, long Roots) expected = (lines, (long)lines / BlockLines * rootsInBlock);
            report.Check(found == expected, $"{found}", $"{expected}", "a stream's lines and roots");
            double megabytes = server.PeakBytes / 1e6;
            string peak = report.Check(
                megabytes < MostMegabytes, $"{megabytes:N0} MB", $"under {MostMegabytes} MB", $"a stream of {lines:N0} lines");
            table.Add($"{lines:N0}", $"{lines / clock.Elapsed.TotalSeconds:N0}", peak);
            return megabytes;
        }

        double shorter = PeakMegabytes(longest / 10), longer = PeakMegabytes(longest);
        table.Add("ratio", "", report.AtMost(MostGrowth, longer / shorter, "a stream ten times as long, peak memory"));
        report.Add(table);
    }

    /// <summary>Goes through curl, which reads the response while it sends. HttpClient cannot, over HTTP/1.1.</summary>
    private static (long Lines, long Roots) Stream(Server server, byte[] block, int repeats)
    {
        using Process curl = Tools.Start(Tools.Piped(
        [
            "curl", "--silent", "--show-error", "--fail", "--noproxy", "*", "--max-time", $"{TimeLimitSeconds}",
            "--request", "POST", "--header", "Content-Type: application/x-ndjson", "--upload-file", "-",
            server.Url("/v1/roots/batch"),
        ]));
        var sending = Task.Run(() =>
        {
            using Stream input = curl.StandardInput.BaseStream;
            for (int i = 0; i < repeats; i++)
                input.Write(block);
        });
        (long Lines, long Roots) found = CountResults(curl.StandardOutput.BaseStream);
        curl.WaitForExit();
        if (curl.ExitCode != 0)
            throw new BenchmarkFailedException($"The stream broke off after {found.Lines:N0} lines.");
        sending.GetAwaiter().GetResult();
        return found;
    }

    private static (long Lines, long Roots) CountResults(Stream results)
    {
        var buffer = new byte[1 << 20];
        long lines = 0, roots = 0;
        for (int held = 0, read; (read = results.Read(buffer.AsSpan(held))) > 0;)
        {
            Span<byte> filled = buffer.AsSpan(0, held + read);
            Span<byte> wholeLines = filled[..(filled.LastIndexOf((byte)'\n') + 1)];
            lines += wholeLines.Count((byte)'\n');
            roots += wholeLines.Count("\"multiplicity\""u8);
            filled[wholeLines.Length..].CopyTo(buffer);
            held = filled.Length - wholeLines.Length;
        }
        return (lines, roots);
    }
}
