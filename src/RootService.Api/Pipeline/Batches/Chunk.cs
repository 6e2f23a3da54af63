using RootService.Api.Pipeline.Bodies;
using RootService.Api.Pipeline.Capacity;

namespace RootService.Api.Pipeline.Batches;

/// <summary>Some items of a batch, which one core answers in turn.</summary>
internal abstract class Chunk(int count, IDisposable? source = null) : IDisposable
{
    /// <summary>
    /// A chunk pauses when its results reach this size, until they are sent. With <c>common</c>, an item of a few bytes may
    /// have an answer of megabytes.
    /// </summary>
    public const int PauseBytes = 4 << 20;

    private readonly TaskCompletionSource finished = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public int Count => count;

    /// <summary>Setting it back has items answered again.</summary>
    public int Answered { get; set; }

    /// <summary>Ends when the chunk has let go of its items.</summary>
    public Task Finished => finished.Task;

    /// <summary>
    /// Writes the results of the next items: all that are left, unless it pauses. It also pauses at an item that is short of
    /// memory and may not wait for it.
    /// </summary>
    public abstract Task AnswerAsync(Outbox outbox, WorkTurn turn, CancellationToken cancellation);

    /// <summary>Lets go of the bytes from which the items are read.</summary>
    public void Dispose()
    {
        source?.Dispose();
        finished.TrySetResult();
    }
}
