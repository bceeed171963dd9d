using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Sequential.Statistics;

namespace Sequential.Contracts;

/// <summary>How Sequential reads and writes JSON.</summary>
public static class SequentialJson
{
    /// <summary>For requests and answers. Members that a newer server adds to an answer are passed over.</summary>
    public static JsonSerializerOptions Options { get; } = Create(_ => { });

    /// <summary>For what users send. A misspelt or repeated member is refused, since ignoring it could change a number.</summary>
    internal static JsonSerializerOptions Strict { get; } = Create(BeStrict);

    /// <summary>For events: strict, and without nulls.</summary>
    internal static JsonSerializerOptions Stored { get; } = Create(options =>
    {
        BeStrict(options);
        options.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
        options.RespectNullableAnnotations = true;
        options.RespectRequiredConstructorParameters = true;
    });

    internal static void Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.CamelCase;
        options.NumberHandling = JsonNumberHandling.Strict;

        // Names and messages stay readable. This JSON is never placed inside HTML.
        options.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        options.Converters.Add(new UtcTimeConverter());
        AddWords<Model>(options);
        AddWords<Boundary>(options);
        AddWords<Decision>(options);
        AddWords<StudyStatus>(options);
        AddWords<ReviewStatus>(options);
        AddWords<ReportEffect>(options);
    }

    private static void AddWords<T>(JsonSerializerOptions options)
        where T : struct, Enum => options.Converters.Add(new WordConverter<T>());

    private static void BeStrict(JsonSerializerOptions options)
    {
        options.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        options.AllowDuplicateProperties = false;
    }

    private static JsonSerializerOptions Create(Action<JsonSerializerOptions> adjust)
    {
        var options = new JsonSerializerOptions();
        Configure(options);
        adjust(options);
        options.MakeReadOnly(populateMissingResolver: true);
        return options;
    }
}
