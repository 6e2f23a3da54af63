namespace RootService.Api.Pipeline.Json;

/// <summary>An object of a request that takes memory which the count of its numbers does not tell.</summary>
internal interface IHasOverhead
{
    /// <summary>Charged as soon as the object is read.</summary>
    long OverheadBytes { get; }
}
