using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Mvc.Testing;

namespace RootService.IntegrationTests;

/// <summary>The service, in memory unless <c>UseKestrel</c> is called, with any settings changed.</summary>
public sealed class Service(params (string Key, string Value)[] settings) : WebApplicationFactory<Program>
{
    private static readonly Lazy<HttpClient> Shared = new(() => new Service().CreateClient());

    /// <summary>A client of the one service with default settings that all tests share.</summary>
    public static HttpClient Client => Shared.Value;

    protected override void ConfigureWebHost(IWebHostBuilder builder)
    {
        builder.UseEnvironment("Production");
        builder.UseContentRoot(AppContext.BaseDirectory);
        builder.UseSetting("Serilog:MinimumLevel:Default", "Warning");
        foreach ((string key, string value) in settings)
            builder.UseSetting(key, value);
    }
}

public static class ServiceCalls
{
    public static Task<HttpResponseMessage> PostJsonAsync(this HttpClient client, string route, string json) =>
        client.PostAsync(route, new StringContent(json, Encoding.UTF8, "application/json"));

    /// <summary>Posts a request that must succeed, and returns the answer.</summary>
    public static async Task<JsonNode> AnswerAsync(this HttpClient client, string route, string json)
    {
        using HttpResponseMessage response = await client.PostJsonAsync(route, json);
        string body = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == HttpStatusCode.OK, $"{(int)response.StatusCode}: {body}");
        return JsonNode.Parse(body)!;
    }

    /// <summary>Posts a request that must be refused for exactly this field, and returns the message.</summary>
    public static async Task<string> RefusalAsync(
        this HttpClient client, string route, string json, string field, int status = 400)
    {
        using HttpResponseMessage response = await client.PostJsonAsync(route, json);
        JsonNode problem = await response.ProblemAsync(status);
        (string path, JsonNode? messages) = Assert.Single(problem["errors"]!.AsObject());
        Assert.Equal(field, path);
        return (string)messages![0]!;
    }

    /// <summary>The problem in a response that must be a refusal.</summary>
    public static async Task<JsonNode> ProblemAsync(this HttpResponseMessage response, int status)
    {
        string body = await response.Content.ReadAsStringAsync();
        Assert.True((int)response.StatusCode == status, $"{(int)response.StatusCode}: {body}");
        Assert.Equal("application/problem+json", response.Content.Headers.ContentType?.MediaType);
        JsonNode problem = JsonNode.Parse(body)!;
        Assert.Equal(status, (int)problem["status"]!);
        return problem;
    }

    public static double[] Numbers(this JsonNode? list) => [.. list!.AsArray().Select(number => (double)number!)];
}
