using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Microsoft.OpenApi;
using Sequential.Statistics;

namespace Sequential.Silo;

/// <summary>Completes the schema of one type or property.</summary>
internal static class OpenApiSchemas
{
    public static void Describe(OpenApiSchema schema, JsonTypeInfo info, JsonPropertyInfo? property)
    {
        var type = Nullable.GetUnderlyingType(info.Type) ?? info.Type;
        SeeThroughConverter(schema, type, property);

        // An answer has every member, null or not, except those that are left out when null.
        if (info.Kind == JsonTypeInfoKind.Object && schema.Properties is { } members)
        {
            schema.Required = info.Properties
                .Where(member => member.ShouldSerialize is null && members.ContainsKey(member.Name))
                .Select(member => member.Name).ToHashSet();
        }

        // A named schema is shared, so the words of a property go on its reference to that schema.
        var words = property?.AttributeProvider is PropertyInfo declared ? DocComments.Of(declared) : null;
        if (schema.Metadata?.TryGetValue("x-schema-id", out var id) == true && id is string { Length: > 0 })
        {
            schema.Description = DocComments.Of(type);
            if (words is not null)
            {
                schema.Metadata["x-ref-description"] = words;
            }
        }
        else
        {
            schema.Description = words;
        }
    }

    /// <summary>The generator leaves the schema of a converter's value empty.</summary>
    private static void SeeThroughConverter(OpenApiSchema schema, Type type, JsonPropertyInfo? property)
    {
        var orNull = property is { IsGetNullable: true } ? JsonSchemaType.Null : 0;
        if (type.IsEnum)
        {
            schema.Type = JsonSchemaType.String;
            schema.Enum = [.. Enum.GetNames(type).Select(JsonNamingPolicy.KebabCaseLower.ConvertName)];
        }
        else if (type == typeof(DateTimeOffset))
        {
            schema.Type = JsonSchemaType.String | orNull;
            schema.Format = "date-time";
        }
        else if (type == typeof(JsonElement))
        {
            schema.Type = JsonSchemaType.Object;
            schema.Metadata?.Clear();
        }
        else if (type == typeof(IReadOnlyList<double>))
        {
            ListOf(new() { Type = JsonSchemaType.Number });
        }
        else if (type == typeof(IReadOnlyList<long?>))
        {
            ListOf(new() { Type = JsonSchemaType.Integer | JsonSchemaType.Null });
        }
        else if (type == typeof(IReadOnlyList<SpendingPoint>))
        {
            var point = new OpenApiSchema { Type = JsonSchemaType.Object, Required = new HashSet<string> { "size", "alpha" } };
            point.Properties = point.Required.ToDictionary(
                name => name, IOpenApiSchema (_) => new OpenApiSchema { Type = JsonSchemaType.Number });
            ListOf(point);
        }
        else if (type == typeof(double) && property?.CustomConverter is not null)
        {
            schema.Type = JsonSchemaType.Number | orNull;
        }
        else if (type == typeof(IReadOnlyList<Role>))
        {
            schema.Items = new OpenApiSchema { Type = JsonSchemaType.String, Enum = [.. Words.All<Role>()] };
        }
        else if (property?.CustomConverter is not null)
        {
            schema.Type = (type == typeof(string) ? JsonSchemaType.String : 0) | JsonSchemaType.Integer | orNull;
        }

        void ListOf(OpenApiSchema item)
        {
            schema.Type = JsonSchemaType.Array | orNull;
            schema.Items = item;
        }
    }
}
