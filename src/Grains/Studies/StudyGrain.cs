using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace Sequential.Grains;

/// <summary>The one writer of a study: it loads, decides, appends, and only then answers.</summary>
[GrainType(TypeName)]
internal sealed partial class StudyGrain(
    Func<string, StudyWriter> open, ReleaseLevel level, TimeProvider clock, PlatformMetrics metrics, ILogger<StudyGrain> logger)
    : Grain, IStudyGrain
{
    public const string TypeName = "study";

    private const int Attempts = 3;

    private string Key => this.GetPrimaryKeyString();

    private StudyWriter Log => field ??= open(Key);

    public async Task<Outcome<Registered>> Register(string study, Registration registration, Solution solution, Call call) =>
        (await Execute(call, state => RegistrationRules.Decide(state, study, registration, solution)))
            .Select(RegistrationRules.Answer);

    public async Task<Outcome<Submitted>> Submit(Submission submission, Call call)
    {
        var decide = IfRegistered(state => SubmissionRules.Decide(state, submission, clock.GetUtcNow()));
        var outcome = await Execute(call, decide, state => !Summary.Suffices(state, submission), submission.Id);
        return outcome.Select(SubmissionRules.Answer);
    }

    // Even a first try checks: it may arrive after its own repeat, and would then force the next period's look.
    public Task<Outcome<Study>> ForceLook(string? period, Call call) => Analyst(
        call with { MayHaveRun = true }, state => AnalystRules.ForceLook(state, period), state => state.Summary is not null);

    public Task<Outcome<Study>> Review(Review review, Call call) => Analyst(call, state => AnalystRules.Review(state, review));

    public Task<Outcome<Study>> Close(string? reason, Call call) => Analyst(call, state => AnalystRules.Close(state, reason));

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        Log.Close();
        return Task.CompletedTask;
    }

    private async Task<Outcome<Change>> Execute(
        Call call, Func<StudyState?, Outcome<Change>> decide, Func<StudyState, bool>? needsWholeLog = null,
        string? submissionId = null)
    {
        try
        {
            for (var attempt = 1; attempt <= Attempts; attempt++)
            {
                var state = await Log.LoadAsync(needsWholeLog);

                // After loading: a commit that is not found now is not in the state either, and so will stop this append.
                if (call.MayHaveRun && await Log.FindCommitAsync(call.Id) is var (before, made))
                {
                    return made with { Remarks = decide(before).Value?.Remarks ?? Remarks.None };
                }

                var decided = decide(state);
                if (!call.DryRun && decided.Value?.Events is [var first, ..]
                    && await level.RequireAsync(EventTypes.LevelOf(first)) is { } upgrading)
                {
                    return upgrading;
                }

                // An answer that appends nothing, such as "duplicate", is only as true as the state behind it.
                var stands = decided.Value is { Events.IsEmpty: false } change
                    ? call.DryRun || await TryAppend(change, call, submissionId)
                    : await Log.IsCurrentAsync();
                if (stands)
                {
                    return decided;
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

    private async Task<bool> TryAppend(Change change, Call call, string? submissionId)
    {
        var (origin, started) = (new Origin(call.By, clock.GetUtcNow(), submissionId ?? $"{call.Id}"), Stopwatch.GetTimestamp());
        if (await Log.TryAppendAsync(change, origin, call.Id) is not { } commit)
        {
            return false;
        }

        metrics.Committed(Stopwatch.GetElapsedTime(started));
        if (commit.Signal is { } signal)
        {
            metrics.Signalled();
            LogSignal(signal.Study, signal.Period);
        }

        return true;
    }

    private async Task<Outcome<Study>> Analyst(
        Call call, Func<StudyState, Outcome<Change>> decide, Func<StudyState, bool>? needsWholeLog = null) =>
        (await Execute(call, IfRegistered(decide), needsWholeLog)).Select(change => change.State.ToStudy());

    private Func<StudyState?, Outcome<Change>> IfRegistered(Func<StudyState, Outcome<Change>> decide) =>
        state => state is null ? Refusal.UnknownStudy(Key) : decide(state);

    [LoggerMessage(LogLevel.Information, "Study {Study} signalled in period {Period}")]
    private partial void LogSignal(string study, string period);

    [LoggerMessage(LogLevel.Error, "A study is stopped until its log can be read")]
    private partial void LogUnreadable(Exception fault);
}
