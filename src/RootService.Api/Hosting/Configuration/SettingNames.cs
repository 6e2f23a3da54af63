using Quickenshtein;

namespace RootService.Api.Hosting.Configuration;

/// <summary>Finds the names that would be ignored, and what they were meant to be.</summary>
internal sealed class SettingNames(IReadOnlyList<Setting> declared)
{
    public const string HostPrefix = "ASPNETCORE_";

    /// <summary>Names with fewer letters than this are too like those of other things to allow two slips.</summary>
    private const int LongName = 12;

    /// <summary>Settings that other ASP.NET Core programs read, and what takes their place here.</summary>
    private static readonly (Setting Usual, string Instead)[] Replaced =
    [
        (new("Logging:LogLevel:**"), "Serilog:MinimumLevel"),
        (new("Kestrel:Limits:**"), "the sections Limits and Capacity"),
        (new("shutdownTimeoutSeconds"), "Shutdown:GraceSeconds"),
    ];

    /// <summary>For the command line and the files, where everything is meant for this program.</summary>
    public string? Mistake(string key, string? value, string place)
    {
        if (IsDeclared(key) || (string.IsNullOrEmpty(value) && IsSection(key)))
            return null;
        return $"{key}, {place}, " + (Replacement(key) ?? $"is no setting.{Offer(Meant(key))}");
    }

    /// <summary>
    /// The environment also holds what is meant for other programs, such as the <c>MONITORING_PORT</c> that Kubernetes sets
    /// for a service of that name. So a variable counts only if it is in one of our sections, or nearly spells a setting.
    /// </summary>
    public string? MistakeInEnvironment(string variable)
    {
        string? prefix =
            Array.Find([HostPrefix, "DOTNET_"], known => variable.StartsWith(known, StringComparison.OrdinalIgnoreCase));
        string key = variable[(prefix?.Length ?? 0)..].Replace("__", ":", StringComparison.Ordinal);
        if (IsDeclared(key))
            return null;
        if (Replacement(key) is { } replacement)
            return $"The variable {variable} {replacement}";

        bool inSection = key.Split(':') is [string section, _, ..] && IsSection(section);
        string? meant = inSection ? Meant(key) : Nearest(key, name => SlipsAllowed(name, key, prefix == HostPrefix));
        return inSection || meant is not null
            ? $"The variable {variable} is no setting.{Offer(meant is null ? null : prefix + meant.Replace(":", "__"))}"
            : null;
    }

    /// <summary><c>API_KEY</c> and <c>URL</c> may be another program's; <c>ApiKey</c> and <c>ASPNETCORE_URL</c> not.</summary>
    private static int SlipsAllowed(string name, string key, bool hasHostPrefix)
    {
        // The host's own settings, whose names start in lower case, are plain words such as "environment".
        if (char.IsLower(name[0]) && !hasHostPrefix)
            return -1;
        return Fold(name).Length >= LongName ? 2 : hasHostPrefix || key.Any(char.IsLower) || key.Contains(':') ? 1 : 0;
    }

    private static string? Replacement(string key) => Replaced.Where(entry => entry.Usual.Matches(key))
        .Select(entry => $"has no effect here; use {entry.Instead}.").FirstOrDefault();

    private static string Offer(string? name) => name is null ? "" : $" Did you mean {name}?";

    private static string Fold(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private bool IsDeclared(string key) => declared.Any(setting => setting.Matches(key));

    private bool IsSection(string key) => declared.Any(setting => setting.IsInside(key));

    /// <summary>A setting of that name in another section, or one that is spelt much like it, or one inside it.</summary>
    private string? Meant(string key) =>
        declared.FirstOrDefault(setting => Fold(setting.Parts[^1]) is [_, ..] last && last == Fold(key.Split(':')[^1])
            && setting.Parts.Length == 2)?.Name
        ?? Nearest(key, _ => (Fold(key).Length + 1) / 4)
        ?? declared.FirstOrDefault(setting => setting.IsInside(key))?.SpeltLike(key);

    private string? Nearest(string key, Func<string, int> slipsAllowed) => declared
        .Select(setting => (setting.Name, Spelt: setting.SpeltLike(key)))
        .Where(candidate => !candidate.Spelt.Contains('*'))
        .Select(candidate => (candidate.Name, candidate.Spelt, Slips: Levenshtein.GetDistance(Fold(key), Fold(candidate.Spelt))))
        .Where(candidate => candidate.Slips <= slipsAllowed(candidate.Name))
        .OrderBy(candidate => candidate.Slips)
        .Select(candidate => candidate.Spelt)
        .FirstOrDefault();
}
