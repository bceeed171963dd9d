using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Sequential.Contracts;

namespace Sequential.Silo;

internal static class OpenApiDescription
{
    public static void Configure(OpenApiOptions options)
    {
        options.DescribeAccess();
        options.AddDocumentTransformer((document, _, _) =>
        {
            document.Info =
                new() { Title = "Sequential", Version = "v1", Description = $"Sequential safety surveillance. {Signal.Caveat}" };
            return Task.CompletedTask;
        });
        options.AddSchemaTransformer((schema, context, _) =>
        {
            Describe(schema, context.JsonTypeInfo.Type, context.JsonPropertyInfo);
            return Task.CompletedTask;
        });
    }

    /// <summary>The generator cannot see through a converter, and leaves the schema of its value empty.</summary>
    private static void Describe(OpenApiSchema schema, Type declared, JsonPropertyInfo? property)
    {
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        var orNull = property is { IsGetNullable: true } ? JsonSchemaType.Null : 0;
        if (type.IsEnum)
        {
            schema.Type = JsonSchemaType.String;
            schema.Enum = [.. Enum.GetNames(type).Select(Words.Spell)];
        }
        else if (type == typeof(DateTimeOffset))
        {
            (schema.Type, schema.Format) = (JsonSchemaType.String | orNull, "date-time");
        }
        else if (type == typeof(IReadOnlyList<double>))
        {
            (schema.Type, schema.Items) = (JsonSchemaType.Array | orNull, new OpenApiSchema { Type = JsonSchemaType.Number });
        }
        else if (type == typeof(IReadOnlyList<Role>))
        {
            schema.Items = new OpenApiSchema { Type = JsonSchemaType.String, Enum = [.. Words.All<Role>()] };
        }
        else if (property?.CustomConverter is not null)
        {
            schema.Type = (type == typeof(string) ? JsonSchemaType.String : 0) | JsonSchemaType.Integer | orNull;
        }
    }
}
