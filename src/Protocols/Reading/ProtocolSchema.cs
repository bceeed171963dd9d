using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Sequential.Protocols;

/// <summary>The JSON Schema of a protocol, with which an editor completes keys and marks wrong ones.</summary>
public sealed class ProtocolSchema
{
    private static readonly JsonSerializerOptions Readable =
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly JsonObject _definitions = [];

    private ProtocolSchema()
    {
    }

    public static string Json => field ??= new ProtocolSchema().Write();

    private static JsonArray ArrayOf(IEnumerable<string> texts) => [.. texts.Select(text => JsonValue.Create(text))];

    private string Write()
    {
        var schema = Describe(Keys.OfProtocol);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "A Sequential protocol");
        schema["definitions"] = _definitions;
        return schema.ToJsonString(Readable) + "\n";
    }

    private JsonObject Describe(IReadOnlyList<Key> keys)
    {
        JsonObject properties = [];
        foreach (var key in keys)
        {
            var property = Describe(key.Shape);
            property.Insert(0, "description", key.Help);
            properties[key.Name] = property;
        }

        // A mapping with no required key may be left blank, as "beta:" is.
        var required = ArrayOf(keys.Where(key => key.IsRequired).Select(key => key.Name));
        var schema = new JsonObject
        {
            ["type"] = required.Count > 0 ? "object" : ArrayOf(["object", "null"]),
            ["additionalProperties"] = false,
            ["properties"] = properties,
        };
        if (required.Count > 0)
        {
            schema.Insert(1, "required", required);
        }

        return schema;
    }

    private JsonObject Describe(Shape shape) => shape switch
    {
        Shape.OfTypes { Types: [var type] } => new() { ["type"] = type },
        Shape.OfTypes several => new() { ["type"] = ArrayOf(several.Types) },
        Shape.Matching text => new() { ["type"] = "string", ["pattern"] = text.Pattern },
        Shape.OneWord word => new() { ["enum"] = ArrayOf(word.Choices) },
        Shape.ListOf list => new() { ["type"] = "array", ["minItems"] = 1, ["items"] = Describe(list.Item) },
        Shape.Named named => new() { ["type"] = "object", ["additionalProperties"] = Describe(named.Entry) },
        Shape.Either either => new() { ["anyOf"] = new JsonArray([.. either.Choices.Select(Describe)]) },
        _ => Refer((Shape.Keyed)shape),
    };

    // In this draft a reference ignores what stands beside it, such as a description.
    private JsonObject Refer(Shape.Keyed keyed)
    {
        if (!_definitions.ContainsKey(keyed.Name))
        {
            _definitions[keyed.Name] = Describe(keyed.Keys);
        }

        return new() { ["allOf"] = new JsonArray(new JsonObject { ["$ref"] = $"#/definitions/{keyed.Name}" }) };
    }
}
