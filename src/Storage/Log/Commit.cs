namespace Sequential.Storage;

/// <summary>One study's new events, each with its link in the chain, and the study and the signal that they lead to.</summary>
public sealed record Commit(
    string Key, IReadOnlyList<(StudyEvent Fact, RecordedEvent Recorded)> Events, StudyLog Study, Signal? Signal)
{
    /// <summary>The id of the call that made it, which Marten keeps as its first event's id.</summary>
    public Guid? Call { get; init; }

    internal static Commit Of(string key, Head? head, Change change, Origin origin)
    {
        var chain = Chain.Append(head, change.State.Registration.Study, change.Events, origin);
        var events = change.Events.Zip(chain).ToList();
        var signal = events.Select(next => StudyLog.SignalOf(change.State, next.First, next.Second)).OfType<Signal>();
        return new(key, events, new(Summary.Trim(change.State), Head.Of(chain[^1])), signal.FirstOrDefault());
    }
}
