using JasperFx.Events;
using Marten;

namespace Sequential.Storage;

internal static class Appends
{
    /// <summary>Adds a study's events to a transaction, which fails unless the log ends just before them.</summary>
    /// <param name="session">The transaction.</param>
    /// <param name="key">The study's stream.</param>
    /// <param name="events">In order, each with its link in the chain.</param>
    /// <param name="id">Kept as the first event's id.</param>
    public static void Append(
        this IDocumentSession session, string key, IReadOnlyList<(StudyEvent Fact, RecordedEvent Recorded)> events,
        Guid? id = null)
    {
        var facts = events.Select(next => (object)next.Fact).ToArray();
        var stream = events[0].Recorded.Version == 1
            ? session.Events.StartStream(key, facts)
            : session.Events.Append(key, expectedVersion: events[^1].Recorded.Version, facts);
        stream.Events[0].Id = id ?? stream.Events[0].Id;
        foreach (var (stored, (_, recorded)) in stream.Events.Zip(events))
        {
            SetHeaders(stored, recorded);
        }
    }

    private static void SetHeaders(IEvent stored, RecordedEvent recorded)
    {
        stored.SetHeader("study", recorded.Study);
        stored.SetHeader("at", UtcTime.Format(recorded.At));
        stored.SetHeader("by", recorded.By);
        stored.SetHeader("submission", recorded.Submission);
        stored.SetHeader("hash", recorded.Hash);
        if (recorded.PreviousHash is { } previous)
        {
            stored.SetHeader("previousHash", previous);
        }
    }
}
