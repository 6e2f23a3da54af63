namespace RootService.Api.Pipeline.Capacity;

/// <summary>The terms on which work is let in: those of a single request, or those of one batch's items.</summary>
/// <param name="Quick">The way into the quick bulkhead.</param>
/// <param name="Long">The way into the long one.</param>
/// <param name="QuickTime">How long work may stay in the quick bulkhead.</param>
/// <param name="Patience">How long it waits for memory.</param>
internal sealed record Admission(IEntrance Quick, IEntrance Long, TimeSpan QuickTime, TimeSpan Patience);
