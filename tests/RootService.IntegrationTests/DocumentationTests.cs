using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace RootService.IntegrationTests;

public sealed partial class DocumentationTests
{
    [Fact]
    public async Task The_readme_shows_what_its_curl_command_really_gets()
    {
        Match example = CurlAndOutput().Match(await File.ReadAllTextAsync(Path.Combine(Repository.Root, "README.md")));
        Assert.True(example.Success);
        JsonNode answer = await Service.Client.AnswerAsync(example.Groups["route"].Value, example.Groups["body"].Value);
        Assert.Equal(answer.ToJsonString(), JsonNode.Parse(example.Groups["output"].Value)!.ToJsonString());
    }

    [Fact]
    public void Every_link_between_pages_leads_to_a_file_and_a_heading()
    {
        string[] pages =
        [
            Path.Combine(Repository.Root, "README.md"),
            Path.Combine(Repository.Root, "examples", "README.md"),
            .. Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md"),
        ];
        var links =
            pages.SelectMany(page => Link().Matches(File.ReadAllText(page)).Select(link => (Page: page, Link: link))).ToList();
        Assert.NotEmpty(links);
        Assert.Empty(links.Where(each => !Leads(each.Page, each.Link)).Select(each => $"{each.Page}: {each.Link}"));
    }

    [Fact]
    public async Task The_served_manual_has_every_page_and_each_of_its_links_leads_to_a_page_and_a_heading()
    {
        string[] pages = Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md");
        foreach (string page in pages.Select(file => $"docs/{Path.GetFileName(file)}").Prepend("README.md"))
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
