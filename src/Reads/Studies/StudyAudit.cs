using Sequential.Statistics;

namespace Sequential.Reads;

/// <summary>An auditor's questions about one study. None of them stores anything in its log or activates its grain.</summary>
public sealed class StudyAudit(StudyQueries queries, Exports exports, CriticalValues criticalValues)
{
    public Task<Outcome<Explanation>> ExplainAsync(string study, AsOf asOf, CancellationToken cancellation) =>
        ReplayAsync(study, asOf, events => SignalHistory.Explain(events, cancellation), cancellation);

    /// <summary>Replays the study under its own design with <paramref name="changes"/>, and on other data.</summary>
    public async Task<Outcome<WhatIfResult>> WhatIfAsync(
        string study, StudyDesign changes, Sensitivity data, AsOf asOf, CancellationToken cancellation)
    {
        var actual = await queries.StudyAsync(study, new(Version: 1), cancellation);
        var design = actual.IsRefused ? actual.Refusal : WhatIf.Design(actual.Value.Design, changes);
        var solution = design.IsRefused ? design.Refusal : await criticalValues.SolveAsync(design.Value, cancellation);
        return solution.IsRefused
            ? solution.Refusal
            : await ReplayAsync(study, asOf, events => WhatIf.Replay(events, solution.Value, cancellation, data), cancellation);
    }

    /// <summary>The server's own verdict on a study's log and read model. Lines are those of its export.</summary>
    public async Task<Outcome<Verification>> VerifyAsync(string study, CancellationToken cancellation)
    {
        using var check = new ExportCheck(new(), new SolveOptions { SingleThreaded = true, CancellationToken = cancellation });
        return await exports.ReadAsync(study, readModel: true, check.RunAsync, cancellation);
    }

    private async Task<Outcome<T>> ReplayAsync<T>(
        string study, AsOf asOf, Func<List<RecordedEvent>, Outcome<T>> replay, CancellationToken cancellation)
        where T : class
    {
        var events = await queries.EventsAsync(study, asOf, cancellation);
        try
        {
            return events.IsRefused ? events.Refusal : replay(events.Value);
        }
        catch (UnreadableEventException unreadable)
        {
            return unreadable.ToRefusal();
        }
    }
}
