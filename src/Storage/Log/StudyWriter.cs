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
        string key, EventLog log, CheckpointReader loader, CheckpointWriter checkpoints, CommitQueue commits, ILogger logger)
    {
        _key = key;
        _log = log;
        _loader = loader;
        _checkpoints = checkpoints;
        _commits = commits;
        _logger = logger;
    }

    /// <summary>The last event of the study that is in memory.</summary>
    public Head? Head => _study?.Head;

    /// <summary>The reports that are in memory, with one more for each site and stratum.</summary>
    public int ReportsHeld => _study?.State.Received.Sources.Sum(source => source.Value.Entries.Count + 1) ?? 0;

    /// <summary>As much of the study as a command needs. What only a correction replays is not remembered.</summary>
    /// <returns>Null if the study is not registered.</returns>
    /// <exception cref="UnreadableEventException">The log holds an event that this version cannot apply.</exception>
    public async Task<StudyState?> LoadAsync(StudyCommand command)
    {
        var study = _study ?? await _loader.LoadAsync(_key);
        if (study is null)
        {
            return null;
        }

        // A state that has its inputs was made from the whole log just now.
        var needsWholeLog = command.NeedsWholeLog(study.State);
        if (needsWholeLog && (_study is not null || !study.State.HasInputs))
        {
            study = await _log.LoadAsync(_key, default, CancellationToken.None);
        }

        _study = study is null ? null : study with { State = study.State.WithoutInputs() };
        return needsWholeLog ? study?.State : _study?.State;
    }

    /// <summary>What a call appended, and to what state, once that is durable. Null if it appended nothing.</summary>
    public async Task<(StudyState? Before, Change Change)?> FindCommitAsync(Guid call)
    {
        if (await _log.FindCommitAsync(_key, call) is not var (before, change, head))
        {
            return null;
        }

        return await _commits.ConfirmAsync(_key, head) == Place.Absent ? null : (before, change);
    }

    /// <summary>Whether the state that was loaded is durable, and still the end of the log.</summary>
    public async Task<bool> IsCurrentAsync()
    {
        if (_study is not { } study)
        {
            return true;
        }

        // It stays forgotten if the question fails.
        _study = null;
        if (await _commits.ConfirmAsync(_key, study.Head) != Place.Last)
        {
            return false;
        }

        _study = study;
        return true;
    }

    /// <returns>The commit once it is durable, or null if the change must be decided again.</returns>
    public async Task<Commit?> TryAppendAsync(Change change, Origin origin, Guid call)
    {
        var commit = Commit.Of(_key, _study?.Head, change, origin, _study?.Signals) with { Call = call };
        _study = null;
        try
        {
            await _commits.AppendAsync(commit);
            _study = commit.Study;
            _hasAppended = true;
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
