using System.Diagnostics;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Connections.Features;

namespace RootService.Api.Pipeline.Bodies;

/// <summary>Tells when a request has done nothing for too long: no byte in, no byte out, and no work under way.</summary>
internal sealed class Idleness(HttpContext context, double seconds)
{
    private readonly TimeSpan limit = TimeSpan.FromSeconds(seconds);
    private long since = Stopwatch.GetTimestamp();
    private int working;

    /// <summary>True if the task has ended, in whatever way, within the time.</summary>
    public static async ValueTask<bool> EndsWithinAsync(Task task, TimeSpan time)
    {
        await task.WaitAsync(time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return task.IsCompleted;
    }

    public void Reset() => Volatile.Write(ref since, Stopwatch.GetTimestamp());

    public void BeginWork() => Interlocked.Increment(ref working);

    public void EndWork()
    {
        Reset();
        Interlocked.Decrement(ref working);
    }

    /// <summary>Waits for the task to end, and gives up with false once the request has been idle for too long.</summary>
    public async ValueTask<bool> WaitForAsync(Task task)
    {
        for (long? delivered = null; !await EndsWithinAsync(task, limit / 8);)
        {
            long? before = delivered;
            delivered = BytesDelivered();
            if (delivered > before)
                Reset();
            if (Volatile.Read(ref working) == 0 && Stopwatch.GetElapsedTime(Volatile.Read(ref since)) > limit)
                return false;
        }

        return true;
    }

    /// <summary>Waits for a write, and closes the connection of a client that has stopped reading.</summary>
    public async ValueTask FinishWriteAsync(Task write)
    {
        if (!await WaitForAsync(write))
        {
            context.Abort();
            await write.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw new ConnectionAbortedException("The client has stopped reading.");
        }

        await write;
        Reset();
    }

    /// <summary>
    /// Linux wakes a writer only when megabytes have left its socket's buffer, so a slow reader would look like a dead one.
    /// This is tcpi_bytes_acked of its struct tcp_info; null where there is none, or where requests share a connection.
    /// </summary>
    private long? BytesDelivered()
    {
        const int TcpInfo = 11, BytesAcked = 120;
        Span<byte> info = stackalloc byte[BytesAcked + sizeof(long)];
        try
        {
            Socket? socket = OperatingSystem.IsLinux() && !HttpProtocol.IsHttp2(context.Request.Protocol)
                ? context.Features.Get<IConnectionSocketFeature>()?.Socket
                : null;
            return socket?.GetRawSocketOption((int)SocketOptionLevel.Tcp, TcpInfo, info) == info.Length
                ? MemoryMarshal.Read<long>(info[BytesAcked..])
                : null;
        }
        catch (Exception exception) when (exception is SocketException or ObjectDisposedException)
        {
            return null;
        }
    }
}
