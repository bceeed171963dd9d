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
    EventLog log, CheckpointReader loader, CheckpointWriter checkpoints, CommitQueue commits, TimeProvider clock,
    PlatformMetrics metrics, ILogger<StudyGrain> logger)
    : Grain, IStudyGrain
{
    public const string TypeName = "study";

    private const int Attempts = 3;

    private StudyLog? _study;
    private bool _hasAppended;

    private string Key => this.GetPrimaryKeyString();

    public async Task<Outcome<Registered>> Register(
        string study, Registration registration, Solution solution, bool dryRun, string by)
    {
        var outcome = await Execute(
            state => RegistrationRules.Decide(state, study, registration, solution), change => change, new(by, dryRun));
        return outcome.Select(RegistrationRules.Answer);
    }

    public async Task<Outcome<Submitted>> Submit(Submission submission, bool dryRun, string by)
    {
        var outcome = await Execute(
            IfRegistered(state => SubmissionRules.Decide(state, submission)),
            accepted => accepted.Change,
            new(by, dryRun, submission.Id, NeedsWholeLog: state => !Summary.Suffices(state, submission)));
        return outcome.Select(accepted => accepted.Answer);
    }

    public Task<Outcome<Study>> ForceLook(string? period, string by) =>
        Execute(state => AnalystRules.ForceLook(state, period), new(by, NeedsWholeLog: state => state.Summary is not null));

    public Task<Outcome<Study>> Review(Review review, string by) => Execute(state => AnalystRules.Review(state, review), new(by));

    public Task<Outcome<Study>> Close(string? reason, string by) => Execute(state => AnalystRules.Close(state, reason), new(by));

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        if (_hasAppended && _study is not null)
        {
            checkpoints.Keep(Key, _study);
        }

        return Task.CompletedTask;
    }

    private async Task<Outcome<Study>> Execute(Func<StudyState, Outcome<Change>> decide, Call call) =>
        (await Execute(IfRegistered(decide), change => change, call)).Select(change => change.State.ToStudy());

    private async Task<Outcome<T>> Execute<T>(Func<StudyState?, Outcome<T>> decide, Func<T, Change> changeOf, Call call)
        where T : class
    {
        try
        {
            for (var attempt = 1; attempt <= Attempts; attempt++)
            {
                var remembered = _study is not null;
                _study ??= await loader.LoadAsync(Key);
                if (_study is not null && call.NeedsWholeLog?.Invoke(_study.State) == true)
                {
                    _study = await log.LoadAsync(Key, default, CancellationToken.None);
                }

                var outcome = decide(_study?.State);
                var change = outcome.IsRefused ? null : changeOf(outcome.Value);

                // An answer that appends nothing ("unchanged", "duplicate") is only as true as the memory behind it.
                var stands = call.DryRun || (change is { Events.IsEmpty: false }
                    ? await TryAppend(change, call)
                    : !remembered || _study is null || await IsLatest(_study.Head));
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
    }

    private async Task<bool> TryAppend(Change change, Call call)
    {
        var now = clock.GetUtcNow();
        var commit = Commit.Of(
            Key, _study?.Head, change, new(call.By, now, call.SubmissionId ?? Guid.CreateVersion7(now).ToString()));
        _study = null;
        try
        {
            await commits.AppendAsync(commit);
            (_study, _hasAppended) = (new(commit.State, commit.Head), true);
        }
        catch (Exception fault)
        {
            // The commit may have been made and only its answer lost. Its hash in the log says which.
            LogFailedAppend(fault.Message, change.State.Registration.Study);
            if ((await log.HashesFromAsync(Key, commit.Head.Version, CancellationToken.None)).FirstOrDefault() != commit.Head.Hash)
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

    private sealed record Call(
        string By, bool DryRun = false, string? SubmissionId = null, Func<StudyState, bool>? NeedsWholeLog = null);
}
