namespace Sequential.Surveillance;

/// <summary>One event in force, with the study before and after it.</summary>
/// <param name="Before">Null for the registration.</param>
/// <param name="Fact">The event.</param>
/// <param name="After">What it led to.</param>
/// <param name="Cause">The recorded event that it is, or that caused it.</param>
public sealed record HistoryStep(StudyState? Before, StudyEvent Fact, StudyState After, RecordedEvent Cause);

/// <summary>A report that corrected another's values. One that only grew is none.</summary>
public sealed record Revision(Stamp Stamp, ReceivedReport Report, Entry Before, Entry After);

/// <summary>A study's log, folded once. Its looks, revisions and explanation are all read off these steps.</summary>
/// <param name="Log">The real log, read to its end.</param>
/// <param name="Events">Its events, as they were recorded.</param>
/// <param name="Steps">
/// The history as it counts now. After a correction, that is the history of a twin which never saw the mistake.
/// </param>
public sealed record StudyHistory(StudyLog Log, IReadOnlyList<RecordedEvent> Events, IReadOnlyList<HistoryStep> Steps)
{
    public StudyState State => Log.State;

    /// <exception cref="UnreadableEventException">The log holds an event that this version cannot apply.</exception>
    public static StudyHistory Of(IReadOnlyList<RecordedEvent> events, CancellationToken cancellation)
    {
        StudyLog? log = null;
        List<HistoryStep> steps = [];
        foreach (var (index, recorded) in events.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var fact = recorded.Read();
            var before = log?.State;
            log = StudyLog.Read(log, recorded, fact, next: events.ElementAtOrDefault(index + 1));
            steps.Add(new(before, fact, log.State, recorded));
        }

        var isCorrected = steps.Exists(step => step.Fact is HistoryCorrected);
        return new(log!, events, isCorrected ? StepsOfTwin(log!.State, events) : steps);
    }

    /// <summary>
    /// The looks in force after one more event, for a reader that needs no state. The list is changed in place.
    /// </summary>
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

    public List<Look> Looks() => Steps.Select(step => step.Fact).Aggregate(new List<Look>(), LooksAfter);

    public List<Revision> Revisions() => [.. Steps.SelectMany(RevisionsIn)];

    private static IEnumerable<Revision> RevisionsIn(HistoryStep step)
    {
        if (step is not { Fact: ReportsReceived received, Before: { } before })
        {
            yield break;
        }

        foreach (var report in received.Reports.Where(report => report.Effect == ReportEffect.Revised))
        {
            var entry = Entry.Of(report, received.Cumulative);
            var replaced = before.Received[Source.Of(report)].Find(entry.Period);
            if (replaced is not null && !entry.IsNewDataAfter(replaced, before.Rules))
            {
                yield return new(Stamp.Of(step.Cause), report, replaced.AsSent, entry);
            }
        }
    }

    private static List<HistoryStep> StepsOfTwin(StudyState study, IReadOnlyList<RecordedEvent> events)
    {
        var registered = study.Registration with { BaselineRates = study.Rates };
        List<HistoryStep> steps = [new(null, registered, Evolution.Evolve(null, registered).WithoutInputs(), events[0])];
        foreach (var (cause, change) in Replay.TwinOf(study))
        {
            foreach (var fact in change.Events)
            {
                // The replay has the state after each step's last event already, which spares folding most reports twice.
                var before = steps[^1].After;
                var after = ReferenceEquals(fact, change.Events[^1]) ? change.State : before.Evolve(fact);
                steps.Add(new(before, fact, after, events[(int)cause - 1]));
            }
        }

        return steps;
    }
}
