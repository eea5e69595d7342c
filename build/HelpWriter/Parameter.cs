using System.Globalization;
using System.Management.Automation;
using System.Reflection;

namespace ProxRepro.HelpWriter;

/// <summary>A cmdlet's parameter, as it is declared for one parameter set.</summary>
internal sealed record Parameter(PropertyInfo Property, ParameterAttribute Usage)
{
    public Type Type => Nullable.GetUnderlyingType(Property.PropertyType) ?? Property.PropertyType;

    public bool IsInEverySet => Usage.ParameterSetName == ParameterAttribute.AllParameterSets;

    public IEnumerable<string> Aliases => Property.GetCustomAttribute<AliasAttribute>()?.AliasNames ?? [];

    public IList<string> Choices =>
        Property.GetCustomAttribute<ValidateSetAttribute>()?.ValidValues ?? (Type.IsEnum ? Enum.GetNames(Type) : []);

    public string Position => Usage.Position < 0 ? "named" : Usage.Position.ToString(CultureInfo.InvariantCulture);

    public string PipelineInput => (Usage.ValueFromPipeline, Usage.ValueFromPipelineByPropertyName) switch
    {
        (true, true) => "True (ByValue, ByPropertyName)",
        (true, false) => "True (ByValue)",
        (false, true) => "True (ByPropertyName)",
        _ => "False",
    };

    /// <summary>The value in a new cmdlet, where that is a value and not a mark for "not given".</summary>
    public string DefaultValue =>
        (Usage.Mandatory ? null : Property.GetValue(Activator.CreateInstance(Property.ReflectedType!))) switch
        {
            string[] { Length: > 0 } items => string.Join(", ", items),
            IConvertible value and not "" => value.ToString(CultureInfo.InvariantCulture),
            SwitchParameter => "False",
            _ => "None",
        };

    /// <summary>Positional parameters first, then mandatory ones, and otherwise as they are declared.</summary>
    public static Parameter[] Of(Type cmdlet) =>
    [
        .. from property in cmdlet.GetProperties()
           from usage in property.GetCustomAttributes<ParameterAttribute>()
           orderby usage.Position < 0, usage.Position, !usage.Mandatory
           select new Parameter(property, usage),
    ];
}
