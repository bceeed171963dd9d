using Sequential.Statistics;

namespace Sequential.Reads;

/// <summary>An auditor's questions about one study. None of them stores anything in its log or activates its grain.</summary>
public sealed class StudyAudit(
    StudyQueries queries, StudyReader reader, SignalContext context, Exports exports, CriticalValues criticalValues,
    SolverThreads threads)
{
    public async Task<Outcome<Explanation>> ExplainAsync(string study, AsOf asOf, CancellationToken cancellation)
    {
        var explained = await reader.FromHistoryAsync(study, asOf, [], Explanations.Of, cancellation);
        return explained.IsRefused || asOf != default ? explained : await context.AddAsync(explained.Value, cancellation);
    }

    /// <summary>Replays the study under its own design with <paramref name="changes"/>, and on other data.</summary>
    public async Task<Outcome<WhatIfResult>> WhatIfAsync(
        string study, StudyDesign changes, Sensitivity data, AsOf asOf, CancellationToken cancellation)
    {
        var events = await queries.EventsAsync(study, asOf, cancellation);
        if (events.IsRefused)
        {
            return events.Refusal;
        }

        try
        {
            var design = WhatIf.Design(WhatIf.FirstDesign(events.Value), changes);
            var solution = design.IsRefused ? design.Refusal : await criticalValues.SolveAsync(design.Value, cancellation);
            if (solution.IsRefused)
            {
                return solution.Refusal;
            }

            return await threads.RunAsync(
                Lane.Slow, _ => WhatIf.Replay(events.Value, solution.Value, cancellation, data), cancellation);
        }
        catch (UnreadableEventException unreadable)
        {
            return unreadable.ToRefusal();
        }
    }

    /// <summary>The server's own verdict on a study's log and read model. Lines are those of its export.</summary>
    public Task<Outcome<Verification>> VerifyAsync(string study, CancellationToken cancellation) =>
        VerifyAsync(study, Lane.Slow, cancellation);

    internal Task<Outcome<Verification>> VerifyAsync(string study, Lane lane, CancellationToken cancellation) =>
        threads.RunAsync(lane, options => Verify(new() { Study = study }, options), cancellation);

    /// <summary>The same of more than one study.</summary>
    public Task<Outcome<Verification>> VerifyAsync(ExportScope scope, CancellationToken cancellation) =>
        threads.RunAsync(Lane.Slow, options => Verify(scope, options), cancellation);

    /// <remarks>It blocks its own thread for each line, so that no part of the check moves to the threads of requests.</remarks>
    private Outcome<Verification> Verify(ExportScope scope, SolveOptions options)
    {
        using var check = new ExportCheck(new(), options);
        var opened = exports.OpenAsync(scope, readModel: true, options.CancellationToken).GetAwaiter().GetResult();
        if (opened.IsRefused)
        {
            return opened.Refusal;
        }

        try
        {
            var lines = opened.Value.Lines.ToBlockingEnumerable(options.CancellationToken);
            return check.RunAsync(lines.ToAsyncEnumerable()).GetAwaiter().GetResult();
        }
        finally
        {
            opened.Value.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }
}
