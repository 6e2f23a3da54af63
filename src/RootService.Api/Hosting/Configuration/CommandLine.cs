namespace RootService.Api.Hosting.Configuration;

/// <summary>The framework's reader skips what it cannot read, and takes the next setting for a missing value.</summary>
internal static class CommandLine
{
    private const string Usage = "expected --Name=value or --Name value, such as --urls http://localhost:8080.";

    public static string? Mistake(string[] args)
    {
        string? previous = null;
        for (int i = 0; i < args.Length; i++)
        {
            string name = args[i].Split('=')[0];
            bool hasValue = name != args[i], hasMark = IsLongOption(name) || name.StartsWith('/');
            if (!hasMark && (!hasValue || name.StartsWith('-')))
            {
                // A stray word may be a key that was listed with a space for a comma.
                bool secret = previous?.Contains("ApiKeys", StringComparison.OrdinalIgnoreCase) == true;
                return $"The argument {(secret ? $"after the value of {previous}" : name)} is no setting; {Usage}";
            }

            if (!hasValue && (++i == args.Length || IsLongOption(args[i])))
                return $"The argument {name} has no value; {Usage}";
            previous = name;
        }

        return null;
    }

    private static bool IsLongOption(string argument) => argument.StartsWith("--", StringComparison.Ordinal);
}
