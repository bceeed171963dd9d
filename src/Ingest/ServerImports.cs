using System.Threading.RateLimiting;

namespace Sequential.Ingest;

/// <summary>Imports files into the live studies, a few at a time, because each is held in memory while it is checked.</summary>
public sealed class ServerImports(StudyCommands commands) : IDisposable
{
    private readonly ConcurrencyLimiter _turns = new(new() { PermitLimit = 2, QueueLimit = 100 });

    public Task<Outcome<ImportedReports>> ReportsAsync(
        Stream file, ImportOptions options, string by, CancellationToken cancellation) => InTurnAsync(
        () => ReportFile.Read(file, options.Read, cancellation),
        parsed => ReportImport.RunAsync(
            parsed, options, (submission, dryRun) => commands.SubmitAsync(submission, by, dryRun, options.Sites), cancellation),
        cancellation);

    public Task<Outcome<ImportedStudies>> StudiesAsync(
        Stream file, ImportOptions options, string by, CancellationToken cancellation) => InTurnAsync(
        () => StudyFile.Read(file, options.Read, cancellation),
        parsed => StudyImport.RunAsync(
            parsed, options, (study, registration, dryRun) =>
                commands.RegisterAsync(study, registration, by, dryRun, cancellation), cancellation),
        cancellation);

    public void Dispose() => _turns.Dispose();

    private async Task<Outcome<TResult>> InTurnAsync<TRow, TResult>(
        Func<Outcome<ParsedFile<TRow>>> read, Func<ParsedFile<TRow>, Task<Outcome<TResult>>> import,
        CancellationToken cancellation)
        where TResult : class
    {
        using var turn = await _turns.AcquireAsync(1, cancellation);
        if (!turn.IsAcquired)
        {
            return Refusal.Unavailable("Too many imports are waiting. Try again shortly.");
        }

        var parsed = await Task.Factory.StartNew(read, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return parsed.IsRefused ? parsed.Refusal : await import(parsed.Value);
    }
}
