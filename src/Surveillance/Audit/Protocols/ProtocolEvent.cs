using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Sequential.Surveillance;

[JsonConverter(typeof(WordConverter<ProtocolEventType>))]
public enum ProtocolEventType
{
    /// <summary>The first version.</summary>
    Registered,

    /// <summary>A later version, which adds to the one before or changes it.</summary>
    Amended,

    /// <summary>Every study has been brought in line with the version before this event.</summary>
    Applied,
}

/// <summary>One link in a protocol's hash chain. It is a stored format, in the database and in exports.</summary>
public sealed record ProtocolEvent
{
    /// <summary>The protocol's name, as first spelled.</summary>
    public required string Protocol { get; init; }

    /// <summary>Its place in the protocol's log, from 1.</summary>
    public required int Number { get; init; }

    public required ProtocolEventType Type { get; init; }

    public required DateTimeOffset At { get; init; }

    public required string By { get; init; }

    /// <summary>What was registered or amended. An event of the type <c>applied</c> has none.</summary>
    public ProtocolContent? Content { get; init; }

    public string? PreviousHash { get; init; }

    /// <summary>SHA-256, in lower-case hex, of this event's canonical bytes without this member.</summary>
    public required string Hash { get; init; }

    /// <summary>The event that follows <paramref name="last"/>: a version, or without content its being applied.</summary>
    public static ProtocolEvent After(
        ProtocolEvent? last, string protocol, ProtocolContent? content, string by, DateTimeOffset now)
    {
        var at = now.AddTicks(-(now.UtcTicks % TimeSpan.TicksPerMicrosecond)).ToUniversalTime();
        var next = new ProtocolEvent
        {
            Protocol = last?.Protocol ?? protocol,
            Number = (last?.Number ?? 0) + 1,
            Type = TypeAfter(last, content),
            At = last?.At > at ? last.At : at,
            By = by,
            Content = content,
            PreviousHash = last?.Hash,
            Hash = "",
        };
        return next with { Hash = HashOf(next.ToJson()) };
    }

    public static ProtocolEvent Read(JsonElement json) =>
        json.Deserialize<ProtocolEvent>(StrictJson.Stored) ?? throw new JsonException("It is null.");

    public JsonElement ToJson() => JsonSerializer.SerializeToElement(this, StrictJson.Stored);

    internal static string HashOf(JsonElement json) =>
        Convert.ToHexStringLower(SHA256.HashData(CanonicalJson.Bytes(json, without: "hash").Span));

    internal static ProtocolEventType TypeAfter(ProtocolEvent? last, ProtocolContent? content) => (last, content) switch
    {
        (null, _) => ProtocolEventType.Registered,
        (_, null) => ProtocolEventType.Applied,
        _ => ProtocolEventType.Amended,
    };
}

/// <summary>One version of a protocol.</summary>
/// <param name="Text">The file as it was written.</param>
/// <param name="TextHash">The hash of its keys and values, which plans and counted folders quote.</param>
/// <param name="Baseline">The rates or the counted baseline that came with it.</param>
/// <param name="Studies">The studies that it has.</param>
/// <param name="Changes">How it differs from the version before, in words.</param>
/// <param name="Reason">Why it was amended. One that only adds studies needs none.</param>
public sealed record ProtocolContent(
    string Text, string TextHash, JsonElement Baseline, IReadOnlyList<string> Studies, IReadOnlyList<string> Changes,
    string? Reason = null);
