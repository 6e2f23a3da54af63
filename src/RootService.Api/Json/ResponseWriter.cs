using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace RootService.Api.Json;

/// <summary>Writes a response as JSON.</summary>
internal static class ResponseWriter<T>
{
    private static readonly JsonTypeInfo<T> TypeInfo = Wire.TypeInfo<T>();

    /// <summary>Writes straight to the pipe, and waits for the client when a long answer has filled it.</summary>
    public static Task SendAsync(HttpResponse response, T value) =>
        JsonSerializer.SerializeAsync(response.BodyWriter, value, TypeInfo, response.HttpContext.RequestAborted);

    public static void Write(Utf8JsonWriter writer, T value) => JsonSerializer.Serialize(writer, value, TypeInfo);
}
