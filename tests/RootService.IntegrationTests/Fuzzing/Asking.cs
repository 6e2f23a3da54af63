using System.Text.Json.Nodes;

namespace RootService.IntegrationTests.Fuzzing;

/// <summary>Puts a question to the service, and the answer to its oracle.</summary>
internal static class Asking
{
    /// <summary>Posts the request, and returns the answer if the oracle finds no fault in it.</summary>
    public static async Task<JsonNode> CheckedAnswerAsync(this Question question)
    {
        string request = question.Request.ToJsonString();
        using HttpResponseMessage response = await Service.Client.PostJsonAsync(question.Route, request);
        string body = await response.Content.ReadAsStringAsync();
        JsonNode answer = JsonNode.Parse(body)!;
        string[] faults = response.IsSuccessStatusCode ? [.. question.AsRead().Faults(answer)] : ["refused"];
        Assert.True(faults.Length == 0, $"{string.Join("; ", faults)}\nPOST {question.Route}\n{request}\n{body}");
        return answer;
    }
}
