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
        at = head?.At > at ? head.At : at;

        List<RecordedEvent> chain = [];
        foreach (var fact in events)
        {
            var unsealed = new RecordedEvent
            {
                Study = study,
                Version = (head?.Version ?? 0) + 1,
                Type = EventTypes.NameOf(fact),
                At = at,
                By = origin.By,
                Submission = origin.Submission,
                Data = Stored(fact),
                PreviousHash = head?.Hash,
                Hash = "",
            };
            chain.Add(unsealed with { Hash = HashOf(unsealed) });
            head = Head.Of(chain[^1]);
        }

        return chain;
    }

    public static string HashOf(RecordedEvent recorded) => Digest(recorded, without: "hash");

    /// <summary>SHA-256 of a value's canonical bytes, in lower-case hex.</summary>
    internal static string Digest(object value, string? without = null) =>
        Convert.ToHexStringLower(SHA256.HashData(CanonicalJson.Bytes(Stored(value), without).Span));

    private static JsonElement Stored(object value) =>
        JsonSerializer.SerializeToElement(value, value.GetType(), StrictJson.Stored);
}
