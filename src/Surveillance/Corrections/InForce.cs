namespace Sequential.Surveillance;

/// <summary>
/// A study's history as it counts now. After a correction, that is the log of a twin which never saw the mistake.
/// </summary>
/// <param name="Log">The real log, read to its end.</param>
/// <param name="Events">Each event in force, with the recorded one that caused it.</param>
public sealed record InForce(StudyLog Log, IReadOnlyList<(StudyEvent Fact, RecordedEvent Cause)> Events)
{
    /// <exception cref="UnreadableEventException">The log holds an event that this version cannot apply.</exception>
    public static InForce Of(IReadOnlyList<RecordedEvent> events, CancellationToken cancellation)
    {
        StudyLog? log = null;
        List<(StudyEvent Fact, RecordedEvent Cause)> recorded = [];
        foreach (var next in events)
        {
            cancellation.ThrowIfCancellationRequested();
            recorded.Add((next.Read(), next));
            log = StudyLog.Read(log, next, recorded[^1].Fact);
        }

        var state = log!.State;
        return new(log, !recorded.Exists(one => one.Fact is HistoryCorrected) ? recorded :
        [
            (state.Registration with { BaselineRates = state.Rates }, events[0]),
            .. Replay.TwinOf(state).Select(twin => (twin.Fact, events[(int)twin.Cause - 1])),
        ]);
    }

    /// <summary>The looks in force after one more event. The list is changed in place.</summary>
    public static List<Look> LooksAfter(List<Look> looks, StudyEvent fact)
    {
        if (fact is LookTaken taken)
        {
            looks.Add(taken.Look);
        }
        else if (fact is HistoryCorrected { Replayed: var replayed })
        {
            var kept = Math.Clamp(replayed.Kept, 0, looks.Count);
            looks.RemoveRange(kept, looks.Count - kept);
            looks.AddRange(replayed.Looks);
        }

        return looks;
    }

    /// <summary>Each event with the state before it, which is null for the first, and the state after.</summary>
    public IEnumerable<(StudyState? Before, StudyEvent Fact, StudyState After, RecordedEvent Cause)> Steps()
    {
        StudyState? state = null;
        foreach (var (fact, cause) in Events)
        {
            var before = state;
            yield return (before, fact, state = state.Evolve(fact).WithoutInputs(), cause);
        }
    }
}
