using Sequential.Contracts;
using Sequential.Surveillance;

namespace Sequential.Grains;

/// <summary>One study's new events, each with its link in the chain, and the study and the signal that they lead to.</summary>
internal sealed record Commit(
    string Key, IReadOnlyList<(StudyEvent Fact, RecordedEvent Headers)> Events, StudyLog Study, Signal? Signal)
{
    /// <summary>The id of the <see cref="Contracts.Call"/> that made it, which Marten keeps as its first event's id.</summary>
    public Guid? Call { get; init; }

    public static Commit Of(string key, Head? head, Change change, Origin origin)
    {
        var state = Summary.SumUp(change.State, atLeast: Summary.RecentPeriods);
        var links = Chain.Link(head, state.Registration.Study, change.Events, origin);
        var events = change.Events.Zip(links, (fact, link) => (Fact: fact, link.Headers)).ToList();
        var signal = events.Select(next => StudyLog.SignalOf(state, next.Fact, next.Headers)).OfType<Signal>().FirstOrDefault();
        return new(key, events, new(state, Head.Of(events[^1].Headers)), signal);
    }
}
