using System.Security.Cryptography;
using System.Text.Json;

namespace Sequential.Surveillance;

/// <summary>Who caused a commit, when, and under which id.</summary>
public sealed record Origin(string By, DateTimeOffset At, string Submission);

/// <summary>The end of a study's log.</summary>
public sealed record Head(long Version, DateTimeOffset At, string Hash)
{
    public static Head Of(RecordedEvent recorded) => new(recorded.Version, recorded.At, recorded.Hash);
}

/// <summary>Links a study's events by SHA-256, so that none can change without changing every hash after it.</summary>
public static class Chain
{
    public static List<RecordedEvent> Append(Head? head, string study, IEnumerable<StudyEvent> events, Origin origin)
    {
        // PostgreSQL keeps microseconds. Silos' clocks differ, yet "as of" needs times that never go back.
        var at = origin.At.AddTicks(-(origin.At.UtcTicks % TimeSpan.TicksPerMicrosecond)).ToUniversalTime();
        if (head?.At > at)
        {
            at = head.At;
        }

        List<RecordedEvent> chain = [];
        foreach (var fact in events)
        {
            var version = (head?.Version ?? 0) + 1;
            var type = EventTypes.NameOf(fact);
            var hashed = Stored(new Hashed(study, version, type, at, origin.By, origin.Submission, fact, head?.Hash));
            chain.Add(new()
            {
                Study = study,
                Version = version,
                Type = type,
                At = at,
                By = origin.By,
                Submission = origin.Submission,
                Data = hashed.GetProperty("data"),
                PreviousHash = head?.Hash,
                Hash = Sha256(hashed),
            });
            head = Head.Of(chain[^1]);
        }

        return chain;
    }

    public static string HashOf(RecordedEvent recorded) => Sha256(Stored(recorded), without: "hash");

    /// <summary>SHA-256 of a value's canonical bytes, in lower-case hex.</summary>
    internal static string Digest(object value) => Sha256(Stored(value));

    private static string Sha256(JsonElement value, string? without = null) =>
        Convert.ToHexStringLower(SHA256.HashData(CanonicalJson.Bytes(value, without).Span));

    private static JsonElement Stored(object value) =>
        JsonSerializer.SerializeToElement(value, value.GetType(), StrictJson.Stored);

    /// <summary>A <see cref="RecordedEvent"/> before it has its hash.</summary>
    private sealed record Hashed(
        string Study, long Version, string Type, DateTimeOffset At, string By, string Submission, object Data,
        string? PreviousHash);
}
