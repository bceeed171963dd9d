using System.Text.Json;
using System.Text.Json.Serialization;

namespace Sequential.Surveillance;

/// <summary>JSON in which a misspelt or repeated member is refused, since ignoring it could change a number.</summary>
public static class StrictJson
{
    /// <summary>For what users send.</summary>
    public static JsonSerializerOptions Sent { get; } = new(SequentialJson.Options)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        AllowDuplicateProperties = false,
    };

    /// <summary>For events, which hold no nulls.</summary>
    public static JsonSerializerOptions Stored { get; } = new(Sent)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };
}
