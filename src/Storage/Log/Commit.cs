using System.Collections.Immutable;

namespace Sequential.Storage;

/// <summary>One study's new events, each with its link in the chain.</summary>
/// <param name="Key">The study's stream.</param>
/// <param name="Events">The events.</param>
/// <param name="Study">The study that they lead to.</param>
/// <param name="Signals">The signals that they raise or retract.</param>
public sealed record Commit(
    string Key, IReadOnlyList<(StudyEvent Fact, RecordedEvent Recorded)> Events, StudyLog Study, ImmutableList<Signal> Signals)
{
    /// <summary>The id of the call that made it, which Marten keeps as its first event's id.</summary>
    public Guid? Call { get; init; }

    internal ListedRows Rows => ListedRows.Of(Study with { Signals = Signals });

    internal static Commit Of(string key, Head? head, Change change, Origin origin, ImmutableList<Signal>? signals = null)
    {
        var events = change.Events.Zip(Chain.Append(head, change.State.Registration.Study, change.Events, origin)).ToList();
        var before = signals ?? [];
        var study = new StudyLog(Summary.Trim(change.State), Head.Of(events[^1].Second)) { Signals = before };
        foreach (var (fact, recorded) in events)
        {
            study = StudyLog.After(study.State, study.Signals, fact, recorded);
        }

        return new(key, events, study, study.Signals.RemoveRange(before));
    }
}
