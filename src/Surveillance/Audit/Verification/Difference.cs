using System.Text.Json;

namespace Sequential.Surveillance;

/// <summary>Finds the first place where what was recorded is not what is worked out again.</summary>
internal static class Difference
{
    /// <summary>Processors round logarithms differently, and solvers stop at different digits.</summary>
    private const double RelativeTolerance = 1e-7;

    private const double AbsoluteTolerance = 1e-12;

    /// <returns>Words such as "look.observed is 7, but should be 8", or null if there is no difference.</returns>
    public static string? Between<T>(T? recorded, T expected)
        where T : class => Find(ToJson(recorded), ToJson(expected), "", "");

    private static JsonElement ToJson(object? value) => JsonSerializer.SerializeToElement(value, SequentialJson.Options);

    private static string? Find(JsonElement recorded, JsonElement expected, string path, string name) =>
        (recorded.ValueKind, expected.ValueKind) switch
        {
            (JsonValueKind.Object, JsonValueKind.Object) => InObject(recorded, expected, path),
            (JsonValueKind.Array, JsonValueKind.Array) when recorded.GetArrayLength() == expected.GetArrayLength() =>
                InArray(recorded, expected, path),
            (JsonValueKind.Number, JsonValueKind.Number) when IsInexact(name) && AreClose(recorded, expected) => null,
            _ when JsonElement.DeepEquals(recorded, expected) => null,
            _ => $"{path} is {Show(recorded)}, but should be {Show(expected)}",
        };

    private static string? InArray(JsonElement recorded, JsonElement expected, string path) =>
        recorded.EnumerateArray().Zip(expected.EnumerateArray())
            .Select((pair, index) => Find(pair.First, pair.Second, $"{path}[{index}]", ""))
            .FirstOrDefault(found => found is not null);

    private static string? InObject(JsonElement recorded, JsonElement expected, string path)
    {
        // A member that is left out when null shows only in the count.
        if (recorded.GetPropertyCount() != expected.GetPropertyCount())
        {
            return $"{path} has other members than it should";
        }

        return recorded.EnumerateObject().Zip(expected.EnumerateObject())
            .Select(pair =>
                Find(pair.First.Value, pair.Second.Value, $"{path}.{pair.First.Name}".TrimStart('.'), pair.First.Name))
            .FirstOrDefault(found => found is not null);
    }

    // All else is exact: counts, expected counts, thresholds and decisions.
    private static bool IsInexact(string name) =>
        name is "criticalValue" or "attainedAlpha" or "alphaSpent" or "llr" or "rr" or "rrLower" or "rrUpper"
            or "evidence" or "pValue" or "estimate" or "blockEstimate" or "blockPValue" or "designWith"
            or "lowerCriticalValue" or "midPLower" or "midPUpper";

    private static bool AreClose(JsonElement recorded, JsonElement expected) =>
        Math.Abs(recorded.GetDouble() - expected.GetDouble())
        <= AbsoluteTolerance + (RelativeTolerance * Math.Abs(expected.GetDouble()));

    private static string Show(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null => "absent",
        JsonValueKind.Object => "present",
        JsonValueKind.Array => $"a list of {value.GetArrayLength()}",
        JsonValueKind.String => Text.Quote(value.GetString() ?? ""),
        _ => value.GetRawText(),
    };
}
