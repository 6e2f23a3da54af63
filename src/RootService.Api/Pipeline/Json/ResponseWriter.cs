using RootService.Api.Pipeline.Bodies;

namespace RootService.Api.Pipeline.Json;

/// <summary>Writes a response as JSON. Each of its properties is read once.</summary>
internal static class ResponseWriter<T>
{
    private static readonly WriteValue<T> Writer = ValueWriters.For<T>();

    public static void Write(Outbox outbox, T value) => Writer(outbox.Current, value, outbox);
}
