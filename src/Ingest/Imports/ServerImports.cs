using Microsoft.Extensions.Logging;

namespace Sequential.Ingest;

/// <summary>Imports files into the live studies. Imports that share a study take turns, on whichever nodes they run.</summary>
public sealed class ServerImports(
    ImportAdmission admission, Turns turns, ImportRecords records, StudyCommands commands, ReleaseLevel level,
    DatabaseWatch watch, TimeProvider clock, ILogger<ServerImports> logger)
{
    public Task<Outcome<ImportedReports>> ReportsAsync(
        Stream file, ImportOptions options, string by, CancellationToken cancellation) => admission.RunAsync(
        memory => ReportFile.Read(file, options.Read with { Memory = memory }, cancellation),
        async parsed => await ImportAsync(parsed, await ImportId.OfAsync(file, options, cancellation), options, by, cancellation),
        cancellation);

    /// <summary>Imports several files as one. Each row finds its study in the protocol.</summary>
    public Task<Outcome<ImportedReports>> ReportsAsync(
        StoredProtocol protocol, IReadOnlyList<InputFile> files, ImportOptions options, string by,
        CancellationToken cancellation) =>
        admission.RunAsync(
            memory => SeasonReports.Read(
                protocol.Season,
                files,
                options with { Read = options.Read with { Memory = memory } },
                cancellation,
                [.. protocol.Versions.Select(version => version.Hash)]),
            async reports =>
            {
                var id = await ImportId.OfAsync(protocol.Name, files, options, cancellation);
                var names = string.Join(", ", files.Select(file => file.Name));
                var named = reports.Options with { FileName = ImportOptions.ShownName(names) };
                return reports.Locate(await ImportAsync(reports.File, id, named, by, cancellation));
            },
            cancellation);

    public Task<Outcome<ImportedStudies>> StudiesAsync(
        Stream file, ImportOptions options, string by, CancellationToken cancellation) =>
        StudiesAsync(file, shared: null, options, by, cancellation);

    public Task<Outcome<ImportedStudies>> StudiesAsync(
        Stream file, SharedOptions? shared, ImportOptions options, string by, CancellationToken cancellation)
    {
        return admission.RunAsync(Read, RegisterAsync, cancellation);

        Outcome<ParsedFile<Registration>> Read(MemoryAllowance memory)
        {
            var studies = StudyFile.Read(file, options.Read with { Memory = memory }, cancellation);
            return studies.IsRefused || shared is null ? studies : shared.ApplyTo(studies.Value, memory, cancellation);
        }

        async Task<Outcome<ImportedStudies>> RegisterAsync(ParsedFile<Registration> parsed)
        {
            await using var turn = options.DryRun ? null : await turns.TakeAsync(KeysOf(parsed, options), cancellation);
            return await StudyImport.RunAsync(
                parsed,
                options,
                (study, registration, dryRun) => commands.RegisterAsync(study, registration, by, dryRun, cancellation),
                cancellation);
        }
    }

    internal static string KeyOf(string study) => Name.OfStudy(study).Value?.Key ?? "";

    private static List<string> KeysOf<T>(ParsedFile<T> file, ImportOptions options) =>
        [.. file.Rows.Select(row => row.Study ?? options.Study ?? "").Distinct().Select(KeyOf)];

    private async Task<Outcome<ImportedReports>> ImportAsync(
        ParsedFile<Report> file, string id, ImportOptions options, string by, CancellationToken cancellation)
    {
        var recording = await watch.UnlessDownAsync<Recording>(
            async () => new Recording(await level.AwaitsUpgradeAsync(Release.Second) is null));
        if (recording.IsRefused)
        {
            return recording.Refusal;
        }

        // A node of the first release would not record the id, so until it has gone an import has none.
        var part = recording.Value.IsPossible ? new ImportPart(ImportId.SubmissionOf(id)) : null;
        if (options.DryRun || part is null)
        {
            var outcome = await ReportImport.RunAsync(
                file,
                options,
                (submission, dryRun) => commands.SubmitAsync(submission, by, dryRun, options.Sites, part),
                cancellation);
            return outcome.Select(done => done with { Id = part is null ? null : id });
        }

        await using var turn = await turns.TakeAsync([part.Submission, .. KeysOf(file, options)], cancellation);
        var run = new ImportRun(id, turn, options, by, commands, records, clock, logger);
        return (await run.RunAsync(file, cancellation)).Select(done => done with { Id = id });
    }

    private sealed record Recording(bool IsPossible);
}
