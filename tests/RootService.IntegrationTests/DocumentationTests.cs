using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace RootService.IntegrationTests;

public sealed partial class DocumentationTests
{
    /// <summary>The readme and every page under docs/, relative to the repository.</summary>
    private static readonly string[] Pages =
    [
        "README.md",
        .. Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(Repository.Root, file).Replace('\\', '/')),
    ];

    public static TheoryData<string> PagesWithAnswers => [.. Pages.Where(page => CurlAndOutput().IsMatch(Read(page)))];

    [Theory]
    [MemberData(nameof(PagesWithAnswers))]
    public async Task A_page_shows_what_its_curl_commands_really_get(string page)
    {
        foreach (Match example in CurlAndOutput().Matches(Read(page)))
        {
            JsonNode answer = await Service.Client.AnswerAsync(example.Groups["route"].Value, example.Groups["body"].Value);
            JsonNode shown = JsonNode.Parse(example.Groups["output"].Value)!;
            DropDiagnosticsNotShown(answer, shown);
            Assert.True(JsonNode.DeepEquals(answer, shown), $"{page} should show {answer.ToJsonString()}");
        }
    }

    [Fact]
    public void The_readme_and_each_guide_to_the_service_show_an_answer_to_every_curl_command()
    {
        string[] guides = [.. Pages.Where(page => page.StartsWith("docs/guide/", StringComparison.Ordinal))];
        Assert.NotEmpty(guides);
        Assert.All(guides.Except(["docs/guide/library.md"]).Append("README.md").Select(Read), text =>
        {
            Assert.Matches(CurlAndOutput(), text);
            Assert.Equal(text.AsSpan().Count("\ncurl "), CurlAndOutput().Count(text));
        });
    }

    [Fact]
    public void Every_link_between_pages_leads_to_a_file_and_a_heading()
    {
        IEnumerable<string> pages = Pages.Append("examples/README.md").Select(page => Path.Combine(Repository.Root, page));
        var links =
            pages.SelectMany(page => Link().Matches(File.ReadAllText(page)).Select(link => (Page: page, Link: link))).ToList();
        Assert.NotEmpty(links);
        Assert.Empty(links.Where(each => !Leads(each.Page, each.Link)).Select(each => $"{each.Page}: {each.Link}"));
    }

    [Fact]
    public async Task The_served_manual_has_every_page_and_each_of_its_links_leads_to_a_page_and_a_heading()
    {
        foreach (string page in Pages)
        {
            var address = new Uri(Service.Client.BaseAddress!, $"manual/{page}");
            string html = await Service.Client.GetStringAsync(address);
            Assert.Contains("<h1", html);
            foreach (Uri target in RelativeAddress().Matches(html).Select(link => new Uri(address, link.Groups[1].Value)))
            {
                string content = await Service.Client.GetStringAsync(target);
                string anchor = target.GetComponents(UriComponents.Fragment, UriFormat.Unescaped);
                Assert.True(anchor == "" || content.Contains($"id=\"{anchor}\""), $"{page}: {target}");
            }
        }
    }

    private static string Read(string page) => File.ReadAllText(Path.Combine(Repository.Root, page));

    private static void DropDiagnosticsNotShown(JsonNode answer, JsonNode shown)
    {
        if (answer["results"] is JsonArray results && shown["results"] is JsonArray shownResults)
        {
            foreach ((JsonNode? result, JsonNode? shownResult) in results.Zip(shownResults))
                DropDiagnosticsNotShown(result!, shownResult!);
        }

        if (shown["diagnostics"] is not JsonObject kept)
            answer.AsObject().Remove("diagnostics");
        else if (answer["diagnostics"] is JsonObject all)
            answer["diagnostics"] = new JsonObject(all.Where(field => kept.ContainsKey(field.Key)).Select(Copy));

        static KeyValuePair<string, JsonNode?> Copy(KeyValuePair<string, JsonNode?> field) =>
            new(field.Key, field.Value?.DeepClone());
    }

    private static bool Leads(string page, Match link)
    {
        (string file, string anchor) = (link.Groups["file"].Value, link.Groups["anchor"].Value);
        string target = file == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, file);
        return Path.Exists(target) && (anchor == "" || File.ReadLines(target).Any(line => Anchor(line) == anchor));
    }

    private static string? Anchor(string line) =>
        line.StartsWith('#') ? NotInAnchor().Replace(line.TrimStart('#', ' ').ToLowerInvariant(), "").Replace(' ', '-') : null;

    [GeneratedRegex(@"curl localhost:8080(?<route>\S+) -d '(?<body>[^']+)'\s+```\s+```json(?<output>[^`]+)```")]
    private static partial Regex CurlAndOutput();

    [GeneratedRegex(@"\]\((?<file>[\w./-]*)(#(?<anchor>[\w-]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"(?:href|src)=""([^"":]+)""")]
    private static partial Regex RelativeAddress();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex NotInAnchor();
}
