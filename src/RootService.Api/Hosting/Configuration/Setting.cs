using System.IO.Enumeration;

namespace RootService.Api.Hosting.Configuration;

/// <summary>A setting that has an effect, and the values that it takes.</summary>
/// <param name="Name">Parts between colons. <c>*</c> stands for any text in a part, a last <c>**</c> for any parts.</param>
/// <param name="Rule">Null if any text will do, or if whatever reads it refuses the wrong ones.</param>
internal sealed record Setting(string Name, ValueRule? Rule = null)
{
    public const string AnyParts = "**";

    public string[] Parts { get; } = Name.Split(':');

    public bool Matches(string key) => key.Split(':') is var given && StartsAlike(given)
        && (Parts[^1] == AnyParts ? given.Length >= Parts.Length - 1 : given.Length == Parts.Length);

    public bool IsInside(string section) => section.Split(':') is var given && given.Length < Parts.Length && StartsAlike(given);

    /// <summary>The name, with the parts that the user chooses taken from a key.</summary>
    public string SpeltLike(string key)
    {
        string[] given = key.Split(':');
        return string.Join(':', Parts.SelectMany((part, i) =>
            part == AnyParts ? given.Skip(i) : [part == "*" ? given.ElementAtOrDefault(i) ?? "NAME" : part]));
    }

    private bool StartsAlike(string[] given) =>
        Parts.Zip(given).All(pair => FileSystemName.MatchesSimpleExpression(pair.First, pair.Second));
}

/// <summary>A warning at start-up, about a setting that is allowed but does not do what it seems to.</summary>
internal sealed record SettingWarning(string Text);
