using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace Sequential.Grains;

/// <summary>The one writer of a study: it loads, decides, appends, and only then answers.</summary>
[GrainType(TypeName)]
internal sealed partial class StudyGrain(
    Func<string, StudyWriter> open, Residents residents, ReleaseLevel level, TimeProvider clock, PlatformMetrics metrics,
    ILogger<StudyGrain> logger) : Grain, IStudyGrain
{
    public const string TypeName = "study";

    private const int Attempts = 3;

    private LinkedListNode<Residents.Resident>? _place;
    private ImportCheck? _checked;

    private string Key => this.GetPrimaryKeyString();

    private StudyWriter Log => field ??= open(Key);

    public Task<Outcome<Registered>> Register(string study, Registration registration, Solution solution, Call call) =>
        ExecuteAsync(new RegisterStudy(study, registration, solution), call);

    public Task<Outcome<Submitted>> Submit(Submission submission, Call call)
    {
        var now = clock.GetUtcNow();
        var name = submission.Id ?? call.Import?.Submission ?? ContentName.Of(submission);
        return ExecuteAsync(new SubmitReports(submission) { ScreenedAt = now, ReceivedAt = now, RecordedAs = name }, call, name);
    }

    // Even a first try checks: it may arrive after its own repeat, and would then force the next period's look.
    public Task<Outcome<Study>> ForceLook(string? period, Call call) =>
        ExecuteAsync(new ForceLook(period), call with { MayHaveRun = true });

    public Task<Outcome<Study>> PassDeadlines(Call call) => ExecuteAsync(new PassDeadlines(clock.GetUtcNow()), call);

    public Task<Outcome<Study>> Accept(Acceptance acceptance, Call call) => ExecuteAsync(new AcceptExtractions(acceptance), call);

    public Task<Outcome<Study>> Review(Review review, Call call) => ExecuteAsync(new ReviewSignal(review), call);

    public Task<Outcome<Study>> ReviewCharts(ReviewedCases review, Call call) => ExecuteAsync(RecordSupplement.Of(review), call);

    public Task<Outcome<Study>> Close(string? reason, Call call) => ExecuteAsync(new CloseStudy(reason), call);

    public Task<Outcome<Corrected>> Withdraw(Withdrawal withdrawal, Call call) =>
        ExecuteAsync(new WithdrawReports(withdrawal), call);

    public Task<Outcome<Corrected>> Amend(Amendment amendment, Call call) =>
        ExecuteAsync(new AmendStudy(amendment) { RescaledLimit = call.RescaledLimit }, call);

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        _place = residents.Admit(GrainContext);
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        residents.Release(_place);
        Log.Close();
        return Task.CompletedTask;
    }

    private async Task<Outcome<TAnswer>> ExecuteAsync<TAnswer>(
        StudyCommand<TAnswer> command, Call call, string? submission = null)
        where TAnswer : class
    {
        try
        {
            for (var attempt = 1; attempt <= Attempts; attempt++)
            {
                if (await TryExecuteAsync(command, call, submission) is { } answer)
                {
                    return answer;
                }
            }

            return Refusal.Unavailable("The study's log could not be written just now. Send the request again.");
        }
        catch (UnreadableEventException unreadable)
        {
            LogUnreadable(unreadable);
            return unreadable.ToRefusal();
        }
        catch (Exception fault) when (Database.IsUnavailable(fault))
        {
            return Database.Unreachable;
        }
        finally
        {
            residents.Weigh(_place, Log.ReportsHeld + (_checked?.Reports ?? 0));
        }
    }

    /// <returns>Null if another writer got in between, so that the command must be decided again.</returns>
    private async Task<Outcome<TAnswer>?> TryExecuteAsync<TAnswer>(StudyCommand<TAnswer> command, Call call, string? submission)
        where TAnswer : class
    {
        var state = await Log.LoadAsync(command);

        // After loading: a commit that is not found now is not in the state either, and so will stop this append.
        if (call.MayHaveRun && await Log.FindCommitAsync(call.Id) is var (before, made))
        {
            var receipt = Decider.Decide(before, command).Value?.Receipt ?? new();
            return command.Answer(before, new(made, receipt));
        }

        // An import checks every study before it stores any. If this one has not changed since, that decision stands.
        var run = call.Import?.Run;
        var wasChecked = !call.DryRun && _checked?.Run == run && _checked?.Head == Log.Head;
        var decided = (wasChecked ? _checked?.Decided : null) ?? await DecideAsync(state, command);
        _checked = call.DryRun && run is not null ? new(run.Value, Log.Head, decided) : null;
        if (decided.IsRefused || decided.Value.Change.Events.IsEmpty)
        {
            // An answer that appends nothing, such as "duplicate", is only as true as the state behind it.
            return await Log.IsCurrentAsync() ? decided.Select(nothing => command.Answer(state, nothing)) : null;
        }

        if (call.DryRun)
        {
            return command.Answer(state, decided.Value);
        }

        if (await level.RequireAsync(decided.Value.Change.Level) is { } upgrading)
        {
            return upgrading;
        }

        if (await TryAppendAsync(decided.Value.Change, call, submission) is not { } stored)
        {
            return null;
        }

        return command.Answer(state, decided.Value with { Change = stored });
    }

    /// <summary>Reports must flow during an upgrade, even if the log can then say less about them.</summary>
    private async Task<Outcome<Decided>> DecideAsync(StudyState? state, StudyCommand command)
    {
        var decided = Decider.Decide(state, command);
        var needed = decided.Value?.Change.Level ?? Release.First;
        var reached = await level.ReachedAsync(needed);
        var canDoWithLess = reached < needed && reached >= command.Level;
        return canDoWithLess ? Decider.Decide(state, command with { ClusterLevel = reached }) : decided;
    }

    /// <returns>The change with its commit's time and caller, or null if it was not stored.</returns>
    private async Task<Change?> TryAppendAsync(Change change, Call call, string? submission)
    {
        var origin = new Origin(call.By, clock.GetUtcNow(), submission ?? $"{call.Id}");
        var started = Stopwatch.GetTimestamp();
        if (await Log.TryAppendAsync(change, origin, call.Id) is not { } commit)
        {
            return null;
        }

        metrics.Committed(Stopwatch.GetElapsedTime(started));
        if (commit.Signals is [.., { Retracted: null } signal])
        {
            metrics.Signalled();
            LogSignal(signal.Study, signal.Period);
        }

        return change with { State = commit.Study.State };
    }

    [LoggerMessage(LogLevel.Information, "Study {Study} signalled in period {Period}")]
    private partial void LogSignal(string study, string period);

    [LoggerMessage(LogLevel.Error, "A study is stopped until its log can be read")]
    private partial void LogUnreadable(Exception fault);

    /// <summary>What an import's dry run decided, and on which event.</summary>
    private sealed record ImportCheck(Guid Run, Head? Head, Outcome<Decided> Decided)
    {
        public int Reports => Decided.Value?.Change.Events.OfType<ReportsReceived>().Sum(received => received.Reports.Count) ?? 0;
    }
}
