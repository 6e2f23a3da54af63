using System.Text;
using System.Threading.Channels;
using Prometheus;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting.Compact;

namespace RootService.Api.Hosting;

/// <summary>
/// Writes the log from a thread of its own, many lines to a system call. Waking a thread and writing for each line, as
/// Serilog's console sink does, costs more than solving a small request. If the output stalls, lines are dropped and
/// counted; a request never waits.
/// </summary>
internal sealed class JsonLinesSink : ILogEventSink, IDisposable
{
    public const int Capacity = 20_000;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan LastWait = TimeSpan.FromSeconds(5);

    private readonly Channel<LogEvent> queue = Channel.CreateBounded<LogEvent>(Capacity);
    private readonly ICounter dropped;
    private readonly Task writing;

    public JsonLinesSink(Stream output, ICounter dropped)
    {
        this.dropped = dropped;
        writing = Task.Factory.StartNew(() => Write(output), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public void Emit(LogEvent logEvent)
    {
        if (!queue.Writer.TryWrite(logEvent))
            dropped.Inc();
    }

    public void Dispose()
    {
        queue.Writer.TryComplete();
        Task.WaitAny([writing], LastWait);
    }

    private void Write(Stream output)
    {
        var formatter = new CompactJsonFormatter();
        var text = new StreamWriter(output, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), bufferSize: 16 << 10);
        while (queue.Reader.WaitToReadAsync().AsTask().Result)
        {
            while (queue.Reader.TryRead(out LogEvent? line))
                formatter.Format(line, text);
            text.Flush();
            Thread.Sleep(Pause);
        }
    }
}
