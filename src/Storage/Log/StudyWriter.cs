using Microsoft.Extensions.Logging;

namespace Sequential.Storage;

/// <summary>One study's log as its writer sees it. It remembers the state, and forgets it at any doubt.</summary>
/// <remarks>It serves one call at a time. The stream's version, not this memory, is what stops a second writer.</remarks>
public sealed partial class StudyWriter
{
    private readonly string _key;
    private readonly EventLog _log;
    private readonly CheckpointReader _loader;
    private readonly CheckpointWriter _checkpoints;
    private readonly CommitQueue _commits;
    private readonly ILogger _logger;
    private StudyLog? _study;
    private bool _hasAppended;

    internal StudyWriter(
        string key, EventLog log, CheckpointReader loader, CheckpointWriter checkpoints, CommitQueue commits, ILogger logger) =>
        (_key, _log, _loader, _checkpoints, _commits, _logger) = (key, log, loader, checkpoints, commits, logger);

    /// <param name="needsWholeLog">Whether the command reaches back past what a checkpoint keeps.</param>
    /// <returns>Null if the study is not registered.</returns>
    /// <exception cref="UnreadableEventException">The log holds an event that this version cannot apply.</exception>
    public async Task<StudyState?> LoadAsync(Func<StudyState, bool>? needsWholeLog)
    {
        _study ??= await _loader.LoadAsync(_key);
        if (_study is not null && needsWholeLog?.Invoke(_study.State) == true)
        {
            _study = await _log.LoadAsync(_key, default, CancellationToken.None);
        }

        _study = _study is { } study ? study with { State = study.State.WithoutInputs() } : null;
        return _study?.State;
    }

    /// <summary>As <see cref="LoadAsync"/>, with all that a correction replays. Only the summed-up state is remembered.</summary>
    public async Task<StudyState?> LoadInputsAsync()
    {
        var whole = await _log.LoadAsync(_key, default, CancellationToken.None);
        _study = whole is null ? null : whole with { State = Summary.Trim(whole.State) };
        return whole?.State;
    }

    /// <summary>What a call appended, and to what state, once that is durable. Null if it appended nothing.</summary>
    public async Task<(StudyState? Before, Change Change)?> FindCommitAsync(Guid call) =>
        await _log.FindCommitAsync(_key, call) is var (before, change, head)
        && await _commits.ConfirmAsync(_key, head) != Place.Absent
            ? (before, change)
            : null;

    public ValueTask<bool> HasSubmissionAsync(string submission) => _log.HasSubmissionAsync(_key, submission);

    /// <summary>Whether the state that was loaded is durable, and still the end of the log.</summary>
    public async Task<bool> IsCurrentAsync()
    {
        if (_study is not { } study)
        {
            return true;
        }

        _study = null;
        _study = await _commits.ConfirmAsync(_key, study.Head) == Place.Last ? study : null;
        return _study is not null;
    }

    /// <returns>The commit once it is durable, or null if the change must be decided again.</returns>
    public async Task<Commit?> TryAppendAsync(Change change, Origin origin, Guid call)
    {
        var commit = Commit.Of(_key, _study?.Head, change, origin, _study?.Signals) with { Call = call };
        _study = null;
        try
        {
            await _commits.AppendAsync(commit);
            (_study, _hasAppended) = (commit.Study, true);
            return commit;
        }
        catch (Exception fault)
        {
            // The commit may have been made and only its answer lost. Its hash in the log says which.
            LogFailedAppend(fault.Message, change.State.Registration.Study);
            return await _commits.ConfirmAsync(_key, commit.Study.Head) == Place.Absent ? null : commit;
        }
    }

    /// <summary>Leaves a checkpoint for the next load, if there is anything new to keep.</summary>
    public void Close()
    {
        if (_hasAppended && _study is not null)
        {
            _checkpoints.Keep(_key, _study);
        }
    }

    [LoggerMessage(LogLevel.Warning, "An append to study {Study} failed, so its log is read again: {Reason}")]
    private partial void LogFailedAppend(string reason, string study);
}
