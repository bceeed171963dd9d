using System.Security.Cryptography;
using System.Text.Json;
using System.Threading.RateLimiting;

namespace Sequential.Ingest;

/// <summary>Imports files into the live studies, a few at a time, because each is held in memory while it is checked.</summary>
public sealed class ServerImports(StudyCommands commands, ReleaseLevel level, DatabaseWatch watch) : IDisposable
{
    private readonly ConcurrencyLimiter _turns = new(new() { PermitLimit = 2, QueueLimit = 100 });

    /// <summary>What an import's events record as their submission.</summary>
    public static string SubmissionOf(string id) => SubmissionRules.ImportPrefix + id;

    public Task<Outcome<ImportedReports>> ReportsAsync(
        Stream file, ImportOptions options, string by, CancellationToken cancellation) => InTurnAsync(
        () => ReportFile.Read(file, options.Read, cancellation),
        async parsed =>
        {
            var id = await IdOfAsync(file, options, cancellation);
            var import = id is null ? null : new ImportPart(SubmissionOf(id));
            return (await ReportImport.RunAsync(parsed, options, SubmitAsync, cancellation))
                .Select(done => done with { Id = id });

            // Every study is checked before any is stored, so by then it is known whether the file has news.
            async Task<Outcome<Submitted>> SubmitAsync(Submission submission, bool dryRun)
            {
                var outcome = await commands.SubmitAsync(submission, by, dryRun, options.Sites, import);
                if (import is { HasNews: false } && outcome.Value?.Receipt is { Added: > 0 } or { Revised: > 0 })
                {
                    import = import with { HasNews = true };
                }

                return outcome;
            }
        },
        cancellation);

    public Task<Outcome<ImportedStudies>> StudiesAsync(
        Stream file, ImportOptions options, string by, CancellationToken cancellation) => InTurnAsync(
        () => StudyFile.Read(file, options.Read, cancellation),
        parsed => StudyImport.RunAsync(
            parsed, options, (study, registration, dryRun) =>
                commands.RegisterAsync(study, registration, by, dryRun, cancellation), cancellation),
        cancellation);

    public void Dispose() => _turns.Dispose();

    /// <summary>It follows from the file, so that an import which is run again to finish it is still one import.</summary>
    /// <returns>Null during an upgrade, since a node of the first release would not record it.</returns>
    private async Task<string?> IdOfAsync(Stream file, ImportOptions options, CancellationToken cancellation)
    {
        file.Position = 0;
        var meaning = JsonSerializer.SerializeToUtf8Bytes(
            new { Read = options.Read with { Allow = [] }, options.Study, options.ExtractedAt });
        var id = Convert.ToHexStringLower(await HMACSHA256.HashDataAsync(meaning, file, cancellation), 0, 8);
        var recordable = await watch.UnlessDownAsync<string>(
            async () => await level.AwaitsUpgradeAsync(Release.Second) ?? (Outcome<string>)id);
        return recordable.Value;
    }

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
