using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Unicode;

namespace Sequential.Surveillance;

/// <summary>A line of an export as JSON. The reports of a large submission stay bytes, and are parsed a part at a time.</summary>
/// <remarks>One event can hold 250,000 reports, whose objects alone would take several times the memory of their study.</remarks>
internal sealed class ParsedLine
{
    private const int PartBytes = 32 * 1024;
    private const int LargestValue = 32 * 1024 * 1024;

    private readonly ReadOnlyMemory<byte> _bytes;
    private readonly List<Range> _parts;

    /// <exception cref="JsonException">The line is not one JSON object with distinct members.</exception>
    public ParsedLine(Line line)
    {
        _bytes = line.Bytes;
        var bytes = _bytes.Span;
        if (line.IsTooLong)
        {
            throw new JsonException("It is longer than any event can be.");
        }

        if (!Utf8.IsValid(bytes))
        {
            throw new JsonException("It is not valid UTF-8.");
        }

        _parts = bytes.Length > PartBytes ? FindParts(bytes) : [];
        Json = _parts.Count == 0 ? Parse(bytes) : Parse([.. bytes[.._parts[0].Start], .. bytes[_parts[^1].End..]]);
        if (Json.ValueKind != JsonValueKind.Object)
        {
            throw new JsonException("It is not a JSON object.");
        }
    }

    /// <summary>The line, without the reports that <see cref="Reports"/> gives in parts.</summary>
    public JsonElement Json { get; }

    public T As<T>() => Json.Deserialize<T>(StrictJson.Stored)!;

    /// <summary>What <see cref="Chain.HashOf"/> gives for the whole event.</summary>
    public string Hash()
    {
        var canonical = CanonicalJson.Bytes(Json, without: "hash").Span;
        if (_parts.Count == 0)
        {
            return Convert.ToHexStringLower(SHA256.HashData(canonical));
        }

        var reader = new Utf8JsonReader(canonical);
        EnterReports(ref reader);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(canonical[..(int)reader.BytesConsumed]);
        foreach (var (index, part) in _parts.Index())
        {
            hash.AppendData(index > 0 ? ","u8 : []);
            hash.AppendData(CanonicalJson.Bytes(Parse(part)).Span[1..^1]);
        }

        hash.AppendData(canonical[(int)reader.BytesConsumed..]);
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    /// <summary>The reports of <paramref name="received"/>, which was read from this line, in one or more parts.</summary>
    public IEnumerable<IReadOnlyList<ReceivedReport>> Reports(ReportsReceived received) => _parts.Count == 0
        ? [received.Reports]
        : _parts.Select(part => Parse(part).Deserialize<List<ReceivedReport>>(StrictJson.Stored)!);

    private static JsonElement Parse(ReadOnlySpan<byte> json) => json.Length <= LargestValue
        ? JsonElement.Parse(json, new() { AllowDuplicateProperties = false })
        : throw new JsonException("It holds a value larger than any that a server accepts.");

    private static List<Range> FindParts(ReadOnlySpan<byte> json)
    {
        List<Range> parts = [];
        var reader = new Utf8JsonReader(json);
        if (!EnterReports(ref reader))
        {
            return parts;
        }

        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            var start = (int)reader.TokenStartIndex;
            reader.Skip();
            if (parts is [.., var last] && start - last.Start.Value < PartBytes)
            {
                parts[^1] = last.Start..(int)reader.BytesConsumed;
            }
            else
            {
                parts.Add(start..(int)reader.BytesConsumed);
            }
        }

        return parts;
    }

    private static bool EnterReports(ref Utf8JsonReader reader) =>
        reader.Read() && Enter(ref reader, "data"u8) && Enter(ref reader, "reports"u8)
        && reader.TokenType == JsonTokenType.StartArray;

    private static bool Enter(ref Utf8JsonReader reader, ReadOnlySpan<byte> member)
    {
        var isObject = reader.TokenType == JsonTokenType.StartObject;
        while (isObject && reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            if (reader.ValueTextEquals(member))
            {
                return reader.Read();
            }

            reader.Skip();
        }

        return false;
    }

    private JsonElement Parse(Range part) => Parse([(byte)'[', .. _bytes.Span[part], (byte)']']);
}
