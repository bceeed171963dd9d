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

    private LinkedListNode<IGrainContext>? _place;

    private string Key => this.GetPrimaryKeyString();

    private StudyWriter Log => field ??= open(Key);

    public async Task<Outcome<Registered>> Register(string study, Registration registration, Solution solution, Call call) =>
        (await Execute(call, () => Log.LoadAsync(null), state => RegistrationRules.Decide(state, study, registration, solution)))
            .Select(RegistrationRules.Answer);

    public async Task<Outcome<Submitted>> Submit(Submission submission, Call call)
    {
        var outcome = await ExecuteAsync(evenWithoutNews: false);

        // A corrected file repeats what its forerunner had right, and that must outlast the forerunner's withdrawal.
        if (outcome.Value is { Events.IsEmpty: true } && call is { DryRun: false, Import: { HasNews: true } import }
            && !await Log.HasSubmissionAsync(import.Submission))
        {
            outcome = await ExecuteAsync(evenWithoutNews: true);
        }

        return outcome.Select(SubmissionRules.Answer);

        Task<Outcome<Change>> ExecuteAsync(bool evenWithoutNews) => Execute(
            call, () => Log.LoadAsync(state => !Summary.Suffices(state, submission)),
            IfRegistered(state => SubmissionRules.Decide(state, submission, clock.GetUtcNow(), evenWithoutNews)),
            submission.Id ?? call.Import?.Submission);
    }

    // Even a first try checks: it may arrive after its own repeat, and would then force the next period's look.
    public Task<Outcome<Study>> ForceLook(string? period, Call call) => Analyst(
        call with { MayHaveRun = true }, state => AnalystRules.ForceLook(state, period), state => state.Summary is not null);

    public Task<Outcome<Study>> Review(Review review, Call call) => Analyst(call, state => AnalystRules.Review(state, review));

    public Task<Outcome<Study>> Close(string? reason, Call call) => Analyst(call, state => AnalystRules.Close(state, reason));

    public Task<Outcome<Corrected>> Withdraw(Withdrawal withdrawal, Call call) =>
        Correct(call, state => CorrectionRules.Withdraw(state, withdrawal));

    public Task<Outcome<Corrected>> Amend(Amendment amendment, Call call) =>
        Correct(call, state => CorrectionRules.Amend(state, amendment));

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

    private async Task<Outcome<Change>> Execute(
        Call call, Func<Task<StudyState?>> load, Func<StudyState?, Outcome<Change>> decide, string? submissionId = null)
    {
        try
        {
            for (var attempt = 1; attempt <= Attempts; attempt++)
            {
                var state = await load();

                // After loading: a commit that is not found now is not in the state either, and so will stop this append.
                if (call.MayHaveRun && await Log.FindCommitAsync(call.Id) is var (before, made))
                {
                    return made with { Remarks = decide(before).Value?.Remarks ?? Remarks.None };
                }

                // An answer that appends nothing, such as "duplicate", is only as true as the state behind it.
                var decided = decide(state);
                var answer = decided.Value is not { Events.IsEmpty: false } change ? (await Log.IsCurrentAsync() ? decided : null)
                    : call.DryRun ? decided
                    : await TryAppend(change, call, submissionId);
                if (answer is not null)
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
    }

    /// <returns>Null if the change must be decided again.</returns>
    private async Task<Outcome<Change>?> TryAppend(Change change, Call call, string? submissionId)
    {
        // Reports must flow during an upgrade, even if their repeats can then only be counted.
        var mustLeaveOut = change.Level > Release.First && await level.AwaitsUpgradeAsync(Release.Second) is not null;
        change = mustLeaveOut ? change.WithoutRepeats() : change;
        if (await level.RequireAsync(change.Level) is { } upgrading)
        {
            return upgrading;
        }

        var (origin, started) = (new Origin(call.By, clock.GetUtcNow(), submissionId ?? $"{call.Id}"), Stopwatch.GetTimestamp());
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

    private async Task<Outcome<Study>> Analyst(
        Call call, Func<StudyState, Outcome<Change>> decide, Func<StudyState, bool>? needsWholeLog = null) =>
        (await Execute(call, () => Log.LoadAsync(needsWholeLog), IfRegistered(decide))).Select(change => change.State.ToStudy());

    private async Task<Outcome<Corrected>> Correct(Call call, Func<StudyState, Outcome<Change>> decide) =>
        (await Execute(call, Log.LoadInputsAsync, IfRegistered(decide)))
            .Select(change => CorrectionRules.Answer(change, call.DryRun));

    private Func<StudyState?, Outcome<Change>> IfRegistered(Func<StudyState, Outcome<Change>> decide) =>
        state => state is null ? Refusal.UnknownStudy(Key) : decide(state);

    [LoggerMessage(LogLevel.Information, "Study {Study} signalled in period {Period}")]
    private partial void LogSignal(string study, string period);

    [LoggerMessage(LogLevel.Error, "A study is stopped until its log can be read")]
    private partial void LogUnreadable(Exception fault);
}
