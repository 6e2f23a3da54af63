using System.Collections.Frozen;
using System.Net;
using System.Net.Mime;
using System.Text;
using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace RootService.Api.Hosting.Documentation;

/// <summary>The readme and the pages under docs/, as web pages: a running service has the manual of its version.</summary>
internal static class Manual
{
    /// <summary>The route, and the start of the resources' names. Below it, files lie as they do in the repository.</summary>
    public const string Folder = "manual/";

    public const string FrontPage = Folder + "README.md";

    private static readonly FrozenDictionary<string, Lazy<IResult>> Files = typeof(Manual).Assembly.GetManifestResourceNames()
        .Where(resource => resource.StartsWith(Folder, StringComparison.Ordinal))
        .ToFrozenDictionary(resource => resource.Replace('\\', '/'), resource => new Lazy<IResult>(() => Load(resource)));

    public static void MapManual(this IEndpointRouteBuilder routes)
    {
        foreach ((string path, Lazy<IResult> file) in Files)
            routes.MapGet(path, context => file.Value.ExecuteAsync(context)).ExcludeFromDescription();
    }

    private static IResult Load(string resource) => resource.EndsWith(".svg", StringComparison.Ordinal)
        ? Results.Bytes(Encoding.UTF8.GetBytes(Resources.Read(resource)), MediaTypeNames.Image.Svg)
        : Results.Bytes(Encoding.UTF8.GetBytes(Render(resource)), "text/html; charset=utf-8");

    private static string Render(string page)
    {
        MarkdownPipeline markdown = new MarkdownPipelineBuilder()
            .UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();
        MarkdownDocument document = Markdown.Parse(Resources.Read(page), markdown);

        // The source code is not served, so a link to it becomes its text.
        var address = new Uri($"http://localhost/{page}");
        foreach (LinkInline link in document.Descendants<LinkInline>().ToList())
        {
            if (new Uri(address, link.Url) is { IsLoopback: true } target && !Files.ContainsKey(target.AbsolutePath[1..]))
                link.ReplaceBy(new ContainerInline());
        }

        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width">
            <link rel="icon" href="data:,">
            <title>RootService: {WebUtility.HtmlEncode(Path.GetFileNameWithoutExtension(page))}</title>
            <style>{Resources.Read("manual.css")}</style>
            {document.ToHtml(markdown)}
            """;
    }
}
