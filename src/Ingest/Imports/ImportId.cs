using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Sequential.Ingest;

/// <summary>An import's id follows from its file and options, so one that is run again is still one import.</summary>
internal static class ImportId
{
    private const int Bytes = 8;

    /// <summary>Any later option counts only where it is given, so that a file keeps its id from release to release.</summary>
    private static readonly string[] FirstOptions =
        ["Columns", "Where", "Allow", "Cumulative", "Weeks", "PeriodFormat", "DateOrder", "Decimal", "Sheet", "Encoding"];

    /// <summary>What an import's events record as their submission.</summary>
    public static string SubmissionOf(string id) => SubmissionRules.ImportPrefix + id;

    public static async Task<string> OfAsync(Stream file, ImportOptions options, CancellationToken cancellation)
    {
        file.Position = 0;
        var meaning = JsonSerializer.SerializeToUtf8Bytes(
            new { Read = MeaningOf(options.Read), options.Study, options.ExtractedAt });
        return Convert.ToHexStringLower(await HMACSHA256.HashDataAsync(meaning, file, cancellation), 0, Bytes);
    }

    /// <summary>Neither the order of the files nor their names change it.</summary>
    public static async Task<string> OfAsync(
        string protocol, IReadOnlyList<InputFile> files, ImportOptions options, CancellationToken cancellation)
    {
        List<string> ids = [];
        foreach (var file in files)
        {
            ids.Add(await OfAsync(file.Content, options, cancellation));
        }

        var all = JsonSerializer.SerializeToUtf8Bytes(ids.Order(StringComparer.Ordinal).Prepend(Name.Fold(protocol)));
        return Convert.ToHexStringLower(SHA256.HashData(all), 0, Bytes);
    }

    private static JsonObject MeaningOf(ReadOptions options)
    {
        var defaults = JsonSerializer.SerializeToNode(new ReadOptions())!;
        var given = JsonSerializer.SerializeToNode(options with { Allow = [] })!.AsObject();
        return new(
            from option in given
            where FirstOptions.Contains(option.Key) || !JsonNode.DeepEquals(option.Value, defaults[option.Key])
            select KeyValuePair.Create(option.Key, option.Value?.DeepClone()));
    }
}
