namespace RootService.Api.Operations;

/// <summary>
/// A token that fires after a time, or with another token. A thread reuses its source and timer, since making them anew
/// for each item of a batch costs about as much as solving a cubic.
/// </summary>
internal readonly ref struct Deadline : IDisposable
{
    [ThreadStatic]
    private static CancellationTokenSource? spare;

    private readonly CancellationTokenSource source;
    private readonly CancellationTokenRegistration link;

    public Deadline(TimeSpan time, CancellationToken other)
    {
        (source, spare) = (spare ?? new(), null);
        source.CancelAfter(time);
        link = other.UnsafeRegister(static source => ((CancellationTokenSource)source!).Cancel(), source);
    }

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        link.Dispose();
        if (source.TryReset())
            spare = source;
        else
            source.Dispose();
    }
}
