using System.Reflection;
using System.Runtime.CompilerServices;
using RootService.Api.Hosting.Configuration;
using Serilog;
using Serilog.Debugging;
using Serilog.Events;

namespace RootService.Api.Hosting;

/// <summary>The section <c>Serilog</c>. Serilog skips what it does not know, and its refusals name no setting.</summary>
internal static class LogSettings
{
    /// <summary>Each entry of these lists calls a method, by its name alone or with <c>Name</c> and <c>Args</c>.</summary>
    private static readonly string[] Lists = ["WriteTo", "AuditTo", "Enrich", "Filter", "Destructure"];

    /// <summary>Serilog reports to one place for the whole process.</summary>
    private static readonly Lock SelfLogGate = new();

    public static void DeclareLogSettings(this IServiceCollection services, IConfiguration configuration)
    {
        ValueRule level = ValueRule.OneOf(Enum.GetNames<LogEventLevel>());
        string[] switches =
            [.. configuration.GetSection("Serilog:LevelSwitches").GetChildren().Select(entry => entry.Key.TrimStart('$'))];
        ValueRule levelOrSwitch = level with { Allows = name => level.Allows(name) || switches.Contains(name.TrimStart('$')) };
        services.Declare(
        [
            new("Serilog:MinimumLevel", level),
            new("Serilog:MinimumLevel:Default", level),
            new("Serilog:MinimumLevel:ControlledBy"),
            new("Serilog:MinimumLevel:Override:*", levelOrSwitch),
            new("Serilog:LevelSwitches:*", level),
            new("Serilog:FilterSwitches:*"),
            new("Serilog:Properties:*"),
            new("Serilog:Using:*"),
            .. Lists.Select(list => new Setting($"Serilog:{list}:*")),
            .. Lists.Select(list => new Setting($"Serilog:{list}:*:Name")),
            .. Lists.Select(list => new Setting($"Serilog:{list}:*:Args:**")),
        ]);
    }

    public static LoggerConfiguration ReadChecked(this LoggerConfiguration log, IConfiguration configuration)
    {
        List<string> complaints = [];
        int reader = Environment.CurrentManagedThreadId;
        lock (SelfLogGate)
        {
            SelfLog.Enable(line =>
            {
                // A complaint starts with the time, and may end with every method that there is.
                if (Environment.CurrentManagedThreadId == reader)
                    complaints.Add($"Check the section Serilog: {line.Split(' ', 2)[^1].Split(" Candidate methods")[0]}");
            });
            try
            {
                log.ReadFrom.Configuration(configuration);
            }
            finally
            {
                SelfLog.Disable();
            }
        }

        string[] mistakes =
            [.. Lists.SelectMany(list => configuration.GetSection($"Serilog:{list}").GetChildren()).SelectMany(Mistakes)];
        Settings.Refuse(mistakes is [] ? complaints : mistakes);
        return log;
    }

    /// <summary>Serilog has by now loaded the assemblies in which it looks for methods.</summary>
    private static IEnumerable<string> Mistakes(IConfigurationSection call)
    {
        string? name = call.Value ?? call["Name"];
        string[] parameters =
        [
            .. from assembly in AppDomain.CurrentDomain.GetAssemblies()
               where assembly.GetName().Name?.Contains("Serilog", StringComparison.OrdinalIgnoreCase) == true
               from type in assembly.GetExportedTypes()
               from method in type.GetMethods()
               where method.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
               from parameter in method.GetParameters().Skip(method.IsDefined(typeof(ExtensionAttribute)) ? 1 : 0)
               select parameter.Name!,
        ];
        return call.GetSection("Args").GetChildren()
            .Where(argument => parameters is not [] && !parameters.Contains(argument.Key, StringComparer.OrdinalIgnoreCase))
            .Select(argument => $"{argument.Path} is no setting; {name} takes {string.Join(", ", parameters.Distinct())}.");
    }
}
