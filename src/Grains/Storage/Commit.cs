using Sequential.Contracts;
using Sequential.Surveillance;

namespace Sequential.Grains;

/// <summary>One study's new events, each with its link in the chain, and the state that they lead to.</summary>
internal sealed record Commit(string Key, IReadOnlyList<(StudyEvent Fact, RecordedEvent Recorded)> Events, StudyState State)
{
    /// <summary>The id of the <see cref="Contracts.Call"/> that made it, which Marten keeps as its first event's id.</summary>
    public Guid? Call { get; init; }

    public Head Head => Head.Of(Events[^1].Recorded);

    public Signal? Signal =>
        Events.Select(next => StudyLog.SignalOf(State, next.Fact, next.Recorded)).FirstOrDefault(signal => signal is not null);

    public static Commit Of(string key, Head? head, Change change, Origin origin) => new(
        key,
        [.. change.Events.Zip(Chain.Append(head, change.State.Registration.Study, change.Events, origin))],
        Summary.SumUp(change.State, atLeast: Summary.RecentPeriods));
}
