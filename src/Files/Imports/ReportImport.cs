namespace Sequential.Files;

public delegate Task<Outcome<Submitted>> Submit(Submission submission, bool dryRun);

/// <summary>A reports file becomes one submission for each study, for a server and for an offline analysis alike.</summary>
public static class ReportImport
{
    public static async Task<Outcome<ImportedReports>> RunAsync(
        ParsedFile<Report> file, ImportOptions options, Submit submit, CancellationToken cancellation)
    {
        if (file.Headers.TryGetValue("study", out var header) == options.Study is not null)
        {
            return Refusal.Invalid("study", header is null
                ? "The file has no study column. Add one, map one with --column study=HEADER, or name the study with --study."
                : $"The file names its studies in column {Text.Quote(header)}, so --study does not apply.");
        }

        var import = new FileImport<Report, StudyReceipt>(file, options, async (rows, dryRun) =>
        {
            // No id: the values themselves make a repeat harmless, and an earlier file sent again should count again.
            var study = rows[0].Study ?? options.Study ?? "";
            var submission = new Submission
            {
                Study = study,
                Cumulative = options.Cumulative,
                ExtractedAt = options.ExtractedAt,
                Reports = [.. rows.Select(row => row.Value)],
            };
            return (await submit(submission, dryRun)).Select(submitted => StudyReceipt.Of(study, submitted));
        });
        var receipts = await import.RunAsync(ByStudy(file.Rows), cancellation);
        return receipts.Select(studies => new ImportedReports(options.DryRun, studies, import.Problems));
    }

    private static List<List<Row<Report>>> ByStudy(IReadOnlyList<Row<Report>> rows)
    {
        // A file has many rows and few spellings.
        Dictionary<string, string> keys = [];
        return [.. rows.GroupBy(row => Key(row.Study ?? "")).Select(study => study.ToList())];

        string Key(string study) => keys.TryGetValue(study, out var key)
            ? key
            : keys[study] = Name.TryParse(study, out var name, out _) ? name.Key : study;
    }
}
