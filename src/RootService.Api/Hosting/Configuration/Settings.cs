using System.ComponentModel;
using System.Reflection;
using Microsoft.Extensions.Options;

namespace RootService.Api.Hosting.Configuration;

/// <summary>Each part of the service declares its settings. Any other, and any wrong value, stops the start.</summary>
internal static class Settings
{
    /// <summary>Binds a section, and declares a setting for each property, with the values that its attributes allow.</summary>
    public static OptionsBuilder<T> AddCheckedSettings<T>(this IServiceCollection services, string section)
        where T : class
    {
        services.Declare(typeof(T).GetProperties().Where(property => property.CanWrite).Select(For));
        return services.AddOptions<T>()
            .BindConfiguration(section, binder => binder.ErrorOnUnknownConfiguration = true)
            .ValidateDataAnnotations()
            .ValidateOnStart();

        Setting For(PropertyInfo property) => TypeDescriptor.GetConverter(property.PropertyType).CanConvertFrom(typeof(string))
            ? new($"{section}:{property.Name}", ValueRule.For(property))
            : new($"{section}:{property.Name}:**");
    }

    public static void Declare(this IServiceCollection services, params IEnumerable<Setting> settings)
    {
        foreach (Setting setting in settings)
            services.AddSingleton(setting);
    }

    public static void WarnAtStart(this IServiceCollection services, string text) =>
        services.AddSingleton(new SettingWarning(text));

    /// <summary>Refuses every mistake at once. Call it when all settings are declared, and before any is used.</summary>
    public static void CheckSettings(this WebApplicationBuilder builder, string[] args)
    {
        Setting[] declared = [.. builder.Services.Select(service => service.ImplementationInstance).OfType<Setting>()];
        var names = new SettingNames(declared);
        var commandLine = Entries(new ConfigurationBuilder().AddCommandLine(args).Build());
        IEnumerable<string?> inFiles =
            from file in ((IConfigurationRoot)builder.Configuration).Providers.OfType<FileConfigurationProvider>()
            from entry in Entries(file)
            where entry.Key != "$schema"
            select names.Mistake(entry.Key, entry.Value, $"in {file.Source.Path}");
        IEnumerable<string?> onCommandLine =
            commandLine.Select(entry => names.Mistake(entry.Key, entry.Value, "on the command line"));
        IEnumerable<string?> inEnvironment = Environment.GetEnvironmentVariables().Keys.Cast<string>().Order()
            .Select(names.MistakeInEnvironment);

        // The host overrides some of its own settings, so these are also checked as they were given.
        var hostVariables = Entries(new ConfigurationBuilder().AddEnvironmentVariables(SettingNames.HostPrefix).Build());
        IEnumerable<string?> inValues = commandLine.Union(hostVariables).Union(Entries(builder.Configuration)).Select(entry =>
            declared.FirstOrDefault(setting => setting.Matches(entry.Key))?.Rule?.Mistake(entry.Key, entry.Value));
        Refuse([.. inFiles, .. onCommandLine, .. inEnvironment, .. inValues]);

        // Another program's variable may have the very name of a section, which the binder would try to convert.
        builder.Configuration.AddInMemoryCollection(declared
            .Where(setting => setting.Parts is [_, not Setting.AnyParts, ..])
            .Select(setting => setting.Parts[0]).Distinct().ToDictionary(section => section, string? (_) => null));
    }

    /// <summary>Stops the start, unless all of these are null.</summary>
    public static void Refuse(params IEnumerable<string?> mistakes)
    {
        if (mistakes.OfType<string>().Distinct().ToArray() is [_, ..] found)
            throw new OptionsValidationException(Options.DefaultName, typeof(Setting), found);
    }

    /// <summary>A list, given as an array or as one value with commas.</summary>
    public static string[] GetList(this IConfiguration configuration, string key) =>
    [
        .. configuration.GetSection(key).AsEnumerable().SelectMany(entry =>
            entry.Value?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? []),
    ];

    /// <summary>What was written down: the keys with a value, and those with nothing in them.</summary>
    private static IEnumerable<KeyValuePair<string, string?>> Entries(IConfiguration configuration) => configuration
        .AsEnumerable()
        .Where(entry => !string.IsNullOrEmpty(entry.Value) || !configuration.GetSection(entry.Key).GetChildren().Any());

    private static IEnumerable<KeyValuePair<string, string?>> Entries(IConfigurationProvider provider, string? section = null) =>
        provider.GetChildKeys([], section).Distinct()
            .Select(name => section is null ? name : $"{section}:{name}")
            .SelectMany(key => provider.TryGet(key, out string? value) ? [new(key, value)] : Entries(provider, key));
}
