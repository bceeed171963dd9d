using System.Text.Json;

namespace Sequential.Surveillance;

/// <summary>An event as the log holds it: who caused it and when, and its link in the study's hash chain.</summary>
public sealed record RecordedEvent
{
    /// <summary>The study's name, as first spelled.</summary>
    public required string Study { get; init; }

    /// <summary>The event's place in the study's log, from 1.</summary>
    public required long Version { get; init; }

    /// <summary>The event's stored name.</summary>
    public required string Type { get; init; }

    /// <summary>The server's time, in UTC. It never decreases within a study.</summary>
    public required DateTimeOffset At { get; init; }

    /// <summary>The caller's identity.</summary>
    public required string By { get; init; }

    /// <summary>The submission's id, or one that the server made. The events of one commit share it.</summary>
    public required string Submission { get; init; }

    // It stays JSON here, so that a log can be exported and hashed even if it cannot be read.
    /// <summary>The event's content, which depends on its type.</summary>
    public required JsonElement Data { get; init; }

    /// <summary>The hash of the event before; null on the first.</summary>
    public string? PreviousHash { get; init; }

    /// <summary>SHA-256, in lower-case hex, of this event's canonical bytes without this member.</summary>
    public required string Hash { get; init; }

    /// <exception cref="UnreadableEventException">The type is unknown, or the data do not fit it.</exception>
    public StudyEvent Read()
    {
        if (!EventTypes.ByName.TryGetValue(Type, out var type))
        {
            throw new UnreadableEventException(
                this, "its type is unknown to this version of Sequential; a newer one may have written it.");
        }

        try
        {
            return Data.Deserialize(type, StrictJson.Stored) as StudyEvent ?? throw new JsonException("It has no data.");
        }
        catch (JsonException fault)
        {
            throw new UnreadableEventException(this, fault.Message);
        }
    }
}

/// <summary>Stops one study. Skipping the event instead could give a wrong number.</summary>
public sealed class UnreadableEventException(RecordedEvent recorded, string reason)
    : Exception($"Event {recorded.Version} ({Text.Quote(recorded.Type)}) of study {Text.Quote(recorded.Study)} "
        + $"cannot be read: {reason}")
{
    public Refusal ToRefusal() => new(RefusalKind.Unreadable, [new("study", Message)]);
}
