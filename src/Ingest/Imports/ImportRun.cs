using Microsoft.Extensions.Logging;

namespace Sequential.Ingest;

/// <summary>One attempt to store a file of reports, in its turn and on the record.</summary>
internal sealed partial class ImportRun(
    string id, Turn turn, ImportOptions options, string by, StudyCommands commands, ImportRecords records, TimeProvider clock,
    ILogger logger)
{
    /// <summary>Past this many rows, the studies' decisions would take too much memory to keep between the two passes.</summary>
    private const int MostRowsDecidedOnce = 200_000;

    private static readonly TimeSpan Pulse = TimeSpan.FromMilliseconds(500);

    private static readonly Refusal TurnLost =
        Refusal.Unavailable("The connection to the database broke, so other work may have overtaken this import.");

    private int? _studies;
    private int _stored;
    private Task _watching = Task.CompletedTask;
    private volatile bool _hasLostTurn;

    public async Task<Outcome<ImportedReports>> RunAsync(ParsedFile<Report> file, CancellationToken cancellation)
    {
        var part = new ImportPart(ImportId.SubmissionOf(id))
        {
            Run = file.Rows.Count <= MostRowsDecidedOnce ? Guid.NewGuid() : null,
        };
        using var pulse = new PeriodicTimer(Pulse, clock);
        try
        {
            var outcome = await ReportImport.RunAsync(file, options, SubmitAsync, BeginAsync, cancellation);
            if (outcome.IsRefused || outcome.Value.HeldBack is not null)
            {
                return outcome;
            }

            return await records.FinishAsync(id, turn) ? outcome : Stopped(TurnLost);
        }
        catch (Exception fault) when (_studies is not null && fault is not OperationCanceledException)
        {
            // Whatever the fault, the sender must hear that a part of the file is stored.
            LogStopped(fault, id);
            return Stopped(Unavailable.For(fault) ?? Refusal.Unavailable("The server met a fault. Its log has the details."));
        }
        finally
        {
            pulse.Dispose();
            await _watching;
        }

        async Task BeginAsync(IReadOnlyList<string> studies)
        {
            _hasLostTurn = !await records.BeginAsync(id, options.FileName, by, [.. studies.Select(ServerImports.KeyOf)], turn);
            _studies = studies.Count;
            _watching = WatchTurnAsync(pulse);
        }

        async Task<Outcome<Submitted>> SubmitAsync(Submission submission, bool dryRun)
        {
            var outcome = _hasLostTurn ? TurnLost : await commands.SubmitAsync(submission, by, dryRun, options.Sites, part);
            if (!dryRun && !outcome.IsRefused)
            {
                Interlocked.Increment(ref _stored);
            }

            return outcome;
        }
    }

    private Refusal Stopped(Refusal cause) =>
        cause with { Problems = [.. cause.Problems, ImportProgress.StoppedAt(_stored, _studies.GetValueOrDefault())] };

    private async Task WatchTurnAsync(PeriodicTimer pulse)
    {
        try
        {
            while (!_hasLostTurn && await pulse.WaitForNextTickAsync())
            {
                _hasLostTurn = !await records.NoteProgressAsync(id, _stored, turn);
            }
        }
        catch (Exception fault) when (Database.IsUnavailable(fault))
        {
            _hasLostTurn = true;
        }
    }

    [LoggerMessage(LogLevel.Error, "Import {Id} stopped while it was storing")]
    private partial void LogStopped(Exception fault, string id);
}
