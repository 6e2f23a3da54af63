namespace RootService.Api.Hosting.Documentation;

/// <summary>The text files that the project file embeds in the program.</summary>
internal static class Resources
{
    public static string Read(string name)
    {
        using var reader = new StreamReader(typeof(Resources).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
