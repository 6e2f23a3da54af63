namespace RootService.IntegrationTests.Architecture;

/// <summary>Holds both projects to the tables of folders in the docs.</summary>
public sealed class ArchitectureTests
{
    private static readonly Dictionary<string, Lazy<Project>> Projects = new()
    {
        ["library"] = new(() => new Project("RootService.Domain", "architecture.md", "## The library")),
        ["service"] = new(() => new Project("RootService.Api", "service.md", "## Folders")),
    };

    public static TheoryData<string> Names => [.. Projects.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_folder_uses_only_those_below_it(string name)
    {
        Project project = Projects[name].Value;

        None(project.Uses.Where(use => project.Rows[use.Used.Folder] <= project.Rows[use.User.Folder]).Select(use => $"{use}"));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_folder_is_in_the_table(string name)
    {
        Project project = Projects[name].Value;

        None(project.Files.Select(file => file.Folder).Except(project.Rows.Keys));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void An_internal_type_is_in_the_namespace_of_its_folder(string name)
    {
        Project project = Projects[name].Value;

        None(project.Types
            .Where(type => type.Key.Namespace.Length > 0)
            .Where(type => type.Key.Namespace
                != (type.Key.IsPublic ? project.Name : $"{project.Name}.{type.Value.Folder.Replace('/', '.')}"))
            .Select(type => $"{type.Key.FullName} in {type.Value.Path}"));
    }

    [Fact]
    public void The_traces_name_files_that_exist()
    {
        string[] named = [.. File.ReadAllText(Path.Combine(Repository.Root, "docs", "internals", "architecture.md")).Split('`')
            .Where(part => part.EndsWith(".cs", StringComparison.Ordinal))];
        IEnumerable<string?> files = new[] { "src", "tests" }
            .SelectMany(folder => Directory.GetFiles(Path.Combine(Repository.Root, folder), "*.cs", SearchOption.AllDirectories))
            .Select(Path.GetFileName);

        Assert.NotEmpty(named);
        None(named.Except(files)!);
    }

    /// <summary>Each of these uses is made in only the way that it stands for.</summary>
    [Theory]
    [InlineData("a call in a lambda", "PipelineSetup.cs", "Wire.cs")]
    [InlineData("a generic argument", "PipelineSetup.cs", "OperationRunner.cs")]
    [InlineData("a call in an async method", "ItemAnswers.cs", "ProblemResponses.cs")]
    [InlineData("an attribute", "PowerForm.cs", "FieldAttributes.cs")]
    [InlineData("a constant", "OperationDocs.cs", "ProblemResponses.cs")]
    public void Every_way_to_use_a_type_is_seen(string way, string user, string used) => Assert.True(
        Projects["service"].Value.Uses.Any(
            use => Path.GetFileName(use.User.Path) == user && Path.GetFileName(use.Used.Path) == used),
        way);

    private static void None(IEnumerable<string> faults)
    {
        string list = string.Join('\n', faults.Distinct().Order());
        Assert.True(list.Length == 0, list);
    }
}
