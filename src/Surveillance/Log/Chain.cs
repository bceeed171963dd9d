using System.Security.Cryptography;
using System.Text.Json;
using Sequential.Contracts;

namespace Sequential.Surveillance;

/// <summary>Who caused a commit, when, and under which id.</summary>
internal sealed record Origin(string By, DateTimeOffset At, string Submission);

/// <summary>The end of a study's log.</summary>
internal sealed record Head(long Version, DateTimeOffset At, string Hash)
{
    public static Head Of(RecordedEvent recorded) => new(recorded.Version, recorded.At, recorded.Hash);
}

/// <summary>Links a study's events by SHA-256, so that none can change without changing every hash after it.</summary>
internal static class Chain
{
    public static List<RecordedEvent> Append(Head? head, string study, IEnumerable<StudyEvent> events, Origin origin) =>
        [.. Link(head, study, events, origin).Select(link => link.Headers with { Data = JsonElement.Parse(link.Data) })];

    /// <summary>As <see cref="Append"/>, but the data stay apart and unparsed, since a commit never reads them.</summary>
    public static IEnumerable<(RecordedEvent Headers, byte[] Data)> Link(
        Head? head, string study, IEnumerable<StudyEvent> events, Origin origin)
    {
        // PostgreSQL keeps microseconds. Silos' clocks differ, yet "as of" needs times that never go back.
        var at = origin.At.AddTicks(-(origin.At.UtcTicks % TimeSpan.TicksPerMicrosecond)).ToUniversalTime();
        at = head?.At > at ? head.At : at;

        foreach (var fact in events)
        {
            var data = CanonicalSerializer.Bytes(fact);
            var unsealed = new RecordedEvent
            {
                Study = study,
                Version = (head?.Version ?? 0) + 1,
                Type = EventTypes.NameOf(fact),
                At = at,
                By = origin.By,
                Submission = origin.Submission,
                Data = default,
                PreviousHash = head?.Hash,
                Hash = "",
            };
            var headers = unsealed with { Hash = HashWith(data, unsealed) };
            head = Head.Of(headers);
            yield return (headers, data);
        }
    }

    public static string HashOf(RecordedEvent recorded) => HashWith(CanonicalJson.Bytes(recorded.Data), recorded);

    /// <summary>SHA-256 of a value's canonical bytes, in lower-case hex.</summary>
    public static string Digest(object value) => Convert.ToHexStringLower(SHA256.HashData(CanonicalSerializer.Bytes(value)));

    private static string HashWith(ReadOnlyMemory<byte> data, RecordedEvent recorded) => Digest(new
    {
        recorded.At,
        recorded.By,
        Data = data,
        recorded.PreviousHash,
        recorded.Study,
        recorded.Submission,
        recorded.Type,
        recorded.Version,
    });
}
