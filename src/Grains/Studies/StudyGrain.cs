using Microsoft.Extensions.Logging;
using Sequential.Contracts;
using Sequential.Surveillance;

namespace Sequential.Grains;

/// <summary>Decides, appends at the expected version, and only then changes memory and answers.</summary>
/// <remarks>
/// Orleans may run two activations of a grain for a moment, and a commit's answer can be lost. So memory is only a cache:
/// the stream's version stops a second writer, and after any doubt the log is read again.
/// </remarks>
[GrainType(TypeName)]
internal sealed partial class StudyGrain(
    EventLog log, CheckpointReader loader, CheckpointWriter checkpoints, CommitQueue commits, Occupancy occupancy,
    TimeProvider clock, PlatformMetrics metrics, ILogger<StudyGrain> logger)
    : Grain, IStudyGrain
{
    public const string TypeName = "study";

    private const int Attempts = 3;

    private StudyLog? _study;
    private Occupancy.Stay? _stay;
    private bool _hasAppended;

    private string Key => this.GetPrimaryKeyString();

    public async Task<Outcome<Registered>> Register(string study, Registration registration, Solution solution, Call call)
    {
        var outcome = await Execute(call, Plain(state => RegistrationRules.Decide(state, study, registration, solution)));
        return outcome.Select(RegistrationRules.Answer);
    }

    public async Task<Outcome<Submitted>> Submit(Submission submission, Call call)
    {
        var rule = new Rule<Acceptance>(
            IfRegistered(state => SubmissionRules.Decide(state, submission)), accepted => accepted.Change, SubmissionRules.Recall)
        {
            SubmissionId = submission.Id,
            NeedsWholeLog = state => !Summary.Suffices(state, submission),
        };
        return (await Execute(call, rule)).Select(accepted => accepted.Answer);
    }

    // Even a first try checks: it may arrive after its own repeat, and would then force the next period's look.
    public Task<Outcome<Study>> ForceLook(string? period, Call call) => Analyst(
        call with { MayHaveRun = true }, state => AnalystRules.ForceLook(state, period), state => state.Summary is not null);

    public Task<Outcome<Study>> Review(Review review, Call call) => Analyst(call, state => AnalystRules.Review(state, review));

    public Task<Outcome<Study>> Close(string? reason, Call call) => Analyst(call, state => AnalystRules.Close(state, reason));

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        _stay?.End();
        if (_hasAppended && _study is { } study)
        {
            checkpoints.Keep(Key, study.Head.Version, () => Checkpoint.Write(study));
        }

        return Task.CompletedTask;
    }

    private static Rule<Change> Plain(Func<StudyState?, Outcome<Change>> decide) =>
        new(decide, change => change, change => change);

    private async Task<Outcome<Study>> Analyst(
        Call call, Func<StudyState, Outcome<Change>> decide, Func<StudyState, bool>? needsWholeLog = null)
    {
        var outcome = await Execute(call, Plain(IfRegistered(decide)) with { NeedsWholeLog = needsWholeLog });
        return outcome.Select(change => change.State.ToStudy());
    }

    private async Task<Outcome<T>> Execute<T>(Call call, Rule<T> rule)
        where T : class
    {
        try
        {
            for (var attempt = 1; attempt <= Attempts; attempt++)
            {
                var remembered = _study is not null;
                _study ??= await loader.LoadAsync(Key);
                if (_study is not null && rule.NeedsWholeLog?.Invoke(_study.State) == true)
                {
                    _study = await log.LoadAsync(Key, default, CancellationToken.None);
                }

                // After loading: a commit that is not found now is not in memory either, and so will stop this one's append.
                if (call.MayHaveRun && await log.FindCommitAsync(Key, call.Id) is { } made)
                {
                    return rule.Recall(made);
                }

                var outcome = rule.Decide(_study?.State);
                var change = outcome.IsRefused ? null : rule.ChangeOf(outcome.Value);

                // An answer that appends nothing ("unchanged", "duplicate") is only as true as the memory behind it.
                var stands = change is { Events.IsEmpty: false }
                    ? call.DryRun || await TryAppend(change, call, rule.SubmissionId)
                    : !remembered || _study is null || await IsLatest(_study.Head);
                if (stands)
                {
                    return outcome;
                }

                _study = null;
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
            return Unavailable.Database;
        }
        finally
        {
            if (_study is not null)
            {
                (_stay ??= occupancy.Enter(this, DelayDeactivation, Rest)).NoteUse();
            }
        }
    }

    /// <summary>Stores a checkpoint and goes on from it, so that a resident holds no more than one just loaded.</summary>
    private Task Rest()
    {
        if (_study is { } study)
        {
            var checkpoint = Checkpoint.Write(study);
            checkpoints.Keep(Key, study.Head.Version, () => checkpoint);
            (_study, _hasAppended) = (Checkpoint.Read(checkpoint, study.Head), false);
        }

        return Task.CompletedTask;
    }

    private async Task<bool> TryAppend(Change change, Call call, string? submissionId)
    {
        var origin = new Origin(call.By, clock.GetUtcNow(), submissionId ?? call.Id.ToString());
        var commit = Commit.Of(Key, _study?.Head, change, origin) with { Call = call.Id };
        _study = null;
        try
        {
            await commits.AppendAsync(commit);
            (_study, _hasAppended) = (commit.Study, true);
        }
        catch (Exception fault)
        {
            // The commit may have been made and only its answer lost. Its hash in the log says which.
            LogFailedAppend(fault.Message, change.State.Registration.Study);
            var stored = await log.HashesFromAsync(Key, commit.Study.Head.Version, CancellationToken.None);
            if (stored.FirstOrDefault() != commit.Study.Head.Hash)
            {
                return false;
            }
        }

        if (commit.Signal is { } signal)
        {
            metrics.Signalled();
            LogSignal(signal.Study, signal.Period);
        }

        return true;
    }

    private async Task<bool> IsLatest(Head head) =>
        await log.HashesFromAsync(Key, head.Version, CancellationToken.None) is [var only] && only == head.Hash;

    private Func<StudyState?, Outcome<T>> IfRegistered<T>(Func<StudyState, Outcome<T>> decide)
        where T : class => state => state is null ? Refusal.UnknownStudy(Key) : decide(state);

    [LoggerMessage(LogLevel.Information, "Study {Study} signalled in period {Period}")]
    private partial void LogSignal(string study, string period);

    [LoggerMessage(LogLevel.Warning, "An append to study {Study} failed, so its log is read again: {Reason}")]
    private partial void LogFailedAppend(string reason, string study);

    [LoggerMessage(LogLevel.Error, "A study is stopped until its log can be read")]
    private partial void LogUnreadable(Exception fault);

    /// <param name="Decide">The command, as a function of the study's state.</param>
    /// <param name="ChangeOf">What a decision appends.</param>
    /// <param name="Recall">The decision that made a commit.</param>
    private sealed record Rule<T>(Func<StudyState?, Outcome<T>> Decide, Func<T, Change> ChangeOf, Func<Change, T> Recall)
        where T : class
    {
        public string? SubmissionId { get; init; }

        public Func<StudyState, bool>? NeedsWholeLog { get; init; }
    }
}
