using Microsoft.Extensions.Primitives;
using Microsoft.OpenApi;

namespace Sequential.Web;

/// <summary>The query parameter of each row in the table of options, under its JSON name.</summary>
public static class DesignQuery
{
    private static readonly Dictionary<StudyOption, QueryParameter<object>> Parameters =
        StudyOptions.All.Union(DesignOptions.WithBias).ToDictionary(option => option, Create);

    public static QueryParameter[] All => Of(DesignOptions.All);

    /// <summary>The options of a study, and the bias that only a calculator takes.</summary>
    public static QueryParameter[] WithBias => Of(DesignOptions.WithBias);

    public static QueryParameter[] Of(params IEnumerable<StudyOption> options) =>
        [.. options.Select(option => Parameters[option])];

    /// <summary>Every option of the table that was given. Defaults are not filled in.</summary>
    public static Registration RegistrationFrom(HttpRequest request) =>
        StudyOptions.Collect(Parameters.Keys, option => Parameters[option].From(request));

    public static StudyDesign From(HttpRequest request) => RegistrationFrom(request).Design ?? new();

    private static QueryParameter<object> Create(StudyOption option) => new(
        option.Name,
        option.Default is null ? option.Description : $"{option.Description} Default {option.Default}.",
        SchemaOf(option.Type),
        values => Read(option.Type, values));

    private static (object? Value, string? Fault) Read(OptionType type, StringValues values)
    {
        if (values.Count > 1 && !type.IsList)
        {
            return (null, "Can be given only once.");
        }

        // A form sends its blank fields too.
        var text = string.Join('\n', values.Where(value => !string.IsNullOrEmpty(value)));
        if (text.Length == 0 || (type.IsList && string.IsNullOrWhiteSpace(text)))
        {
            return (null, null);
        }

        return type.Parse(text) is { } value ? (value, null) : (null, type.Fault(text));
    }

    private static OpenApiSchema SchemaOf(OptionType type) => type.Kind switch
    {
        ValueKind.Word => new() { Type = JsonSchemaType.String, Enum = [.. type.Choices] },
        ValueKind.Truth => new() { Type = JsonSchemaType.Boolean },
        ValueKind.Whole => new() { Type = JsonSchemaType.Integer },
        ValueKind.Number or ValueKind.Share => new() { Type = JsonSchemaType.Number },
        ValueKind.Ratio => new() { Type = JsonSchemaType.Number | JsonSchemaType.String },
        ValueKind.Numbers => new() { Type = JsonSchemaType.Array, Items = new OpenApiSchema { Type = JsonSchemaType.Number } },
        _ => new() { Type = JsonSchemaType.String },
    };
}
