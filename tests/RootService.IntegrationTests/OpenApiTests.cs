using System.Net;

namespace RootService.IntegrationTests;

public sealed class OpenApiTests
{
    private const string Regenerate = "UPDATE_OPENAPI=1 dotnet test tests/RootService.IntegrationTests --filter The_committed_document";

    [Fact]
    public async Task The_committed_document_is_current()
    {
        string served = (await Service.Client.GetStringAsync("/openapi/v1.json")).ReplaceLineEndings("\n") + "\n";
        string path = Path.Combine(Repository.Root, "docs", "openapi.json");
        if (Environment.GetEnvironmentVariable("UPDATE_OPENAPI") == "1")
            await File.WriteAllTextAsync(path, served);

        Assert.True(served == await File.ReadAllTextAsync(path), $"docs/openapi.json is out of date. Run: {Regenerate}");
    }

    [Fact]
    public async Task The_root_leads_to_Swagger_UI_in_production()
    {
        using HttpResponseMessage response = await Service.Client.GetAsync("/");

        Assert.Equal(HttpStatusCode.OK, response.StatusCode);
        Assert.Equal("/swagger/index.html", response.RequestMessage!.RequestUri!.AbsolutePath);
        Assert.Contains("swagger-ui", await response.Content.ReadAsStringAsync());
    }
}
