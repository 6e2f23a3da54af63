using System.Text.Json;
using System.Text.Json.Nodes;

namespace RootService.IntegrationTests.Fuzzing;

internal static class Json
{
    /// <summary>An object with the properties of <paramref name="fields"/> that are not null.</summary>
    public static JsonObject Of(object fields) => new JsonObject().With(fields);

    public static JsonObject With(this JsonObject json, object fields)
    {
        foreach ((string name, JsonNode? value) in JsonSerializer.SerializeToNode(fields)!.AsObject())
        {
            if (value is not null)
                json[name] = value.DeepClone();
        }

        return json;
    }
}
