using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;

namespace RootService.Api.Hosting.Configuration;

/// <summary>The values that a setting takes. <paramref name="Expected"/> says so in words that follow "expected".</summary>
internal sealed record ValueRule(string Expected, Func<string, bool> Allows)
{
    public static readonly ValueRule TrueOrFalse = OneOf("true", "false");

    /// <summary>Otherwise an empty value counts as none.</summary>
    public bool RefusesEmpty { get; init; }

    /// <summary>A secret is not quoted in a refusal.</summary>
    public bool IsSecret { get; init; }

    public static ValueRule OneOf(params string[] names) =>
        new($"one of {string.Join(", ", names)}", value => names.Contains(value.Trim(), StringComparer.OrdinalIgnoreCase));

    public static ValueRule WholeNumber(int least, int most = int.MaxValue) => new(
        $"a whole number from {least} to {most}",
        value => int.TryParse(value, CultureInfo.InvariantCulture, out int number) && number >= least && number <= most);

    /// <summary>What the binder can convert to the property's type, and the property's attributes then allow.</summary>
    public static ValueRule For(PropertyInfo property)
    {
        Type type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
        string kind = Type.GetTypeCode(type) switch
        {
            _ when type.IsEnum => OneOf(Enum.GetNames(type)).Expected,
            TypeCode.Boolean => TrueOrFalse.Expected,
            >= TypeCode.SByte and <= TypeCode.UInt64 => "a whole number",
            >= TypeCode.Single and <= TypeCode.Decimal => "a number",
            _ => $"a {type.Name}",
        };
        string range =
            property.GetCustomAttribute<RangeAttribute>() is { } bounds ? $" from {bounds.Minimum} to {bounds.Maximum}" : "";
        return new(kind + range, Allows) { RefusesEmpty = type.IsValueType && type == property.PropertyType };

        bool Allows(string text)
        {
            try
            {
                object? value = TypeDescriptor.GetConverter(type).ConvertFromInvariantString(text);
                return property.GetCustomAttributes<ValidationAttribute>().All(attribute => attribute.IsValid(value));
            }
            catch (Exception exception) when (exception is ArgumentException or FormatException or OverflowException)
            {
                return false;
            }
        }
    }

    public ValueRule ListedWith(char separator, string separators) => this with
    {
        Expected = $"{Expected}, with {separators} between several",
        Allows = list =>
            list.Split(separator, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).All(Allows),
    };

    public string? Mistake(string key, string? value) =>
        string.IsNullOrWhiteSpace(value) ? (RefusesEmpty ? $"{key} is empty; expected {Expected}." : null)
        : Allows(value) ? null
        : $"{key} is {(IsSecret ? "malformed" : value)}; expected {Expected}.";
}
