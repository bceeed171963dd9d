using Sequential.Contracts;
using Sequential.Surveillance;

namespace Sequential.Grains;

/// <summary>One study's new events, each with its link in the chain, and the state that they lead to.</summary>
internal sealed record Commit(string Key, IReadOnlyList<(StudyEvent Fact, RecordedEvent Recorded)> Events, StudyState State)
{
    public Head Head => Head.Of(Events[^1].Recorded);

    public Signal? Signal =>
        Events.Select(next => StudyLog.SignalOf(State, next.Fact, next.Recorded)).FirstOrDefault(signal => signal is not null);

    /// <summary>Present when this commit sums up the study's old periods, as <see cref="State"/> then does.</summary>
    public byte[]? Checkpoint { get; private init; }

    public static Commit Of(string key, Head? head, Change change, Origin origin)
    {
        var recorded = Chain.Append(head, change.State.Registration.Study, change.Events, origin);
        var commit = new Commit(key, [.. change.Events.Zip(recorded)], change.State);
        return Summary.IfDue(change.State) is { } summed
            ? commit with { State = summed, Checkpoint = Surveillance.Checkpoint.Write(summed, commit.Head) }
            : commit;
    }
}
