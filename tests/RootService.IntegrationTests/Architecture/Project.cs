using System.Text.RegularExpressions;
using Mono.Cecil;

namespace RootService.IntegrationTests.Architecture;

/// <summary>One file's use of a type that is declared in another folder.</summary>
internal sealed record Use(SourceFile User, SourceFile Used)
{
    public override string ToString() => $"{User.Path} uses {Used.Path}";
}

/// <summary>
/// A project's folders and what they use. The library's public types share one namespace, so a type's folder comes from the
/// source, where a rule over namespaces would not see it.
/// </summary>
internal sealed partial class Project
{
    public Project(string name, string page, string heading)
    {
        Name = name;
        Rows = ReadTable(page, heading);
        string root = Path.Combine(Repository.Root, "src", name);
        Files =
        [
            .. Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(root, path).Replace('\\', '/'))
                .Where(path => path.Split('/')[0] is not ("bin" or "obj"))
                .Select(path => new SourceFile(path, File.ReadAllText(Path.Combine(root, path)))),
        ];
        string assembly = Path.Combine(AppContext.BaseDirectory, $"{name}.dll");
        var module = ModuleDefinition.ReadModule(assembly, new ReaderParameters { InMemory = true });
        Types = module.Types
            .Where(type => type.Namespace.StartsWith(name, StringComparison.Ordinal) || type.FullName == "Program")
            .ToDictionary(type => type, Declaration);
        Uses = [.. CompiledUses().Concat(UsesOfConstants()).Where(use => use.User.Folder != use.Used.Folder).Distinct()];
    }

    public string Name { get; }

    /// <summary>Each folder's row in the table, counted from the top.</summary>
    public Dictionary<string, int> Rows { get; }

    public SourceFile[] Files { get; }

    /// <summary>The types that are not nested, each with its file.</summary>
    public Dictionary<TypeDefinition, SourceFile> Types { get; }

    public Use[] Uses { get; }

    private static Dictionary<string, int> ReadTable(string page, string heading) => File
        .ReadLines(Path.Combine(Repository.Root, "docs", "internals", page))
        .SkipWhile(line => line != heading)
        .SkipWhile(line => !line.StartsWith('|'))
        .TakeWhile(line => line.StartsWith('|'))
        .SelectMany((line, row) => Quoted().Matches(line.Split('|')[1]).Select(folder => (folder.Groups[1].Value, row)))
        .ToDictionary();

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Quoted();

    private SourceFile Declaration(TypeDefinition type)
    {
        string name = type.FullName.Split('`')[0];
        SourceFile[] parts = [.. Files.Where(file => file.Types.Contains((name, type.GenericParameters.Count)))];
        Assert.True(parts.DistinctBy(file => file.Folder).Count() == 1, $"Expected {type.FullName} in exactly one folder.");
        return parts[0];
    }

    private IEnumerable<Use> CompiledUses()
    {
        Dictionary<string, SourceFile> byName = Types.ToDictionary(type => type.Key.FullName, type => type.Value);
        return from user in Types
               from used in Mentions.In(user.Key)
               where byName.ContainsKey(used)
               select new Use(user.Value, byName[used]);
    }

    /// <summary>The compiler copies a constant's value, or an enum's, and leaves no trace of where it came from.</summary>
    private IEnumerable<Use> UsesOfConstants() =>
        from owner in Types
        from field in owner.Key.Fields
        where field.IsLiteral && !field.IsPrivate
        from file in Files
        where file.MemberAccesses.Contains($"{owner.Key.Name}.{field.Name}")
        select new Use(file, owner.Value);
}
