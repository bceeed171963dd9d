using System.Text.Json;

namespace Sequential.Platform.Tests;

/// <summary>Compares JSON with what an earlier release gave. Members may be added, and sentences reworded.</summary>
internal sealed class RecordedJson(IReadOnlyList<string> passedOver)
{
    /// <summary>The last digits of a solved value depend on the processor.</summary>
    private const double Tolerance = 1e-7;

    /// <summary>
    /// Its largest LLR is at the look that passed its limit, which that release did not count towards a p-value.
    /// </summary>
    private const string EndedPastItsLimit = "event-limit";

    private static readonly string[] SentencesAndCursors = ["guarantee", "message", "notice", "summary", "next"];

    private static readonly string[] TimesAndHashes =
    [
        "at", "lastAt", "signalAt", "actualSignalAt", "hash", "headHash", "previousHash", "id", "signalId", "replacedBy",
        "submission",
    ];

    /// <summary>For an answer about the very events that the release stored.</summary>
    public static RecordedJson OfSameEvents { get; } = new(SentencesAndCursors);

    /// <summary>For an answer about events that were stored again, at another time.</summary>
    public static RecordedJson OfNewEvents { get; } = new([.. SentencesAndCursors, .. TimesAndHashes]);

    public IEnumerable<string> Differences(JsonElement recorded, JsonElement now, string path)
    {
        // The study at its signal did not say when, or by whom, its sites had been amended.
        if (recorded.ValueKind == JsonValueKind.Null && path.Contains(".then.corrections[", StringComparison.Ordinal))
        {
            return [];
        }

        if (recorded.ValueKind != now.ValueKind)
        {
            return [$"{path} was {recorded.ValueKind} {recorded}, and is {now.ValueKind} {now}."];
        }

        return recorded.ValueKind switch
        {
            JsonValueKind.Object => OfMembers(recorded, now, path),
            JsonValueKind.Array when path.EndsWith(".families[0].studies", StringComparison.Ordinal) =>
                OfItems(WithoutMovedStudy(recorded), WithoutMovedStudy(now), path),
            JsonValueKind.Array => OfItems(recorded, now, path),
            JsonValueKind.Number when AreClose(recorded.GetDouble(), now.GetDouble()) => [],
            _ when JsonElement.DeepEquals(recorded, now) => [],
            _ => [$"{path} was {recorded}, and is {now}."],
        };
    }

    private static bool AreClose(double recorded, double now) => Math.Abs(recorded - now) <= Tolerance * Math.Abs(recorded);

    /// <summary>That release also counted every dose as fully followed.</summary>
    private static bool WasWrong(JsonElement parent, string member) =>
        member == "perMillionDoses" || (member is "evidence" or "pValue" && HasEndedPastItsLimit(parent));

    private static bool HasEndedPastItsLimit(JsonElement study) =>
        study.TryGetProperty("study", out var name) && name.ToString() == EndedPastItsLimit;

    private static JsonElement WithoutMovedStudy(JsonElement ranked) =>
        JsonSerializer.SerializeToElement(ranked.EnumerateArray().Where(study => !HasEndedPastItsLimit(study)));

    private IEnumerable<string> OfMembers(JsonElement recorded, JsonElement now, string path) => recorded.EnumerateObject()
        .Where(member => !passedOver.Contains(member.Name) && !WasWrong(recorded, member.Name))
        .SelectMany(member => now.TryGetProperty(member.Name, out var value)
            ? Differences(member.Value, value, $"{path}.{member.Name}")
            : [$"{path}.{member.Name} is gone."]);

    private IEnumerable<string> OfItems(JsonElement recorded, JsonElement now, string path)
    {
        if (recorded.GetArrayLength() != now.GetArrayLength())
        {
            return [$"{path} had {recorded.GetArrayLength()} items, and has {now.GetArrayLength()}."];
        }

        return recorded.EnumerateArray().SelectMany((item, index) => Differences(item, now[index], $"{path}[{index}]"));
    }
}
