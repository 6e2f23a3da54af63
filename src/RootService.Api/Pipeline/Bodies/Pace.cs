using RootService.Api.Pipeline.Problems;
using RootService.Api.Pipeline.Settings;

namespace RootService.Api.Pipeline.Bodies;

/// <summary>
/// Stops the reading of a body that no longer comes. Kestrel's least rate is an average over the whole body, so a client that
/// began fast could stall for days. A body that is there at once costs no timer.
/// </summary>
internal sealed class Pace(Limits limits) : IDisposable
{
    /// <summary>Less than this is no progress.</summary>
    private const int LeastBytes = 4 << 10;

    private readonly CancellationTokenSource stalled = new();
    private long arrived;
    private bool watching;

    public CancellationToken Token => stalled.Token;

    /// <summary>Takes a read that was started with <see cref="Token"/>.</summary>
    public ValueTask<T> WatchAsync<T>(ValueTask<T> read) => read.IsCompletedSuccessfully ? read : WaitAsync(read);

    public void Count(long bytes)
    {
        arrived += bytes;
        if (watching && arrived >= LeastBytes)
            Restart();
    }

    public void Dispose() => stalled.Dispose();

    private void Restart()
    {
        (watching, arrived) = (true, 0);
        stalled.CancelAfter(TimeSpan.FromSeconds(limits.IdleSeconds));
    }

    private async ValueTask<T> WaitAsync<T>(ValueTask<T> read)
    {
        if (!watching)
            Restart();
        try
        {
            return await read;
        }
        catch (OperationCanceledException) when (stalled.IsCancellationRequested)
        {
            throw new RefusalException(
                ProblemKind.BodyTooSlow,
                RefusalException.WholeBody,
                $"Less than {LeastBytes} bytes came in {limits.IdleSeconds} s "
                + $"(the setting Limits:{nameof(Limits.IdleSeconds)}).");
        }
    }
}
