using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Sequential.Statistics;

namespace Sequential.Contracts;

/// <summary>How Sequential reads and writes JSON.</summary>
public static class SequentialJson
{
    /// <summary>For requests and answers. Members that a newer server adds to an answer are passed over.</summary>
    public static JsonSerializerOptions Options { get; } = Create();

    private static JsonSerializerOptions Create()
    {
        var options = new JsonSerializerOptions
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            NumberHandling = JsonNumberHandling.Strict,

            // Names and messages stay readable. This JSON is never placed inside HTML.
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            Converters =
            {
                new UtcTimeConverter(), new WordConverter<Model>(), new WordConverter<Boundary>(), new WordConverter<Decision>(),
                new WordConverter<StudyStatus>(), new WordConverter<ReviewStatus>(), new WordConverter<History>(),
                new WordConverter<Spending>(), new WordConverter<Tails>(), new WordConverter<Objective>(),
            },
        };
        options.MakeReadOnly(populateMissingResolver: true);
        return options;
    }
}
